package io.altpath.daemon.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.app.Daemon;
import io.altpath.daemon.app.FlagOverrides;
import io.altpath.v1.RoutesResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Classes from a configuration file or from flags, and the mistakes in them. */
class ClassSelectionTest {
  private static final String LINKS =
      """
      id,from,to,delay_ms,groups
      st,s,t,10,gold
      sa,s,a,3,silver
      ab,a,b,3,silver
      bt,b,t,3,silver
      """;
  private static final String CLASSES =
      """
      sources = ["s"]
      default_capacity_mbps = 100
      [class.default]
      cost = "delay"
      [class.fastest]
      cost = "delay"
      objectives = ["cost"]
      hop_slack = "none"
      [class.detour]
      exclude_any = ["gold"]
      [class.bulk]
      kind = "split"
      bandwidth_mbps = 150
      """;

  @TempDir Path directory;
  private Path config;

  @BeforeEach
  void writeFiles() throws IOException {
    Files.writeString(directory.resolve("links.csv"), LINKS);
    config = directory.resolve("altpath.toml");
    configure(CLASSES);
  }

  @Test
  void aConfigurationGivesTheAnswersOfItsDaemon() throws IOException {
    try (Daemon daemon = Daemon.start(Configuration.read(config, FlagOverrides.NONE))) {
      for (String command :
          List.of(
              "routes",
              "routes --class detour --to t",
              "routes --cost metric",
              "pareto --class fastest",
              "split --to t --class bulk",
              "split --to t",
              "audit --class detour",
              "topology")) {
        assertEquals(
            Run.of(command + " --json --timeout 1m --server " + daemon.address()).exits(0).out(),
            run(command + " --json").exits(0).out(),
            command);
      }
    }
  }

  @Test
  void aTopologyFlagReplacesTheConfiguredFile() throws IOException {
    Path other = directory.resolve("other.csv");
    Files.writeString(other, "id,from,to,delay_ms\nonly,s,t,1\n");
    assertEquals(List.of("only"), firstPath(" --topology " + other));
  }

  @Test
  void planningTakesTheConfiguredTopology() throws IOException {
    Path demands = Files.writeString(directory.resolve("demands.csv"), "from,to,erlangs\ns,t,90\n");
    String plan = "plan --method none --json --traffic " + demands;
    String file = " --default-capacity 100 --topology " + directory.resolve("links.csv");
    assertEquals(Run.of(plan + file).exits(0).out(), run(plan).exits(0).out());
  }

  @Test
  void theRoutersKeysAreNotNeeded() throws IOException {
    configure(CLASSES + "[tls]\ncertificate = 'absent.pem'\n");
    run("routes").exits(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          routes --class fastst          | --class: unknown class "fastst"; did you mean "fastest"?
          routes --class bulk            | class "bulk" is a split
          audit --class bulk             | class "bulk" is a split
          routes --class bulk --paths 1  | by --class or in flags, not both
          routes --server unix:/none     | --config or --server, not both
          """)
  void mistakesNameTheirCause(String command, String message) {
    assertTrue(run(command).exits(2).err().contains(message));
  }

  @Test
  void aFaultyConfigurationIsRefused() throws IOException {
    configure(CLASSES + "max_delay = 3\n");
    run("routes").failsWith(2, "class.bulk.max_delay: unknown key");
    configure("sources = ['s', 't']\n");
    assertTrue(run("routes").exits(2).err().contains("give --from"));
    Files.writeString(config, CLASSES);
    run("routes").failsWith(2, "names no topology file, so give --topology");
  }

  @Test
  void delayAloneTakesOneObjective() throws IOException {
    assertEquals(List.of("st"), firstPath(" --cost delay --threshold hops=2:4"));
    assertEquals(List.of("sa", "ab", "bt"), firstPath(" --class fastest"));
  }

  @Test
  void anUnknownAdminGroupDrawsAWarning() throws IOException {
    String misspelt = "no link is in the admin group \"gld\"; did you mean \"gold\"?";
    assertWarns(run("routes --exclude-any gld"), "--exclude-any: " + misspelt);
    assertWarns(run("audit --include-all red"), "\"red\"; the groups are \"gold\", \"silver\"");
    assertEquals(run("routes").err(), run("routes --exclude-any gold").err());

    configure(CLASSES.replace("gold", "gld"));
    assertWarns(run("routes --class detour"), "class detour: exclude_any: " + misspelt);
    assertWarns(Run.of("check-config " + config), "class detour: exclude_any: " + misspelt);
    try (Daemon daemon = Daemon.start(Configuration.read(config, FlagOverrides.NONE))) {
      String server = " --timeout 1m --server " + daemon.address();
      Run.of("status" + server).exits(0).prints("problem: class detour: exclude_any: " + misspelt);
      assertWarns(Run.of("routes --include-any gld" + server), "--include-any: " + misspelt);
    }
  }

  private static void assertWarns(Run run, String warning) {
    assertTrue(run.exits(0).err().contains(warning), run.err());
  }

  private void configure(String toml) throws IOException {
    String listen = "listen = 'unix:%s'\n".formatted(directory.resolve("socket"));
    Files.writeString(config, listen + "topology = 'links.csv'\n" + toml);
  }

  private List<String> firstPath(String flags) throws IOException {
    Run run = run("routes --to t --json" + flags).exits(0);
    return run.json(RoutesResponse.newBuilder()).getRoutes(0).getPaths(0).getLinksList();
  }

  private Run run(String command) {
    return Run.of(command + " --config " + config);
  }
}
