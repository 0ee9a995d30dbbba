package io.altpath.daemon.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.app.Daemon;
import io.altpath.daemon.app.FlagOverrides;
import io.altpath.v1.ImpactResponse;
import io.altpath.v1.LinkLoad;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The command impact, on a configuration and on its daemon. Only sa and st can steer packets.
 *
 * <pre>
 *       sa ── a ── at
 *   s   ──── st ──────  t ── tl ── leaf
 *       sb ── b ── bt
 * </pre>
 */
class ImpactCommandTest {
  private static final String NETWORK =
      """
      {"links": [
        {"id": "sa", "from": "s", "to": "a", "metric": 1, "srlgs": [7],
         "reverse": {"addresses": ["10.0.1.2"]}},
        {"id": "at", "from": "a", "to": "t", "metric": 1},
        {"id": "sb", "from": "s", "to": "b", "metric": 2},
        {"id": "bt", "from": "b", "to": "t", "metric": 2, "capacity_mbps": 50},
        {"id": "st", "from": "t", "to": "s", "metric": 9, "srlgs": [7],
         "addresses": ["10.0.3.2"]},
        {"id": "tl", "from": "t", "to": "leaf", "metric": 1}]}
      """;
  private static final String CONFIGURATION =
      """
      listen = "unix:%s"
      topology = "network.json"
      default_capacity_mbps = 100
      default_delay_ms = 1
      sources = ["s"]
      [class.default]
      cost = "metric"
      objectives = ["cost"]
      [class.bulk]
      kind = "split"
      cost = "metric"
      objectives = ["cost"]
      bandwidth_mbps = 120
      [carrier]
      watch = false
      [forwarding]
      dry_run = true
      [forwarding.policy.phones]
      prefixes = ["10.4.1.0/24"]
      to = "t"
      encoding = "first-hop"
      """;

  @TempDir static Path directory;
  private static Daemon daemon;
  private static String onFile;
  private static String onDaemon;
  private static String traffic;

  @BeforeAll
  static void start() throws IOException {
    write("network.json", NETWORK);
    Path config = write("altpath.toml", CONFIGURATION.formatted(directory.resolve("socket")));
    daemon = Daemon.start(Configuration.read(config, FlagOverrides.NONE));
    onFile = " --config " + config;
    onDaemon = " --timeout 1m --server " + daemon.address();
    traffic = " --traffic " + write("demands.csv", "from,to,mbps\ns,t,60\ns,leaf,15\n");
  }

  @AfterAll
  static void stop() {
    daemon.close();
  }

  @Test
  void aDaemonAndItsConfigurationAgree() throws IOException {
    for (String flags :
        List.of(
            "--failed-srlg 7" + traffic,
            "--failed-node t --class bulk",
            "--failed-link at --cost metric")) {
      ImpactResponse.Builder live = impact(flags + onDaemon).clearPolicies();
      assertTrue(live.getChangesCount() > 0, flags);
      assertEquals(impact(flags + " --from s" + onFile).build(), live.build(), flags);
    }
  }

  @Test
  void aFileCoversEverySourceAndClass() throws IOException {
    assertEquals(5 * 4 * 2, impact("--failed-link tl" + onFile).getRoutes());
    assertEquals(4 * 2, impact("--failed-link tl" + onDaemon).getRoutes());
    assertEquals(4, impact("--failed-link tl --from a --class bulk" + onDaemon).getRoutes());
  }

  @Test
  void theTableLeavesOutAFailedNodesOwnRoutes() {
    assertEquals(
        List.of(
            "CLASS FROM TO HOPS DELAY ms NEW PATH",
            "default s leaf 3 -> none 3 -> none lost",
            "",
            "Of 4 routes, 0 would move and 1 would be lost, besides 1 to or from a failed node."),
        Run.of("impact --failed-node t --from s --class default" + onFile).exits(0).rows());
  }

  @Test
  void noChangeIsAnEmptyList() {
    Run.of("impact --failed-link st --class default --json" + onFile)
        .exits(0)
        .prints("{\"changes\": [\n]");
    assertTrue(Run.of("impact" + onDaemon).exits(0).err().contains("nothing fails"));
  }

  @Test
  void aPolicyMovesOnlyToWhatItCanSteerOn() throws IOException {
    ImpactResponse.PolicyChange moved = impact("--failed-link at" + onDaemon).getPolicies(0);
    assertEquals(List.of("sa", "at"), moved.getBefore().getLinksList());
    assertEquals(List.of("s", "t"), moved.getAfter().getNodesList());
    assertTrue(
        Run.of("impact --failed-srlg 7" + onDaemon).exits(0).rows().stream()
            .anyMatch(row -> row.startsWith("phones 2 -> none 2 -> none withdrawn: no first hop")));
    assertEquals(0, impact("--failed-node b" + onDaemon).getPoliciesCount());
  }

  @Test
  void nothingChanges() {
    Run before = Run.of("lookup --to t --json" + onDaemon);
    Run.of("impact --failed-node t" + onDaemon).exits(0).prints("withdrawn");
    assertEquals(before, Run.of("lookup --to t --json" + onDaemon));
  }

  @Test
  void loadsNameWhatOverflows() throws IOException {
    Run.of("impact --failed-link at --failed-link tl" + traffic + onDaemon)
        .exits(0)
        .prints("Of 75 Mb/s, 15 would have no path, against 0 now.\n1 link would overflow: bt\n");
    Path calls = write("calls.csv", "from,to,erlangs\ns,t,25\n");
    LinkLoad full = load("bt", "--failed-link at --call-bandwidth 2 --traffic " + calls);
    assertEquals(50, full.getAfterMbps());
    assertFalse(full.getOverflows());
  }

  @Test
  void aSplitSharesItsTrafficByItsBottlenecks() throws IOException {
    String flags =
        "--class bulk --failed-link st --traffic " + write("one.csv", "from,to,mbps\ns,t,60\n");
    assertEquals(40, load("at", flags).getAfterMbps());
    assertEquals(20, load("bt", flags).getAfterMbps());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --failed-link stt                 | unknown link "stt"; did you mean "st"
          --failed-node laef                | unknown node "laef"; did you mean "leaf"
          --failed-srlg 8                   | no link is in SRLG 8
          --failed-link st --from z         | from: unknown node "z"
          --failed-link st --class bluk     | unknown class "bluk"; did you mean "bulk"
          --failed-link st --traffic BAD    | bad.csv: line 2: unknown node "z"
          """)
  void mistakesAreRefused(String flags, String message) throws IOException {
    String line = flags.replace("BAD", write("bad.csv", "from,to,mbps\ns,z,1\n").toString());
    for (String where : List.of(onFile, onDaemon)) {
      Run run = Run.of("impact --json " + line + where).exits(2);
      assertTrue(run.err().contains(message), run.err());
      assertEquals("", run.out());
    }
  }

  private static LinkLoad load(String link, String flags) throws IOException {
    return impact(flags + onFile).getLinkLoadsList().stream()
        .filter(load -> load.getLink().equals(link))
        .findFirst()
        .orElseThrow();
  }

  private static ImpactResponse.Builder impact(String flags) throws IOException {
    return Run.of("impact --json " + flags).exits(0).json(ImpactResponse.newBuilder());
  }

  private static Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }
}
