package io.altpath.daemon.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.cli.terminal.TextTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What all commands share: help, usage errors, tables and failing output. */
class CommandLineTest {
  static Stream<String> commands() {
    return Commands.all().getSubcommands().keySet().stream();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelp(String command) {
    Run help = Run.of(command + " --help").exits(0).prints("Usage: altpath " + command);
    assertEquals("", help.err());
  }

  @Test
  void theHelpListsEachCommandOnceUnderItsTask() {
    Map<String, String> taskByCommand = new HashMap<>();
    String task = "";
    for (String line : Run.of("--help").exits(0).out().lines().toList()) {
      assertTrue(line.length() <= 100, line);
      if (line.endsWith(":")) {
        task = line;
      } else if (line.matches("  [a-z-]+  +[A-Z].*")) {
        assertNull(taskByCommand.put(line.substring(2, line.indexOf(' ', 2)), task), line);
      }
    }
    assertEquals(Commands.all().getSubcommands().keySet(), taskByCommand.keySet());
    assertEquals("Admit calls:", taskByCommand.get("release"));
    assertEquals("Ask it for paths:", taskByCommand.get("lookup"));
  }

  @Test
  void noCommandIsBadUsageAndShowsTheList() {
    Run run = Run.of("").exits(2);
    assertEquals("", run.out());
    assertTrue(run.err().contains("lookup"), run.err());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          lokup                                 | did you mean lookup
          lookup                                | --to
          lookup --to a --clas x                | did you mean --class
          lookup --to a --server nowhere        | --server: "nowhere" is not an address
          lookup --to a --timeout soon          | --timeout:
          lookup --to a --tls-ca ca.pem         | needs all of --tls-ca, --tls-cert and --tls-key
          link                                  | see 'altpath link --help'
          link set ab                           | nothing to set
          link set ab --available -1            | --available:
          link set ab --delay NaN               | --delay:
          link set ab --metric 4294967296       | --metric: "4294967296" is not a whole number
          """)
  void badUsageGetsOneLine(String line, String message) {
    Run.of(line).failsWith(2, message);
  }

  @ParameterizedTest
  @CsvSource({"Broken pipe, 141, false", "No space left on device, 74, true"})
  void resultsThatCannotBeWrittenAreNoSuccess(String cause, int status, boolean explained) {
    OutputStream failing =
        new OutputStream() {
          @Override
          public void write(int oneByte) throws IOException {
            throw new IOException(cause);
          }
        };
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    assertEquals(status, Main.run(new String[] {"topology", Run.EUROPE}, failing, err));
    assertEquals(explained, err.toString(UTF_8).contains(cause));
  }

  @Test
  void tablesAlignWideCharactersAndSpellOutControls() {
    StringWriter text = new StringWriter();
    try (TextTable table = new TextTable(new PrintWriter(text), "NODE", ">COST", "NOTE")) {
      table.row("東京", 1 / 3.0, "a\033[2J");
      table.row("Zürich", 1234567.8, "");
      table.row("x", "runs on over the rest");
    }
    assertFalse(text.toString().contains("\033"));
    assertEquals(
        """
        NODE       COST  NOTE
        東京    0.33333  a\\u001b[2J
        Zürich  1234568
        x       runs on over the rest
        """,
        text.toString());
  }
}
