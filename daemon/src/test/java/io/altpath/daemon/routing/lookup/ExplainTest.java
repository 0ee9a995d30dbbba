package io.altpath.daemon.routing.lookup;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.altpath.daemon.api.operations.ExplainCalls;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.commands.DrainChange;
import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.graph.Network;
import io.altpath.route.Path;
import io.altpath.v1.ExplainRequest;
import io.altpath.v1.ExplainResponse;
import io.altpath.v1.ExplainResponse.Alternative;
import io.altpath.v1.Topology;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExplainTest {
  @Test
  void namesTheLinkTheBoundAndTheMargin() {
    RoutingFixture rig =
        new RoutingFixture(
            THREE_WAYS, RoutingFixture.BY_METRIC + "bandwidth_mbps = 40\nmax_delay_ms = 3");
    rig.update(Batches.available("sa", 25), Batches.change("at", change -> change.setDelayMs(2.5)));
    assertEquals(
        List.of(
            "link sa has 25 Mb/s available, 15 Mb/s short of 40 Mb/s",
            "its delay of 3.5 ms is 0.5 ms over the bound of 3 ms"),
        reasons(explain(rig, "t").getAlternatives(0)));
  }

  @Test
  void namesAHoldDownWithItsTimeLeftAndADrainWithItsReason() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    rig.update(Batches.down("sa"), Batches.up("sa"));
    rig.conductor.submit(
        new DrainChange(
            List.of(),
            List.of(new Drain(ElementId.node("a"), "new card", "", Instant.EPOCH, null))));
    rig.pass(500);
    assertEquals(
        List.of("node a is drained: new card", "link sa is back, but held down for another 1.5 s"),
        reasons(explain(rig, "t").getAlternatives(0)));
  }

  @Test
  void tellsHysteresisFromATableThatAwaitsItsPeriod() {
    RoutingFixture rig =
        new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC + "thresholds.cost = [50, 60]");
    rig.update(Batches.metric("sb", 4));
    rig.pass(10_000);
    assertEquals("hysteresis", explain(rig, "t").getReason().getKind());
    rig.update(Batches.metric("sb", 1));
    assertEquals("outdated", explain(rig, "t").getReason().getKind());
    rig.pass(10_000);
    assertEquals("rank", explain(rig, "t").getReason().getKind());
  }

  @Test
  void refusesLinksThatMakeNoPath() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, RoutingFixture.BY_METRIC);
    assertEquals(
        "path: link \"bt\" does not leave \"a\"",
        assertThrows(BadInputException.class, () -> explain(rig, "t", "sa", "bt")).getMessage());
    assertEquals(
        "path: it ends at \"a\", not at \"t\"",
        assertThrows(BadInputException.class, () -> explain(rig, "t", "sa")).getMessage());
  }

  /** Every loopless path is named in turn, and held against the solver's whole ranking. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "cost = 'metric'\nbandwidth_mbps = 30\nhop_slack = 1",
        "cost = 'delay'\nmax_delay_ms = 6\nmax_hops = 5",
        "avoid_links = ['l3']"
      })
  void isTrueToTheRankingUnderRandomUpdates(String keys) {
    Topology grid = Batches.grid(3, 3);
    RoutingFixture rig =
        new RoutingFixture(
            grid, "sources = 'n0'\n[stability]\nhysteresis = 0\n[class.default]\n" + keys);
    var wanted =
        rig.lookups.settings().requireClass("").trafficClass().toBuilder().paths(256).build();
    Random random = new Random(keys.length());
    int ranked = 0;
    for (int step = 0; step < 60; step++) {
      rig.update(RandomUpdates.next(random, grid, rig.conductor.state().network()));
      rig.pass(10_000);
      Network settled = rig.conductor.snapshot().settled();
      int to = 1 + random.nextInt(8);
      String name = settled.nodeId(to);
      ExplainResponse plain = explain(rig, name);
      assertEquals(
          rig.lookup(RoutingFixture.to(name)).getPath().getLinksList(),
          plain.getPath().getLinksList());
      List<Path> ranking = rig.solver.route(settled, wanted, 0, to).paths();
      List<List<String>> feasible = Lists.transform(ranking, Path::linkIds);
      for (List<String> links : allPaths(settled, List.of(0), List.of(), to)) {
        Alternative named = explain(rig, name, links.toArray(String[]::new)).getAlternatives(0);
        int index = feasible.indexOf(links);
        assertEquals(index >= 0, named.getRank() > 0, named::toString);
        assertEquals(
            links.equals(plain.getPath().getLinksList()),
            named.getReasonsCount() == 0,
            named::toString);
        if (index >= 0) {
          Path tie = ranking.get(named.getRank() - 1);
          assertTrue(
              named.getRank() <= index + 1
                  && tie.hops() == links.size()
                  && tie.cost(wanted.cost()) == named.getPath().getCost(),
              () -> named + " " + ranking + plain);
          ranked++;
        }
      }
    }
    assertTrue(ranked > 50);
  }

  private static List<List<String>> allPaths(
      Network network, List<Integer> nodes, List<String> links, int to) {
    int at = Iterables.getLast(nodes);
    if (at == to) {
      return List.of(links);
    }
    List<List<String>> all = new ArrayList<>();
    for (int arc : LeavingArcs.in(network).of(at)) {
      if (!nodes.contains(network.head(arc))) {
        all.addAll(
            allPaths(
                network,
                append(nodes, network.head(arc)),
                append(links, network.linkId(Network.linkOf(arc))),
                to));
      }
    }
    return all;
  }

  private static <T> List<T> append(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }

  private static List<String> reasons(Alternative alternative) {
    return alternative.getReasonsList().stream().map(ExplainResponse.Reason::getMessage).toList();
  }

  private static ExplainResponse explain(RoutingFixture rig, String to, String... links) {
    return new ExplainCalls(rig.conductor, rig.tables, rig.lookups)
        .answer(
            ExplainRequest.newBuilder().setTo(to).addAllPath(List.of(links)).build(), rig.solver);
  }
}
