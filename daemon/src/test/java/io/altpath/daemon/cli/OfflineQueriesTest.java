package io.altpath.daemon.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.v1.Route;
import io.altpath.v1.RoutesResponse;
import io.altpath.v1.SplitCandidate;
import io.altpath.v1.SplitResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Four disjoint ways from s to t, and a leaf behind t.
 *
 * <pre>
 *                    metric  Mb/s  ms
 *   s ------------ t   30    100   10
 *   s - a -------- t   20    100   20
 *   s - b - c ---- t    9     50   12
 *   s - d - e - f  t    4     20   16     t - leaf
 * </pre>
 */
class OfflineQueriesTest {
  private static final String LINKS =
      """
      id,from,to,metric,capacity_mbps,delay_ms
      st,s,t,30,100,10
      sa,s,a,10,100,10
      at,a,t,10,100,10
      sb,s,b,3,50,4
      bc,b,c,3,50,4
      ct,c,t,3,50,4
      sd,s,d,1,20,4
      de,d,e,1,20,4
      ef,e,f,1,20,4
      ft,f,t,1,20,4
      tl,t,leaf,1,100,1
      """;
  private static final String SPLIT =
      "split --to t --bandwidth 60 --threshold cost=30:45 --threshold hops=5:6";

  @TempDir Path directory;

  @BeforeEach
  void writeLinks() throws IOException {
    write(LINKS);
  }

  @Test
  void onePairShowsPathsBackupsAndWhatIsUnprotected() {
    assertEquals(
        List.of(
            "# REGION COST HOPS DELAY ms FREE Mb/s PATH LINKS",
            "1 A 5 5 17 20 s > d > e > f > t > leaf sd de ef ft tl",
            "2 backup 10 4 13 50 s > b > c > t > leaf sb bc ct tl",
            "",
            "unprotected: link tl, node t",
            "thresholds (requested:acceptable): cost=6:8"),
        run("routes --to leaf --paths 1 --objectives cost --threshold cost=6:8").exits(0).rows());
  }

  @Test
  void noPathIsStatusOneOnlyForOnePair() throws IOException {
    run("routes --to t --max-delay 9").exits(1).prints("no path from s to t").prints("10 ms");
    Route route =
        run("routes --to t --max-delay 9 --json")
            .exits(1)
            .json(RoutesResponse.newBuilder())
            .getRoutes(0);
    assertEquals("delay", route.getNoPath().getReason());

    Run all = run("routes --max-delay 3 --json").exits(0);
    assertEquals(8, all.json(RoutesResponse.newBuilder()).getRoutesCount());
  }

  @Test
  void aWholeTableNamesLinksOnlyWhereNodesDoNotTellPathsApart() throws IOException {
    write(LINKS + "tl2,t,leaf,2,100,1\n");
    run("routes --objectives cost")
        .prints("s > d > e > f > t\n")
        .prints("s > d > e > f > t > leaf  (sd de ef ft tl2)\n");
  }

  @Test
  void theFrontIsCheapestFirst() {
    assertEquals(
        List.of(
            "# REGION COST HOPS DELAY ms FREE Mb/s PATH LINKS",
            "1 B1 9 3 12 50 s > b > c > t sb bc ct",
            "2 B2 20 2 20 100 s > a > t sa at",
            "3 D 30 1 10 100 s > t st",
            "",
            "thresholds (requested:acceptable): cost=10:25, hops=2:3"),
        run("pareto --to t --bandwidth 0.03G --threshold cost=10:25 --threshold hops=2:3")
            .exits(0)
            .rows());
  }

  @ParameterizedTest
  @CsvSource({
    "pareto, --paths 2",
    "pareto, --protect link",
    "pareto, --acceptable-only",
    "split --to t, --paths 2",
    "split --to t, --protect link",
    "audit, --paths 2",
    "audit, --protect link",
    "audit, --hop-slack 0",
    "audit, --threshold hops=1:1",
    "audit, --acceptable-only"
  })
  void aFlagWithNoEffectGetsAWarningAndNoHelp(String command, String given) {
    String flag = given.split(" ", 2)[0];
    Run run = run(command + " " + given).exits(0);
    assertEquals(run(command).out(), run.out());
    assertTrue(run.err().contains(flag + " has no effect on this command"), run.err());
    assertFalse(run(command + " --help").exits(0).out().contains(flag));
    run("routes --help").prints(flag);
  }

