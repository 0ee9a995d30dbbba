package io.altpath.daemon.routing.lookup;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.analysis.load.LinkLoads;
import io.altpath.daemon.analysis.load.OfferedTraffic;
import io.altpath.daemon.analysis.load.SingleFailureLoads;
import io.altpath.daemon.api.messages.ImpactMessages;
import io.altpath.daemon.api.messages.LookupMessages;
import io.altpath.daemon.files.traffic.DemandMatrix;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.impact.FailureSweep;
import io.altpath.daemon.routing.impact.ImpactAnalysis;
import io.altpath.daemon.routing.impact.ImpactQuery;
import io.altpath.daemon.routing.impact.LookupContext;
import io.altpath.daemon.routing.lookup.LookupQuery.Failures;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RoutingSettings;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.graph.Units;
import io.altpath.solver.Solver;
import io.altpath.v1.Demand;
import io.altpath.v1.ImpactResponse.Change;
import io.altpath.v1.Link;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.Path;
import io.altpath.v1.Topology;
import io.altpath.v1.TrafficMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the impact of random failures equal to the lookups that name them. */
class ImpactPropertiesTest {
  private static final String CLASSES =
      """
      [class.default]
      cost = "metric"
      [class.bounded]
      cost = "delay"
      max_delay_ms = 6
      bandwidth_mbps = 20
      paths = 1
      [class.unprotected]
      protect = "none"
      paths = 1
      [class.choosy]
      cost = "metric"
      acceptable_only = true
      [class.split]
      kind = "split"
      bandwidth_mbps = 120
      """;

  private final Random random = new Random(16);
  private int moved;
  private int lost;

  @Test
  void aDaemonAgreesWithItsLookupsHoweverOldItsTables() {
    for (int round = 0; round < 4; round++) {
      Topology topology = topology();
      RoutingFixture daemon = new RoutingFixture(topology, "sources = ['n0', 'n4']\n" + CLASSES);
      for (int step = 0; step < 8; step++) {
        for (int i = 0; i < 4; i++) {
          daemon.update(RandomUpdates.next(random, topology, daemon.conductor.state().network()));
        }
        if (random.nextBoolean()) {
          daemon.pass(random.nextInt(12_000));
        }
        Snapshot now = daemon.conductor.snapshot();
        List<Integer> sources = Stream.of("n0", "n4", "n8").map(now.state()::requireNode).toList();
        assertAgree(
            LookupContext.ofDaemon(now, daemon.tables.tableSet(), Solver::new), daemon, sources);
      }
    }
    assertTrue(moved > 100 && lost > 100, moved + " moved, " + lost + " lost");
  }

  @Test
  void aFileAgreesWithADaemonOfEverySource() {
    for (int round = 0; round < 10; round++) {
      RoutingFixture daemon = new RoutingFixture(topology(), "sources = '*'\n" + CLASSES);
      LinkState state = daemon.conductor.state();
      List<Integer> all = IntStream.range(0, state.network().nodes().size()).boxed().toList();
      assertAgree(LookupContext.offline(state), daemon, all);
    }
    assertTrue(moved > 100 && lost > 100, moved + " moved, " + lost + " lost");
  }

  @Test
  void theReportsLoadsAreThoseOfImpact() {
    for (String className : List.of("default", "bounded", "unprotected", "choosy")) {
      RoutingFixture daemon = new RoutingFixture(topology(), CLASSES);
      LinkState state = daemon.conductor.state();
      NamedClass namedClass = daemon.tables.tableSet().settings().requireClass(className);
      OfferedTraffic traffic = traffic(state, demands(state.network()));
      SingleFailureLoads all = FailureSweep.run(state, namedClass, traffic);
      for (Risk risk : risks(state.network())) {
        ImpactAnalysis one =
            new ImpactAnalysis(
                LookupContext.offline(state),
                new ImpactQuery(
                    List.of(risk), List.of(), List.of(namedClass), traffic, namedClass));
        LinkLoads after = new LinkLoads();
        after.add(all.before());
        after.add(all.changes().getOrDefault(risk, new LinkLoads()));
        assertEquals(byArc(one.loadsAfter(), state), byArc(after, state), className + " " + risk);
      }
    }
  }

  private void assertAgree(LookupContext context, RoutingFixture daemon, List<Integer> sources) {
    LinkState state = context.snapshot().state();
    Network network = state.network();
    List<Risk> risks = new ArrayList<>(risks(network));
    Collections.shuffle(risks, random);
    List<Risk> failed = risks.subList(0, 1 + random.nextInt(3));
    Failures named = named(failed, network);
    RoutingSettings settings = daemon.tables.tableSet().settings();
    List<NamedClass> classes = List.copyOf(settings.classes().values());
    NamedClass bounded = settings.requireClass("bounded");
    List<Demand> demands = demands(network);
    ImpactAnalysis analysis =
        new ImpactAnalysis(
            context, new ImpactQuery(failed, sources, classes, traffic(state, demands), bounded));
    List<Change> found = new ArrayList<>();
    ImpactMessages.changes(analysis).forEachRemaining(found::add);

    List<Change> expected = new ArrayList<>();
    for (NamedClass namedClass : classes) {
      for (int from : sources) {
        IntStream.range(0, network.nodes().size())
            .filter(to -> to != from)
            .mapToObj(
                to -> LookupQuery.of(network.nodeId(from), network.nodeId(to), namedClass.name()))
            .forEach(query -> change(daemon, query, named).ifPresent(expected::add));
      }
    }
    assertEquals(expected, found, named.toString());
    assertEquals(loads(daemon, demands, Failures.NONE), byArc(analysis.loadsBefore(), state));
    assertEquals(loads(daemon, demands, named), byArc(analysis.loadsAfter(), state));
    moved += (int) found.stream().filter(Change::hasAfter).count();
    lost += (int) found.stream().filter(each -> !each.hasAfter() && !each.getEndFailed()).count();
  }

