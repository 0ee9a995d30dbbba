package io.altpath.daemon.routing.lookup;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Streams;
import io.altpath.daemon.analysis.audit.Auditor;
import io.altpath.daemon.analysis.generate.GeneratedSids;
import io.altpath.daemon.api.messages.ImpactMessages;
import io.altpath.daemon.api.messages.WatchMessages;
import io.altpath.daemon.api.operations.ExplainCalls;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.ledger.Admission;
import io.altpath.daemon.linkstate.ledger.CallListener;
import io.altpath.daemon.linkstate.ledger.Reservations;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.routing.admission.CallAdmitter;
import io.altpath.daemon.routing.impact.ImpactAnalysis;
import io.altpath.daemon.routing.impact.ImpactQuery;
import io.altpath.daemon.routing.impact.LookupContext;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.schema.RouteMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.qos.Cost;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Route;
import io.altpath.search.segments.TreeMemory;
import io.altpath.solver.Solver;
import io.altpath.v1.ExplainRequest;
import io.altpath.v1.ExplainResponse;
import io.altpath.v1.Link;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.Node;
import io.altpath.v1.Path;
import io.altpath.v1.Segment;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.WatchResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * The path s a b t is the IGP's, c is the way round a and b, and the short cut from a to t is down.
 */
class SegmentLimitTest {
  private static final String TWO = RoutingFixture.BY_METRIC + "paths = 1\nmax_segments = 2\n";
  private static final Topology NETWORK =
      Topology.newBuilder()
          .addNodes(
              Node.newBuilder()
                  .setId("s")
                  .setSidIndex(0)
                  .addSrgb(block(100, 2))
                  .addSrgb(block(500, 8)))
          .addNodes(node("a", 1))
          .addNodes(node("b", 2))
          .addNodes(node("c", 3))
          .addNodes(node("t", 4))
          .addLinks(link("s", "a", 1))
          .addLinks(link("a", "b", 1))
          .addLinks(link("b", "t", 1))
          .addLinks(link("s", "c", 5))
          .addLinks(link("c", "t", 5))
          .addLinks(shortCut().setDown(true))
          .build();

  private final RoutingFixture rig = new RoutingFixture(NETWORK, TWO);

  @Test
  void aLabelCountsThroughItsReadersBlocks() {
    assertEquals("t 502", list(rig.atOnce()));
  }

  @Test
  void aLinkThatComesUpDivertsAListAtOnceThoughItIsHeldDown() {
    rig.update(UpdateRequest.newBuilder().addLinks(shortCut()).build());
    assertTrue(rig.conductor.snapshot().heldDown() > 0);
    assertNull(rig.lookups.fromTables(RoutingFixture.TO_T));
    assertEquals("b 500, bt 901", list(rig.lookup(RoutingFixture.to("t"))));
    rig.pass(100);
    assertEquals("b 500, bt 901", list(rig.atOnce()));
  }

  @Test
  void aMetricThatMakesATieDoesNotWaitForThePeriod() {
    rig.update(UpdateRequest.newBuilder().addLinks(link("b", "t", 1).setIgpMetric(8)).build());
    assertEquals("b 500, bt 901", list(rig.lookup(RoutingFixture.to("t"))));
    rig.pass(100);
    assertFalse(rig.atOnce().getComputed());
  }

  @Test
  void aBackupNeedsNoSearchAfterTheIgpLosesALink() {
    rig.update(UpdateRequest.newBuilder().addLinks(link("a", "b", 1).setDown(true)).build());
    assertEquals("sc 905, ct 905", list(rig.atOnce()));
    rig.pass(100);
    assertEquals("t 502", list(rig.atOnce()));
  }

  @Test
  void noPathNamesTheLimitThatWouldDo() {
    LookupResponse answer =
        new RoutingFixture(NETWORK, TWO.replace("= 2", "= 1"))
            .lookup(RoutingFixture.to("t").addFailedLinks("ab"));
    assertEquals("segments", answer.getNoPath().getReason());
    assertEquals(
        "no path from s to t fits the limit of 1 segment; the shortest list has 2",
        answer.getNoPath().getMessage());
  }

  @Test
  void aSplitRefusesTheLimitByName() {
    String split = "[class.both]\nkind = \"split\"\nmax_segments = 3\n";
    String message =
        assertThrows(BadInputException.class, () -> new RoutingFixture(NETWORK, TWO + split))
            .getMessage();
    assertTrue(
        message.contains("max_segments") && message.contains("does not apply to splits"), message);
  }

  @Test
  void choosingAPathAllocatesNothingWhileTheTableAwaitsRenewal() {
    rig.update(Batches.remove("ab"));
    rig.assertChoosesWithoutAllocating(1);
  }

