package io.altpath.daemon.support.log;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class LogFormatTest {
  @Test
  void aTerminalGetsTheTimeAndTheJournalThePriority() {
    assertEquals(
        "1970-01-01T00:00:00.000Z warning: ", LogFormat.prefix(Severity.WARNING, Instant.EPOCH));
    assertEquals("<4>", LogFormat.journalPrefix(Severity.WARNING));
  }

  @Test
  void textCannotForgeALineOrDriveATerminal() {
    assertEquals(
        "<6>Évora\\n<0>x\\u001b[2J\\u202e\n",
        LogFormat.of("<6>", "Évora\n<0>x\033[2J\u202e", null));
  }

  @Test
  void aLongMessageIsCutBeforeTheJournalWouldSplitIt() {
    String line = LogFormat.of("<6>", "\0".repeat(100_000), null);
    assertTrue(line.getBytes(StandardCharsets.UTF_8).length < 48 * 1024);
    assertTrue(line.endsWith("...\n"));
  }

  @Test
  void everyLineOfAStackTraceIsMarked() {
    String lines = LogFormat.of("<3>", "failed", new IllegalStateException("a\n<0>b"));
    assertTrue(lines.lines().skip(1).allMatch(line -> line.startsWith("<3>| ")), lines);
    assertTrue(lines.contains(LogFormatTest.class.getName()));
  }
}