  private static Optional<Change> change(RoutingFixture daemon, LookupQuery query, Failures named) {
    LookupResponse before = lookup(daemon, query);
    LookupResponse after = lookup(daemon, query.with(named));
    if (before.getPath().getLinksList().equals(after.getPath().getLinksList())
        && before.getSecondPath().getLinksList().equals(after.getSecondPath().getLinksList())) {
      return Optional.empty();
    }
    Change.Builder change =
        Change.newBuilder()
            .setFrom(query.from())
            .setTo(query.to())
            .setClassName(query.className())
            .setEndFailed(
                named.nodes().contains(query.from()) || named.nodes().contains(query.to()));
    ifPath(before.getPath(), change::setBefore);
    ifPath(before.getSecondPath(), change::setSecondBefore);
    ifPath(after.getPath(), change::setAfter);
    ifPath(after.getSecondPath(), change::setSecondAfter);
    return Optional.of(change.build());
  }

  private static void ifPath(Path path, Consumer<Path> set) {
    if (path.getHops() > 0) {
      set.accept(path);
    }
  }

  /** Returns the Mb/s by link and the node that it leaves, and what has no path under "". */
  private static Map<String, Double> loads(
      RoutingFixture daemon, List<Demand> demands, Failures named) {
    Map<String, Double> mbps = new TreeMap<>(Map.of("", 0.0));
    for (Demand demand : demands) {
      LookupQuery query = LookupQuery.of(demand.getFrom(), demand.getTo(), "bounded").with(named);
      Path path = lookup(daemon, query).getPath();
      if (path.getHops() == 0) {
        mbps.merge("", demand.getMbps(), Double::sum);
      }
      for (int i = 0; i < path.getHops(); i++) {
        mbps.merge(path.getLinks(i) + " " + path.getNodes(i), demand.getMbps(), Double::sum);
      }
    }
    return mbps;
  }

  private static Map<String, Double> byArc(LinkLoads loads, LinkState state) {
    Network network = state.network();
    Map<String, Double> mbps = new TreeMap<>(Map.of("", Units.mbps(loads.unroutedBps())));
    for (int arc : loads.arcs()) {
      mbps.put(
          network.linkId(Network.linkOf(arc)) + " " + network.nodeId(network.tail(arc)),
          Units.mbps(loads.bps(arc)));
    }
    return mbps;
  }

  private static LookupResponse lookup(RoutingFixture daemon, LookupQuery query) {
    return LookupMessages.toMessage(daemon.lookups.resolve(query, daemon.solver));
  }

  private static Failures named(List<Risk> failed, Network network) {
    Function<Risk.Kind, Stream<Integer>> of =
        kind -> failed.stream().filter(risk -> risk.kind() == kind).map(Risk::index);
    return new Failures(
        of.apply(Risk.Kind.LINK).map(network::linkId).toList(),
        of.apply(Risk.Kind.NODE).map(network::nodeId).toList(),
        of.apply(Risk.Kind.SRLG).toList());
  }

  private static List<Risk> risks(Network network) {
    Map<Risk.Kind, Integer> counts =
        Map.of(
            Risk.Kind.LINK, network.links().size(),
            Risk.Kind.NODE, network.nodes().size(),
            Risk.Kind.SRLG, 4);
    return Arrays.stream(Risk.Kind.values())
        .flatMap(kind -> IntStream.range(0, counts.get(kind)).mapToObj(i -> new Risk(kind, i)))
        .toList();
  }

  /** A grid of 3 by 3, with a leaf, some parallel links and SRLGs. */
  private Topology topology() {
    Topology.Builder topology =
        Batches.grid(3, 3).toBuilder().addLinks(Batches.link("leaf n8 n9 1"));
    for (int i = 0; i < 2; i++) {
      Link twin = topology.getLinks(random.nextInt(topology.getLinksCount()));
      topology.addLinks(twin.toBuilder().setId("twin" + i));
    }
    for (Link.Builder link : topology.getLinksBuilderList()) {
      link.setMetric(1 + random.nextInt(5))
          .setDelayMs(1 + random.nextInt(2))
          .setAvailableMbps(10 + random.nextInt(91));
      if (random.nextInt(3) == 0) {
        link.addSrlgs(random.nextInt(4));
      }
    }
    return topology.build();
  }

  private List<Demand> demands(Network network) {
    int nodes = network.nodes().size();
    List<Demand> demands = new ArrayList<>();
    for (int i = 0; i < 25; i++) {
      int from = random.nextInt(nodes);
      demands.add(
          Demand.newBuilder()
              .setFrom(network.nodeId(from))
              .setTo(network.nodeId((from + 1 + random.nextInt(nodes - 1)) % nodes))
              .setMbps(1 + random.nextInt(40))
              .build());
    }
    return demands;
  }

  private static OfferedTraffic traffic(LinkState state, List<Demand> demands) {
    TrafficMatrix matrix = TrafficMatrix.newBuilder().addAllDemands(demands).build();
    return new OfferedTraffic(
        DemandMatrix.of(matrix, new Warnings()), state.network(), state::requireId);
  }
}
