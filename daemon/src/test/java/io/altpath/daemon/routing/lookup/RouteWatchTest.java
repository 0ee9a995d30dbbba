package io.altpath.daemon.routing.lookup;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.add;
import static io.altpath.daemon.linkstate.Batches.available;
import static io.altpath.daemon.linkstate.Batches.change;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.grid;
import static io.altpath.daemon.linkstate.Batches.network;
import static io.altpath.daemon.linkstate.Batches.removeNode;
import static io.altpath.daemon.linkstate.Batches.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.api.messages.WatchMessages;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.Node;
import io.altpath.v1.RouteChange;
import io.altpath.v1.Topology;
import io.altpath.v1.WatchRequest;
import io.altpath.v1.WatchResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RouteWatchTest {
  @Test
  void listsAllAndThenOnlyChanges() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    RouteWatch watch = watch(rig, WatchRequest.newBuilder());
    WatchResponse first = WatchMessages.next(watch, rig.solver, () -> false);
    assertTrue(first.getSynced());
    assertEquals(4, first.getChangesCount());
    rig.update(available("ct", 50));
    assertEquals(List.of(), pass(rig, watch));
    rig.update(available("at", 50));
    assertEquals(List.of("default t: sa at"), pass(rig, watch));
    rig.update(down("at"));
    assertEquals(List.of("default t: sb bt"), pass(rig, watch));
    rig.pass(100);
    assertEquals(List.of("default t: sb bt"), pass(rig, watch), "its position is now 0");
    assertEquals(List.of(), pass(rig, watch));
  }

  @Test
  void slowReaderSkipsToTheLatest() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    RouteWatch watch = watch(rig, WatchRequest.newBuilder().setTo("t"));
    assertEquals(List.of("default t: sa at"), pass(rig, watch));
    rig.update(down("at"), down("bt"));
    assertEquals(List.of("default t: sc ct"), pass(rig, watch));
  }

  @Test
  void reportsRoutesThatComeAndGo() {
    RoutingFixture rig =
        new RoutingFixture(network("st s t 1", "sa s a 1"), RoutingFixture.BY_METRIC);
    RouteWatch watch = watch(rig, WatchRequest.newBuilder());
    pass(rig, watch);
    rig.update(
        together(removeNode("a"), add("sb s b 1")).toBuilder()
            .addNodes(Node.newBuilder().setId("b"))
            .build());
    assertEquals(List.of("default a: gone", "default b: sb"), pass(rig, watch));
    rig.pass(100);
    assertEquals(List.of("default b: sb"), pass(rig, watch), "no longer computed");
    Topology none = Topology.getDefaultInstance();
    rig.tables.configure(
        Configuration.of(none, RoutingFixture.BY_METRIC + "[class.extra]").routing());
    rig.pass(0);
    assertEquals(List.of("extra t: st", "extra b: sb"), pass(rig, watch));
    rig.tables.configure(Configuration.of(none, RoutingFixture.BY_METRIC).routing());
    rig.pass(0);
    assertEquals(List.of("extra t: gone", "extra b: gone"), pass(rig, watch));
  }

  @Test
  void refusesASourceThatHasNoTables() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    var refusal =
        assertThrows(
            BadInputException.class, () -> watch(rig, WatchRequest.newBuilder().setFrom("a")));
    assertTrue(refusal.getMessage().contains("\"a\" is not a source"));
  }

  @Test
  void changesAddUpToWhatLookupsAnswerThoughUpdatesInterruptThePasses() {
    for (int seed = 0; seed < 8; seed++) {
      Random random = new Random(seed);
      Topology grid = grid(3, 3);
      RoutingFixture rig =
          new RoutingFixture(grid, "sources = ['n0', 'n4']\n[class.default]\nbandwidth_mbps = 30");
      RouteWatch watch = watch(rig, WatchRequest.newBuilder());
      Map<List<String>, LookupResponse> heard = new HashMap<>();
      for (int step = 0; step < 210; step++) {
        if (step < 200) {
          rig.update(RandomUpdates.next(random, grid, rig.conductor.state().network()));
          rig.pass(random.nextInt(30));
        }
        WatchResponse news =
            WatchMessages.next(watch, rig.solver, step < 200 ? () -> true : () -> false);
        for (RouteChange change : news == null ? List.<RouteChange>of() : news.getChangesList()) {
          heard.put(List.of(change.getFrom(), change.getTo()), change.getAnswer());
        }
      }
      assertEquals(16, heard.size());
      heard.forEach(
          (ends, answer) -> {
            LookupResponse now = rig.lookup(RoutingFixture.to(ends.get(1)).setFrom(ends.get(0)));
            assertEquals(now, answer.toBuilder().setGeneration(now.getGeneration()).build());
          });
    }
  }

  private static RouteWatch watch(RoutingFixture rig, WatchRequest.Builder request) {
    return new RouteWatch(
        WatchMessages.toQuery(request.build()), rig.lookups, rig.conductor, rig.tables);
  }

  private static List<String> pass(RoutingFixture rig, RouteWatch watch) {
    WatchResponse news = WatchMessages.next(watch, rig.solver, () -> false);
    assertFalse(watch.isInPass());
    return news == null
        ? List.of()
        : news.getChangesList().stream().map(RouteWatchTest::describe).toList();
  }

  private static String describe(RouteChange change) {
    String way = change.hasAnswer() ? RoutingFixture.way(change.getAnswer()) : "gone";
    return change.getClassName() + " " + change.getTo() + ": " + way;
  }
}
