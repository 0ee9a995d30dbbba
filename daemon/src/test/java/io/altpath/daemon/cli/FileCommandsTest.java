package io.altpath.daemon.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.analysis.generate.BandwidthDistribution;
import io.altpath.daemon.analysis.generate.LinkLayout;
import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.app.Daemon;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.v1.Audit;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The commands topology, generate, audit and report, on a triangle with a tail:
 *
 * <pre>
 * a --1 ms-- b --1 ms-- c --1 ms-- d
 *  \-------- 9 ms ------/
 * </pre>
 */
class FileCommandsTest {
  private static final String LINKS =
      """
      id,from,to,capacity,delay,metric,srlgs,reverse_delay
      ab,a,b,10G,1,1,7,
      bc,b,c,10G,1,1,,
      ac,a,c,10G,9,1,7,8
      cd,c,d,,1,1,,
      """;

  @TempDir Path directory;
  private Path file;
  private String topology;

  @BeforeEach
  void writeLinks() throws IOException {
    file = Files.writeString(directory.resolve("links.csv"), LINKS);
    topology = " --topology " + file;
  }

  @Test
  void topologyShowsAFileAndKeepsWarningsApart() {
    Run run = Run.of("topology " + file + " --default-capacity 2.5G").exits(0);
    assertEquals("4 nodes, 4 links", run.rows().get(0));
    assertTrue(run.rows().contains("ac a c 10000 10000 9/8 1 up SRLG 7"), run.out());
    assertEquals(
        "altpath: warning: 1 link with no capacity: taken as 2500 Mb/s (--default-capacity)",
        run.err().strip());
  }

  @Test
  void topologyConvertsToWhatItReadsBackUnchanged() throws IOException {
    String json = Run.of("topology --json " + file).exits(0).out();
    Run again = Run.of("topology --json " + Files.writeString(directory.resolve("n.json"), json));
    assertEquals(new Run(0, json, ""), again);
  }

  @Test
  void topologyTellsDrainedFromDown() throws IOException {
    Files.writeString(
        file,
        """
        {"nodes": [{"id": "a", "drained": true}, {"id": "b"}],
         "links": [{"id": "ab", "from": "a", "to": "b", "capacity_mbps": 1, "drained": true}]}
        """);
    List<String> rows = Run.of("topology " + file).exits(0).rows();
    assertTrue(
        rows.containsAll(List.of("a 1 up, drained", "ab a b 1 1 ? 1 up, drained")), "" + rows);
  }

  @Test
  void topologyRefusesInOneLine() {
    Run.of("topology " + directory.resolve("none")).failsWith(2, "none: no such file");
    Run.of("topology " + directory).failsWith(2, "directory");
    Run.of("topology " + file + " --default-delay soon").failsWith(2, "--default-delay: \"soon\"");
    Run.of("topology " + file + " --delay-unit km").failsWith(2, "must be us or ms");
  }

  @Test
  void namesStayTextInTheTerminal() throws IOException {
    Files.writeString(file, LINKS.replace(",d,", ",\033[2J,"));
    for (String line : List.of("topology " + file, "audit" + topology)) {
      assertFalse(Run.of(line).exits(0).prints("\\u001b[2J").out().contains("\033"));
    }
  }

  @Test
  void generatePassesOnItsChoices() throws IOException {
    assertEquals(
        NetworkGenerator.generate(20, 1),
        Run.of("generate --nodes 20").json(Topology.newBuilder()).build());
    assertEquals(
        NetworkGenerator.generate(30, 5, LinkLayout.DOAR_LESLIE, 4, BandwidthDistribution.REGIONAL),
        Run.of("generate --nodes 30 --seed 5 --layout doar-leslie --bandwidths regional")
            .json(Topology.newBuilder())
            .build());
    assertEquals(
        240, Run.of("generate --nodes 30 --degree 16").json(Topology.newBuilder()).getLinksCount());
    Run.of("generate --nodes 9 --layout ring").failsWith(2, "not one of random, doar-leslie");
  }

