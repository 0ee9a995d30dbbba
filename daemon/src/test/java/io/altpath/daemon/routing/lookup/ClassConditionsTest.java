package io.altpath.daemon.routing.lookup;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.add;
import static io.altpath.daemon.linkstate.Batches.available;
import static io.altpath.daemon.linkstate.Batches.change;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.link;
import static io.altpath.daemon.linkstate.Batches.metric;
import static io.altpath.daemon.linkstate.Batches.network;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.qos.Cost;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** An answer meets every condition of its class in the present state, however old its table. */
class ClassConditionsTest {
  private static final String NO_SLACK = RoutingFixture.BY_METRIC + "hop_slack = 0\n";
  private static final Topology DETOUR = network("sa s a 1", "at a t 1", "st s t 9");
  private static final String CLASSES =
      """
      sources = "n0"
      [class.default]
      hop_slack = 0
      bandwidth_mbps = 40
      exclude_any = "red"
      [class.timely]
      cost = "metric"
      hop_slack = 1
      max_delay_ms = 6
      paths = 1
      protect = "none"
      [class.choosy]
      cost = "metric"
      acceptable_only = true
      thresholds.cost = [10, 25]
      thresholds.hops = [3, 5]
      avoid_srlgs = 7
      avoid_nodes = "n5"
      max_hops = 6
      [class.safe]
      kind = "split"
      cost = "metric"
      disjoint = "srlg"
      hop_slack = 2
      bandwidth_mbps = 90
      """;

  @Test
  void pairThatComesToShareAnSrlgLosesAPathUntilThereIsAnother() {
    RoutingFixture rig =
        new RoutingFixture(
            THREE_WAYS,
            "sources = 's'\n[class.default]\nkind = 'split'\ncost = 'metric'\ndisjoint = 'srlg'");
    rig.update(inSrlg("at a t 10", 7), inSrlg("bt b t 15", 7));
    assertEquals("sa at", RoutingFixture.way(rig.atOnce()));
    assertFalse(rig.atOnce().hasSecondPath());
    rig.pass(20);
    assertEquals(List.of("sc", "ct"), rig.atOnce().getSecondPath().getLinksList());
  }