  @Test
  void theTreesOfALimitedClassAreCharged() {
    Network network = rig.conductor.snapshot().settled();
    RouteTable table = rig.tables.tableSet().table("s", rig.lookups.settings().requireClass(""));
    long trees = TreeMemory.of(network.segmentView(), network.nodes().size()).sharedBytes();
    assertTrue(trees > 0);
    assertEquals(table.heapBytes() + trees, rig.conductor.memory().usedBytes(MemoryUse.TABLES));
  }

  /** The way to a round sa takes three segments, and every other detour two. */
  @Test
  void auditCountsARouteWhoseDetoursDoNotFit() {
    assertEquals(List.of("sa: a"), outOfBounds(2));
    assertEquals(List.of(), outOfBounds(3));
  }

  @Test
  void impactLosesARouteWhoseDetoursDoNotFit() {
    LinkState state = rig.conductor.state();
    NamedClass limited = rig.lookups.settings().requireClass("");
    Risk sa = new Risk(Risk.Kind.LINK, state.network().linkIndex("sa"));
    ImpactQuery query =
        new ImpactQuery(
            List.of(sa), List.of(state.requireNode("s")), List.of(limited), null, limited);
    for (LookupContext context :
        List.of(
            LookupContext.offline(state),
            LookupContext.ofDaemon(rig.conductor.snapshot(), rig.tables.tableSet(), Solver::new))) {
      assertEquals(
          List.of("a: ", "b: sc 905, b 3002", "t: sc 905, ct 905"),
          Streams.stream(ImpactMessages.changes(new ImpactAnalysis(context, query)))
              .map(change -> change.getTo() + ": " + list(change.getAfter()))
              .toList());
    }
  }

  @Test
  void explainSaysHowManySegmentsAPathNeeds() {
    ExplainResponse.Alternative detour =
        new ExplainCalls(rig.conductor, rig.tables, rig.lookups)
            .answer(
                ExplainRequest.newBuilder()
                    .setTo("a")
                    .addAllPath(List.of("sc", "ct", "bt", "ab"))
                    .build(),
                rig.solver)
            .getAlternatives(0);
    assertEquals(0, detour.getRank());
    assertEquals("segments", detour.getReasons(0).getKind());
    assertEquals("it needs 3 segments, and the limit is 2", detour.getReasons(0).getMessage());
  }

  @Test
  void aWatcherHearsOfANewListForTheSamePath() {
    RouteWatch watch = new RouteWatch(RoutingFixture.TO_T, rig.lookups, rig.conductor, rig.tables);
    Supplier<String> news =
        () -> list(WatchMessages.next(watch, rig.solver, () -> false).getChanges(0).getAnswer());
    assertEquals("t 502", news.get());
    rig.update(UpdateRequest.newBuilder().addLinks(shortCut()).build());
    assertEquals("b 500, bt 901", news.get());
  }

  @Test
  void aReservationAlwaysAnswersWithAListThatHolds() {
    Calls calls = new Calls(rig);
    assertEquals("t 502", list(calls.reserve().getPath()));
    assertEquals("t 502", list(calls.reserve().getPath()));
    rig.update(UpdateRequest.newBuilder().addLinks(shortCut()).build());
    assertEquals("b 500, bt 901", list(calls.reserve().getPath()));
  }

  @Test
  void aReservationWhosePathNoLongerFitsIsAdmittedAgain() {
    RoutingFixture tight = new RoutingFixture(NETWORK, TWO.replace("= 2", "= 1"));
    Calls calls = new Calls(tight);
    assertEquals(List.of("sa", "ab", "bt"), calls.reserve().getPath().getLinksList());
    tight.update(UpdateRequest.newBuilder().addLinks(shortCut()).build());
    assertEquals("segments", calls.reserve().getNoPath().getReason());
    assertEquals(
        1,
        tight.conductor.events().after(0, 100).events().stream()
            .filter(event -> event.message().contains("is stranded"))
            .count());
    tight.update(UpdateRequest.newBuilder().addLinks(shortCut().setIgpMetric(1)).build());
    assertEquals(List.of("sa", "at"), calls.reserve().getPath().getLinksList());
  }

