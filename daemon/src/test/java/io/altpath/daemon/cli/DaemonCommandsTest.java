package io.altpath.daemon.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.api.tls.Authority;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.app.Daemon;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.v1.Link;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.RouteChange;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.Topology;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The client commands, against a daemon on the example network. */
@Timeout(180)
class DaemonCommandsTest {

  private static final String CLASSES =
      """
      sources = ['Lisbon']
      [class.voice]
      cost = 'delay'
      [class.bulk]
      kind = 'split'
      bandwidth_mbps = 20000
      """;

  @TempDir Path directory;
  private Daemon daemon;

  @BeforeEach
  void start() throws IOException {
    daemon = start("listen = 'unix:%s'\n".formatted(directory.resolve("socket")) + CLASSES);
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  @Test
  void theDaemonAndTheFileGiveTheSameAnswers() {
    for (String query :
        List.of(
            "routes",
            "routes --to Vienna --paths 5 --avoid-node Paris --json",
            "routes --to Vienna --max-delay 5",
            "pareto --cost delay",
            "split --to Vienna --bandwidth 20G --disjoint srlg --epsilon 0.2")) {
      assertEquals(Run.of(query + " --from Lisbon --topology " + Run.EUROPE), run(query), query);
    }
    assertEquals(Run.of("topology " + Run.EUROPE), run("topology"));
  }

  @Test
  void aSplitTakesANamedClass() {
    run("split --to Vienna --class bulk").exits(0).prints("SELECTED");
    run("split --to Vienna --class bulky").failsWith(2, "unknown class");
  }

  @Test
  void aSplitOfNoBandwidthExplainsItsShares() {
    run("split --to Vienna").exits(0).prints("asks for no bandwidth");
    assertFalse(run("split --to Vienna --class bulk").out().contains("asks for no bandwidth"));
  }

  @Test
  void anAuditAvoidsWhatTheDaemonsClassAvoidsByName() throws IOException {
    daemon.close();
    String inland = "[class.inland]\navoid_nodes = 'Zurich'\n";
    daemon = start("listen = 'unix:%s'\n".formatted(directory.resolve("s")) + CLASSES + inland);
    run("lookup --to Zurich --class inland").exits(1);
    run("audit --from Lisbon --class inland --fail-on any")
        .exits(1)
        .prints("No path even now for 1 route: Lisbon > Zurich");
  }

  @Test
  void whatIsComputedWithoutTheDaemonsViewOfTheIgpSaysSo() {
    String caveat = "not by its view of the IGP";
    for (String command : List.of("audit", "report", "impact --failed-link lis-mad")) {
      String limited = command + " --from Lisbon --max-segments 2";
      assertTrue(run(limited).exits(0).err().contains(caveat), command);
      assertFalse(run(command + " --from Lisbon --max-hops 2").err().contains(caveat), command);
      assertFalse(Run.of(limited + " --topology " + Run.EUROPE).exits(0).err().contains(caveat));
    }
    run("report --max-segments 2").prints(caveat);
  }

  @Test
  void aFilesFlagsGetAWarningWithoutAFile() {
    for (String command : List.of("routes", "audit", "topology")) {
      String err = run(command + " --default-delay 3").exits(0).err();
      assertTrue(err.contains("--default-delay has no effect without"), err);
    }
  }

  @Test
  void lookupsFollowFailuresAndRepairs() throws IOException {
    assertEquals(List.of("lis-mad"), linksToMadrid(""));
    assertFalse(linksToMadrid(" --failed-link lis-mad").contains("lis-mad"));
    run("link down lis-mad").exits(0).prints("link lis-mad down");
    assertFalse(linksToMadrid("").contains("lis-mad"));

    run("node down Paris Marseille").exits(0).prints("2 nodes down");
    run("lookup --to Madrid").exits(1).prints("no path: ");
    run("link up lis-mad").exits(0);
    run("lookup --to Madrid").exits(0).prints("Lisbon > Madrid\n");
  }

  @Test
  void linkSetChangesOneDirectionWhenTold() throws IOException {
    run("link set lis-mad --from Madrid --available 2.5G --delay 500us --metric 7").exits(0);
    Link link = run("topology --json").json(Topology.newBuilder()).getLinks(0);
    assertEquals(72_000, link.getAvailableMbps());
    assertEquals(2500, link.getReverse().getAvailableMbps());
    assertEquals(0.5, link.getReverse().getDelayMs());
    assertEquals(7, link.getReverse().getMetric());
  }

  @Test
  void aSplitClassShowsBothPathsAndThenTheSurvivor() {
    Run both = run("lookup --to Vienna --class bulk").exits(0);
    assertEquals(2, both.rows().stream().filter(row -> row.startsWith("share ")).count());
    run("link down lis-mad lis-mrs").exits(0);
    run("lookup --to Vienna --class bulk").exits(0).prints("degraded");
  }

  @Test
  void whatTheDaemonRefusesIsBadInputAndChangesNothing() throws IOException {
    run("link down lis-mad lis-mda").failsWith(2, "lis-mda");
    run("lookup --to Viena").failsWith(2, "Vienna");
    run("lookup --to Lisbon").failsWith(2, "same");
    run("routes --class vioce --json").failsWith(2, "vioce");
    run("routes --avoid-link nowhere").failsWith(2, "--avoid-link: unknown link");
    run("routes --class voice --paths 2").failsWith(2, "not both");
    run("watch --class vioce").failsWith(2, "vioce");
    assertEquals(0, run("status --json").json(StatusResponse.newBuilder()).getLinksDown());
  }

  @Test
  void aMisspeltFailureGetsAWarning() {
    String err = run("lookup --to Madrid --failed-link lis-mda").exits(0).err();
    assertTrue(err.contains("warning") && err.contains("lis-mda"), err);
  }

  @Test
  void statusCounts() {
    run("link down par-lon");
    run("status").exits(0).prints("20 links (1 down)").prints("1 applied").prints("bulk (split)");
  }

  @Test
  void watchPrintsEachChangeAtOnceAndEndsWithTheDaemon() throws Exception {
    Pipe pipe = Pipe.open();
    String[] args =
        ("watch --json --to Madrid --class voice --timeout 1m --server " + daemon.address())
            .split(" ");
    CompletableFuture<Integer> status =
        CompletableFuture.supplyAsync(
            () ->
                Main.run(
                    args, Channels.newOutputStream(pipe.sink()), OutputStream.nullOutputStream()));
    try (BufferedReader lines = new BufferedReader(Channels.newReader(pipe.source(), UTF_8))) {
      assertEquals("lis-mad", firstLink(lines.readLine()));
      run("link down lis-mad");
      assertEquals("lis-mrs", firstLink(lines.readLine()));
      daemon.close();
      assertEquals(3, status.get());
    }
  }

  @Test
  void mutualTls() throws Exception {
    Authority authority = new Authority(directory.resolve("ours"));
    Authority stranger = new Authority(directory.resolve("theirs"));
    authority.issue("noc");
    authority.issue("feed");
    stranger.issue("feed");
    daemon.close();
    daemon =
        start(
            "listen = '127.0.0.1:0'\n"
                + CLASSES
                + authority.tlsTable()
                + "readers = ['noc']\nupdaters = ['feed']\n");

    run("lookup --to Madrid" + tls(authority, authority, "noc")).exits(0);
    run("link down lis-mad" + tls(authority, authority, "noc")).failsWith(3, "denies access");
    run("link down lis-mad" + tls(authority, authority, "feed")).exits(0);
    run("status" + tls(authority, stranger, "feed")).failsWith(3, "certificate");
    run("status" + tls(stranger, authority, "feed")).failsWith(3, "certificate");
    Run.of("status --timeout 2s --server " + daemon.address()).failsWith(3, "--tls-ca");
  }

  @Test
  void theDemoShowsWhatItsCommentsSay() {
    Run demo = Run.of("demo").exits(0);
    assertEquals("", demo.err());
    demo.prints("failover to number 2 listed")
        .prints("video holds 10000 Mb/s on Lisbon > Madrid > Marseille > Milan > Vienna")
        .prints("blocked: ")
        .prints("link mrs-mil is down")
        .prints("Lisbon > Madrid > Paris > Frankfurt > Prague > Vienna")
        .prints("0 would be lost");
    // Several lists of two segments steer that path.
    assertTrue(
        demo.rows().stream().anyMatch(row -> row.matches("segment list [^,]+, Vienna \\(16012\\)")),
        demo.out());
    assertTrue(
        demo.rows().contains("video default 10000 - Lisbon > Madrid > Paris > Frankfurt > Vienna"),
        demo.out());
  }

  private static Daemon start(String toml) throws IOException {
    Topology europe = TopologyFile.read(Path.of(Run.EUROPE), ReadOptions.NONE).topology();
    return Daemon.start(Configuration.of(europe, toml));
  }

  private static String tls(Authority trusted, Authority issuer, String name) {
    return " --tls-ca %s --tls-cert %s --tls-key %s"
        .formatted(trusted.file("ca.pem"), issuer.file(name + ".pem"), issuer.file(name + ".key"));
  }

  private static String firstLink(String line) throws IOException {
    return new Run(0, line, "").json(RouteChange.newBuilder()).getAnswer().getPath().getLinks(0);
  }

  private List<String> linksToMadrid(String flags) throws IOException {
    Run run = run("lookup --to Madrid --json" + flags).exits(0);
    return run.json(LookupResponse.newBuilder()).getPath().getLinksList();
  }

  private Run run(String command) {
    return Run.of(command + " --timeout 1m --server " + daemon.address());
  }
}