  @Test
  void auditListsTheWorstFirst() {
    assertEquals(
        List.of(
            "6 single failures would break some of 3 routes.",
            "",
            "FAILURE CUT OFF OUT OF BOUNDS ROUTES",
            "SRLG 7 3 0 a > b, a > c, ...",
            "link ab 0 3 a > b, a > c, ...",
            "link bc 0 2 a > c, a > d",
            "node b 0 2 a > c, a > d",
            "link cd 1 0 a > d",
            "node c 1 0 a > d"),
        Run.of("audit --from a --max-delay 5 --examples 2" + topology).exits(0).rows());
  }

  @Test
  void auditTakesEverySourceByDefault() throws IOException {
    Audit.Builder audit = Run.of("audit --json" + topology).exits(0).json(Audit.newBuilder());
    assertEquals(12, audit.getRoutes());
    assertEquals("cd", audit.getFindings(0).getRisk().getLink());
    assertEquals(6, audit.getFindings(0).getCutOff());
  }

  @Test
  void auditFailsOnlyOnWhatItIsToldTo() {
    Run.of("audit --fail-on link" + topology).exits(1).prints("link cd");
    Run.of("audit --fail-on no-path" + topology).exits(0);
    Run.of("audit --fail-on link,node --avoid-node d" + topology).exits(0);
    Run.of("audit --fail-on srlg --avoid-node d" + topology).exits(1);
    Run.of("audit --fail-on any --bandwidth 1T" + topology)
        .exits(1)
        .prints("No path even now for 12 routes: a > b");
    Run.of("audit --fail-on links" + topology).failsWith(2, "--fail-on: \"links\"");
  }

  @Test
  void auditAndReportTakeADaemonsViewAndClass() throws IOException {
    String settings =
        """
        listen = 'unix:%s'
        sources = ['b']
        [class.voice]
        max_delay_ms = 5
        [class.bulk]
        kind = 'split'
        """
            .formatted(directory.resolve("socket"));
    Topology network = TopologyFile.read(file, ReadOptions.NONE).topology();
    try (Daemon daemon = Daemon.start(Configuration.of(network, settings))) {
      String server = " --server " + daemon.address();
      assertEquals(
          Run.of("audit --max-delay 5" + topology).out(),
          Run.of("audit --class voice" + server).exits(0).out());
      Run.of("link down ac" + server).exits(0);
      assertTrue(Run.of("audit" + server).rows().get(3).startsWith("link bc 8 0 "));
      Run.of("report --class voice" + server).prints("\"source\":1,").prints("at most 5 ms");
      Run.of("audit --class voic" + server).failsWith(2, "did you mean \"voice\"?");
      Run.of("audit --class bulk" + server).failsWith(2, "is a split");
    }
  }

  @Test
  void reportIsOneFileInWhichNamesAreNotMarkup() throws IOException {
    Files.writeString(file, LINKS.replace(",d,", ",</script><!--${script},"));
    Path page = directory.resolve("page.html");
    Run.of("report --from a --output " + page + topology).exits(0);
    String html = Files.readString(page);
    assertEquals(html, Run.of("report --from a" + topology).out());
    assertEquals(2, Pattern.compile("</script").matcher(html).results().count());
    assertTrue(html.contains("\"\\u003C/script>\\u003C!--${script}\""));
    assertFalse(Pattern.compile("<[a-z]+ [^<>]*(src|href)=").matcher(html).find());
  }

  @Test
  void aRefusedReportLeavesFilesAlone() throws IOException {
    Files.writeString(file, LINKS.replace(",d,,", ",d,1G,"));
    Path page = Files.writeString(directory.resolve("page.html"), "earlier");
    Run.of("report --from a --to a -o " + page + topology).failsWith(2, "the same node");
    Run.of("report --to e -o " + page + topology).failsWith(2, "--to: unknown node \"e\"");
    assertEquals("earlier", Files.readString(page));
    Run.of("report -o " + file + topology).failsWith(2, "would overwrite the input file");
    Run.of("report -o " + directory.resolve("no/page") + topology).failsWith(74, "cannot write");
  }
}