  /** However old the table, the watcher and the caller have lists that hold, if any path fits. */
  @Test
  void listsHoldUnderRandomUpdates() {
    int lists = 0;
    for (int seed = 0; seed < 6; seed++) {
      Random random = new Random(seed);
      Topology grid = GeneratedSids.addTo(Batches.grid(3, 3));
      RoutingFixture daemon =
          new RoutingFixture(grid, "sources = 'n0'\n[class.default]\nmax_segments = 2");
      TrafficClass limited = daemon.lookups.settings().requireClass("").trafficClass();
      RouteWatch watch =
          new RouteWatch(
              LookupQuery.of("", "", ""), daemon.lookups, daemon.conductor, daemon.tables);
      Calls calls = new Calls(daemon, "n8");
      Map<String, LookupResponse> heard = new HashMap<>();
      for (int step = 0; step < 60; step++) {
        daemon.update(
            RandomUpdates.nextOfAnyKind(random, grid, daemon.conductor.state().network()));
        daemon.pass(random.nextBoolean() ? 0 : random.nextInt(3000));
        WatchResponse news = WatchMessages.next(watch, daemon.solver, () -> false);
        if (news != null) {
          news.getChangesList().forEach(change -> heard.put(change.getTo(), change.getAnswer()));
        }
        Network now = daemon.conductor.state().network();
        for (Route route : new Solver().routes(now, limited, now.nodeIndex("n0"))) {
          LookupResponse answer = heard.get(now.nodeId(route.destination()));
          assertEquals(route.paths().isEmpty(), answer.hasNoPath(), seed + " " + step);
          assertHolds(answer.getPath(), now);
          lists += answer.getPath().getSegmentsCount() > 1 ? 1 : 0;
        }
        assertHolds(calls.reserve().getPath(), now);
      }
    }
    assertTrue(lists > 200, lists + " lists");
  }

  /** Renews one call of the default class. */
  private static final class Calls {
    private final RoutingFixture rig;
    private final Reservations ledger;
    private final String to;

    Calls(RoutingFixture rig) {
      this(rig, "t");
    }

    Calls(RoutingFixture rig, String to) {
      this.rig = rig;
      this.to = to;
      ledger =
          new Reservations(
              rig.conductor,
              List.of(),
              new CallAdmitter(rig.tables, rig),
              (terms, admitted) -> CallListener.UNCOUNTED,
              () -> 0);
      rig.conductor.setStage(ledger);
    }

    LookupResponse reserve() {
      LookupResponse.Builder answer = LookupResponse.newBuilder();
      CallTerms terms =
          new CallTerms(rig.tables.tableSet().sources().iterator().next(), to, "default", "", 1);
      ledger.reserve(
          "call",
          state -> terms,
          null,
          new Reservations.Caller<>() {
            @Override
            public void answer(Admission.Decision decision, Snapshot snapshot) {
              if (decision.path() == null) {
                answer.setNoPath(RouteMessages.noPath(decision.noPath()));
              } else {
                answer.setPath(
                    RouteMessages.path(decision.path(), Cost.METRIC, snapshot.state().segments()));
              }
            }

            @Override
            public void refuse(RuntimeException cause) {
              throw cause;
            }
          });
      rig.conductor.work();
      assertTrue(answer.hasPath() || answer.hasNoPath());
      return answer.build();
    }
  }

  /** Each segment, taken as a path by itself, must need no second one. */
  private static void assertHolds(Path path, Network now) {
    assertTrue(path.getSegmentsCount() <= 2);
    int start = 0;
    for (Segment segment : path.getSegmentsList()) {
      int end =
          segment.getLink().isEmpty() ? path.getNodesList().indexOf(segment.getNode()) : start + 1;
      int[] arcs = IntStream.range(start, end).map(hop -> arc(path, hop, now)).toArray();
      var stretch = io.altpath.route.Path.of(now, arcs, arcs.length, null);
      assertEquals(1, new Solver().withSegments(stretch).segments().size(), path.toString());
      start = end;
    }
    assertEquals(path.getHops(), start);
  }

  private static int arc(Path path, int hop, Network now) {
    int forward = 2 * now.linkIndex(path.getLinks(hop));
    return now.nodeId(now.tail(forward)).equals(path.getNodes(hop)) ? forward : forward + 1;
  }

  private List<String> outOfBounds(int limit) {
    Network network = rig.conductor.state().network();
    TrafficClass limited = TrafficClass.builder().cost(Cost.METRIC).maxSegments(limit).build();
    return Auditor.audit(network, limited, List.of(network.nodeIndex("s")), 9)
        .getFindingsList()
        .stream()
        .flatMap(
            finding ->
                finding.getOutOfBoundsExamplesList().stream()
                    .map(route -> finding.getRisk().getLink() + ": " + route.getTo()))
        .toList();
  }

  private static String list(LookupResponse answer) {
    return list(answer.getPath());
  }

  private static String list(Path path) {
    return path.getSegmentsList().stream()
        .map(each -> each.getNode() + each.getLink() + " " + each.getLabel())
        .collect(Collectors.joining(", "));
  }

  private static Node.LabelBlock.Builder block(int first, int size) {
    return Node.LabelBlock.newBuilder().setFirst(first).setSize(size);
  }

  private static Node.Builder node(String id, int index) {
    return Node.newBuilder().setId(id).setSidIndex(index).addSrgb(block(1000 * index, 10));
  }

  private static Link.Builder shortCut() {
    return link("a", "t", 50).setIgpMetric(2);
  }

  private static Link.Builder link(String from, String to, int metric) {
    return Link.newBuilder()
        .setId(from + to)
        .setFrom(from)
        .setTo(to)
        .setMetric(metric)
        .setLabel(900 + metric);
  }
}