  @Test
  void aNewLinkTightensTheHopSlackAtOnce() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, NO_SLACK);
    rig.update(add("st s t 99"));
    assertEquals("st", rig.way());
  }

  @Test
  void soDoesFreedBandwidthOrALowerDelay() {
    List<UpdateRequest> closing =
        List.of(available("st", 9), change("st", link -> link.setDelayMs(6)));
    List<UpdateRequest> opening =
        List.of(available("st", 10), change("st", link -> link.setDelayMs(5)));
    for (int i = 0; i < closing.size(); i++) {
      RoutingFixture rig =
          new RoutingFixture(DETOUR, NO_SLACK + "bandwidth_mbps = 10\nmax_delay_ms = 5");
      rig.update(closing.get(i));
      rig.pass(20);
      assertEquals("sa at", RoutingFixture.way(rig.atOnce()));
      rig.update(opening.get(i));
      assertEquals("st", rig.way());
      rig.pass(20);
      assertEquals("st", RoutingFixture.way(rig.atOnce()));
      assertFalse(rig.atOnce().getComputed());
    }
  }

  @Test
  void otherChangesNeedNoCountOfHops() {
    RoutingFixture rig = new RoutingFixture(THREE_WAYS, NO_SLACK + "bandwidth_mbps = 10");
    rig.update(available("sc", 9));
    assertEquals("sa at", RoutingFixture.way(rig.atOnce()));
    rig.update(available("sc", 10), metric("sb", 1));
    assertEquals("sa at", RoutingFixture.way(rig.atOnce()));
  }

  @Test
  void hopSlackDoesNotBindABackup() {
    RoutingFixture rig =
        new RoutingFixture(
            network("st s t 1", "sa s a 9", "at a t 9", "sb s b 1", "bc b c 1", "ct c t 1"),
            NO_SLACK);
    rig.update(down("st"));
    assertEquals("sb bc ct", RoutingFixture.way(rig.atOnce()));
  }

  @Test
  void pathThatBecomesUnacceptableIsDropped() {
    RoutingFixture rig =
        new RoutingFixture(
            THREE_WAYS,
            RoutingFixture.BY_METRIC + "acceptable_only = true\nthresholds.cost = [20, 30]");
    rig.update(metric("sa", 20));
    assertEquals("sa at", RoutingFixture.way(rig.atOnce()));
    rig.update(metric("sa", 21));
    assertEquals("sb bt", rig.way());
    rig.update(metric("sb", 16));
    assertEquals("unacceptable", rig.way());
  }

  @Test
  void aReloadedClassTakesOnlyTheOldRoutesThatMeetIt() {
    RoutingFixture rig = new RoutingFixture(DETOUR, RoutingFixture.BY_METRIC);
    List<String> ways = new ArrayList<>();
    rig.tables.onChange(() -> ways.add(rig.way()));
    rig.tables.configure(Configuration.of(DETOUR, NO_SLACK).routing());
    rig.pass(0);
    assertEquals(List.of("st", "st"), ways);
  }

  @Test
  void everyAnswerMeetsItsClassUnderRandomUpdates() {
    Map<String, Integer> seen = new TreeMap<>();
    for (int seed = 0; seed < 10; seed++) {
      Random random = new Random(seed);
      Topology grid =
          Batches.grid(3, 3).toBuilder()
              .addLinks(link("x n0 n4 9"))
              .addLinks(link("y n1 n8 9"))
              .addLinks(link("z n3 n7 9").toBuilder().addSrlgs(7))
              .build();
      RoutingFixture rig = new RoutingFixture(grid, CLASSES);
      Network first = rig.conductor.snapshot().settled();
      TrafficClass many = TrafficClass.builder().paths(12).build();
      int planned = first.nodeIndex("n8");
      rig.planned.addAll(
          rig.solver.route(first, many, first.nodeIndex("n0"), planned).paths().stream()
              .skip(8)
              .toList());
      for (int step = 0; step < 150; step++) {
        rig.update(RandomUpdates.nextOfAnyKind(random, grid, rig.conductor.state().network()));
        rig.pass(random.nextInt(8) == 0 ? random.nextInt(5000) : 0);
        for (String name : rig.lookups.settings().classes().keySet()) {
          for (int node = 1; node <= 9; node++) {
            String service = node == 9 ? "voice" : "";
            LookupQuery query =
                new LookupQuery(
                    "", "n" + Math.min(node, 8), name, LookupQuery.Failures.NONE, service);
            LookupResult atOnce = rig.lookups.fromTables(query);
            LookupResult answer = rig.lookups.resolve(query, rig.solver);
            String where = "seed " + seed + ", step " + step + ", " + query;
            if (atOnce != null) {
              assertEquals(answer.selected(), atOnce.selected(), where);
            }
            seen.merge(check(rig, query, answer, where), 1, Integer::sum);
          }
        }
      }
    }
    assertEquals(Set.of("backup", "listed", "none", "pair", "planned", "searched"), seen.keySet());
  }

  /** Checks an answer against every path that there is, and returns its kind. */
  private static String check(
      RoutingFixture rig, LookupQuery query, LookupResult answer, String where) {
    NamedClass named = answer.namedClass();
    TrafficClass bounds = named.eachPath();
    Network settled = rig.conductor.snapshot().settled();
    Network reported = rig.conductor.state().network();
    Path path = answer.path();
    if (path == null) {
      assertTrue(
          bounds.acceptableOnly() || allPaths(reported, bounds, query.to()).isEmpty(), where);
      return "none";
    }
    Path second = answer.secondPath();
    List<Path> paths = second == null ? List.of(path) : List.of(path, second);
    List<List<String>> links = paths.stream().map(Path::linkIds).toList();
    List<List<String>> within = allPaths(settled, bounds, query.to());
    if (!within.containsAll(links)) {
      assertTrue(within.isEmpty() || bounds.acceptableOnly(), where);
      within = allPaths(reported, bounds, query.to());
      assertTrue(within.containsAll(links), where);
    }
    if (named.split() == null && path.region() == null) {
      return "backup";
    }
    boolean computed = answer.selected().computed();
    if (second == null && named.split() != null && computed && !answer.isDegraded()) {
      // One path that carries all is found among the links that can.
      within = allPaths(reported, named.trafficClass(), query.to());
      List<List<String>> unheld = allPaths(settled, named.trafficClass(), query.to());
      within = unheld.containsAll(links) ? unheld : within;
    }
    int fewest = within.stream().mapToInt(List::size).min().orElseThrow();
    paths.forEach(each -> assertTrue(each.hops() <= fewest + bounds.hopSlack(), where));
    if (bounds.acceptableOnly()) {
      assertTrue(path.cost(Cost.METRIC) <= 25 && path.hops() <= 5, where);
    }
    if (second != null) {
      assertTrue(Collections.disjoint(path.risks(), second.risks()), where);
      return "pair";
    }
    boolean planned =
        !query.service().isEmpty() && answer.selected().position() < rig.planned.size();
    return computed ? "searched" : planned ? "planned" : "listed";
  }

  /** Lists the loopless paths from n0 within the absolute bounds, without the solver's help. */
  private static List<List<String>> allPaths(Network network, TrafficClass bounds, String to) {
    List<List<String>> found = new ArrayList<>();
    extend(network, bounds, to, List.of("n0"), List.of(), 0, found);
    return found;
  }

  private static void extend(
      Network network,
      TrafficClass bounds,
      String to,
      List<String> nodes,
      List<String> links,
      long delayNs,
      List<List<String>> found) {
    Node last = network.node(network.nodeIndex(nodes.get(nodes.size() - 1)));
    if (last.down()
        || bounds.avoidNodes().contains(last.id())
        || delayNs > bounds.maxDelayNs()
        || links.size() > bounds.maxHops()) {
      return;
    } else if (last.id().equals(to)) {
      found.add(links);
      return;
    } else if (last.overloaded() && !links.isEmpty()) {
      return;
    }
    for (Link link : network.links()) {
      boolean forward = link.from().equals(last.id());
      ArcState arc = forward ? link.forward() : link.to().equals(last.id()) ? link.reverse() : null;
      String next = forward ? link.to() : link.from();
      if (arc != null
          && !arc.down()
          && !nodes.contains(next)
          && arc.availableBps() >= bounds.bandwidthBps()
          && Collections.disjoint(arc.groups(), bounds.excludeAny())
          && Collections.disjoint(link.srlgs(), bounds.avoidSrlgs())) {
        extend(
            network,
            bounds,
            to,
            plus(nodes, next),
            plus(links, link.id()),
            delayNs + arc.delayNs(),
            found);
      }
    }
  }

  private static List<String> plus(List<String> list, String last) {
    List<String> longer = new ArrayList<>(list);
    longer.add(last);
    return longer;
  }

  private static UpdateRequest inSrlg(String link, int srlg) {
    return UpdateRequest.newBuilder().addLinks(link(link).toBuilder().addSrlgs(srlg)).build();
  }
}