  @Test
  void generateTakesJsonWithoutListingIt() {
    assertEquals(Run.of("generate --nodes 20").exits(0), Run.of("generate --nodes 20 --json"));
    assertFalse(Run.of("generate --help").out().contains("--json"));
  }

  @ParameterizedTest
  @CsvSource({
    "routes, --timeout",
    "audit, --tls-ca",
    "pareto, --tls-cert",
    "report -o -, --tls-key"
  })
  void aDaemonsFlagGetsAWarningBesideAFile(String command, String flag) {
    String err = run(command + " " + flag + " 5").exits(0).err();
    assertTrue(err.contains(flag + " has no effect with --topology"), err);
  }

  @Test
  void aSplitSaysWhyEachPairIsKeptOrFiltered() throws IOException {
    assertEquals(
        List.of(
            "1 D 13 7 16 20 60 filtered: 20 Mb/s free is under 50",
            "2 B1 24 6 20 20 60 filtered: 20 Mb/s free is under 50",
            "3 A 29 5 20 50 60 SELECTED",
            "4 B2 39 4 12 50 60 kept, but region B2 comes after A",
            "5 D 50 3 20 100 60 kept, but region D comes after A"),
        run(SPLIT).exits(0).rows().stream().filter(row -> row.matches("\\d [A-D].*")).toList());

    write(LINKS.replace("ft,f,t,1,20,4", "ft,f,t,1,20,9"));
    run(SPLIT).prints("filtered: 20 Mb/s free is under 50, and 21 ms is over 20");
    SplitResponse.Builder split = run(SPLIT + " --json").json(SplitResponse.newBuilder());
    assertTrue(split.getCandidates(0).getTooNarrow() && split.getCandidates(0).getTooSlow());
  }

  @Test
  void sharesFollowTheBottlenecks() throws IOException {
    SplitResponse.Builder split = run(SPLIT + " --json").json(SplitResponse.newBuilder());
    SplitCandidate selected = split.getCandidates(split.getSelected());
    for (int i = 0; i < 2; i++) {
      assertEquals(selected.getPaths(i).getHops() == 2 ? 40 : 20, selected.getSharesMbps(i));
    }
  }

  @Test
  void noPairNamesTheCut() {
    run("split --to leaf").exits(1).prints("no pair: ").prints("tl");
  }

  @Test
  void nodesGoByName() {
    Run.of("routes --from Lisbon --to mad --avoid-node London --topology " + Run.EUROPE)
        .exits(0)
        .prints("Lisbon > Madrid");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          routes --to leef                      | --to: unknown node "leef"; did you mean "leaf"?
          routes --to s                         | the same node, "s"
          routes --server unix:/none            | --topology or --server, not both
          routes --class voice                  | --class:
          routes --class default --max-delay 30 | by --class or in flags, not both
          routes --threshold delay=4:6          | --threshold: delay is not among the objectives, cost,hops
          routes --paths 0                      | --paths: must be from 1 to 256, not 0
          routes --paths 257                    | --paths: must be from 1 to 256, not 257
          routes --hop-slack -1                 | --hop-slack: "-1" is neither
          routes --objectives cost,cost         | --objectives: one is repeated
          routes --objectives delay             | --threshold: delay as an objective needs
          routes --threshold hops=6:4           | --threshold: hops needs finite values
          routes --threshold hops=6             | --threshold: "hops=6" is not
          routes --protect none,link            | --protect: none stands alone
          routes --avoid-link stt               | --avoid-link: unknown link "stt"
          routes --avoid-node z                 | --avoid-node: unknown node "z"
          routes --avoid-srlg 7                 | --avoid-srlg: no link is in SRLG 7
          split --to t --disjoint duct          | --disjoint: "duct" is not one of
          split --to t --epsilon NaN            | --epsilon: must be from 0
          split                                 | --to
          """)
  void badQueriesNameTheFlag(String line, String message) {
    run(line).failsWith(2, message);
  }

  private void write(String links) throws IOException {
    Files.writeString(directory.resolve("links.csv"), links);
  }

  private Run run(String query) {
    return Run.of(query + " --from s --cost metric --topology " + directory.resolve("links.csv"));
  }
}
