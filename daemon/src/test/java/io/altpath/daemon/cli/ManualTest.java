package io.altpath.daemon.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.app.Daemon;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the README and the pages under docs to the files and commands that they name. */
@Timeout(180)
class ManualTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern EXAMPLE = Pattern.compile("\\$ bin/altpath (.*)\n([^$`]*)");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)#?([^)]*)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (\\S.*)");

  /** The daemon that the pages start. No period ends during an example. */
  private static final String CONFIGURATION =
      """
      listen = 'unix:%s'
      sources = ['Lisbon']
      class.default.cost = 'delay'
      period = '1h'
      """;

  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.walk(ROOT.resolve("docs"))) {
      return Stream.concat(Stream.of(ROOT.resolve("README.md")), files)
          .filter(file -> file.toString().endsWith(".md"))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadToFilesAndHeadings(Path page) throws IOException {
    for (MatchResult link : find(LINK, page)) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertTrue(Files.exists(target), link.group());
      if (!link.group(2).isEmpty()) {
        assertTrue(anchors(target).contains(link.group(2)), link.group());
      }
    }
  }

  @Test
  void theReadmeLinksToEveryPage() throws IOException {
    Path readme = ROOT.resolve("README.md");
    List<Path> linked =
        find(LINK, readme).stream().map(link -> ROOT.resolve(link.group(1))).toList();
    assertEquals(List.of(readme), pages().stream().filter(page -> !linked.contains(page)).toList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "README.md",
        "docs/guides/calls.md",
        "docs/guides/maintenance.md",
        "docs/guides/offline.md",
        "docs/guides/planning.md",
        "docs/guides/service.md"
      })
  void examplesShowWhatTheirCommandsPrint(String page, @TempDir Path directory) throws IOException {
    List<MatchResult> examples = find(EXAMPLE, ROOT.resolve(page));
    assertFalse(examples.isEmpty());
    Topology europe = TopologyFile.read(Path.of(Run.EUROPE), ReadOptions.NONE).topology();
    String toml = CONFIGURATION.formatted(directory.resolve("socket"));
    try (Daemon daemon = Daemon.start(Configuration.of(europe, toml))) {
      for (MatchResult example : examples) {
        String command = example.group(1).replace("config/", "../config/");
        String server =
            command.contains("--topology") ? "" : " --timeout 1m --server " + daemon.address();
        assertEquals(
            withoutTimesAndUsers(example.group(2)),
            withoutTimesAndUsers(Run.of(command + server).out()),
            command);
      }
    }
  }

  private static List<MatchResult> find(Pattern pattern, Path page) throws IOException {
    return pattern.matcher(Files.readString(page)).results().toList();
  }

  /** Names each heading as GitHub does. */
  private static List<String> anchors(Path page) throws IOException {
    return find(HEADING, page).stream()
        .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
        .map(title -> title.replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  private static String withoutTimesAndUsers(String text) {
    return text.replaceAll("\\d{4}-\\d\\d-\\d\\d[ T][\\d:.]+", "TIME")
        .replaceAll("\\(user [^)]*", "(user");
  }
}
