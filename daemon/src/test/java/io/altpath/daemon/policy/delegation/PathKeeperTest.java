package io.altpath.daemon.policy.delegation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Journal;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Receipt;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.holddown.HoldDownSettings;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.reservations.Booked;
import io.altpath.daemon.output.pcep.PceNetwork;
import io.altpath.daemon.policy.delegation.DelegatedPath.Need;
import io.altpath.daemon.policy.delegation.search.LabeledPath;
import io.altpath.daemon.policy.delegation.search.PathConstraints;
import io.altpath.daemon.policy.delegation.search.PathMetric;
import io.altpath.daemon.policy.delegation.search.PathSearcher;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.v1.Link;
import io.altpath.v1.NodeChange;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Runs a keeper with no threads, on a clock of the test's own. */
class PathKeeperTest {
  private static final int NODES = 7;
  private static final int LINKS = 13;

  private final MemoryAccount memory = new MemoryAccount(1 << 20);
  private final PathSearcher searcher = new PathSearcher(() -> false);
  private long nowNs;
  private double hysteresis;
  private final Queue<Runnable> answers = new ArrayDeque<>();
  private Conductor conductor;
  private PathBooker booker;
  private PathKeeper keeper;

  @Test
  void badNewsActsAtOnceAndGoodNewsWaits() {
    hysteresis = 0.1;
    start(PceNetwork.LABELED, HoldDownSettings.DEFAULT);
    DelegatedPath path = open(1, 4, plain());
    open(1, 3, plain());
    settle();

    change(Batches.down("24"));
    assertEquals(List.of("13", "34"), path.inUse().links());
    settle();
    change(Batches.up("24"));
    settle();
    assertEquals(List.of("13", "34"), path.inUse().links());

    nowNs += HoldDownSettings.DEFAULT.first().toNanos();
    change(UpdateRequest.getDefaultInstance());
    settle();
    assertEquals(List.of("12", "24"), path.inUse().links());

    change(Batches.metric("24", 23));
    settle();
    assertEquals(List.of("12", "24"), path.inUse().links(), "33 is within a tenth of 30");
    change(Batches.metric("24", 24));
    settle();
    assertEquals(List.of("13", "34"), path.inUse().links());
  }

  @Test
  void aPreviewEndsWithItsCall() {
    start(PceNetwork.LABELED, HoldDownSettings.DEFAULT);
    open(1, 4, plain());
    settle();
    Snapshot now = conductor.snapshot();
    assertEquals(List.of(), DelegationImpact.of(keeper.standings(), now, now, () -> false));
    assertThrows(
        CancellationException.class,
        () -> DelegationImpact.of(keeper.standings(), now, now, () -> true));
  }

  @Test
  void aHeldDownLinkIsTheLastResort() {
    start(PceNetwork.LABELED, HoldDownSettings.DEFAULT);
    DelegatedPath path = open(1, 4, plain());
    change(Batches.together(Batches.down("24"), Batches.down("34")));
    settle();
    assertNull(path.inUse());
    change(Batches.up("34"));
    settle();
    assertEquals(List.of("13", "34"), path.inUse().links());
  }

  @Test
  void aChangeThatCannotMatterTakesNoSearch() {
    start(PceNetwork.LABELED, HoldDownSettings.DEFAULT);
    open(1, 4, plain());
    assertEquals(1, settle());
    change(
        Batches.together(
            Batches.available("12", 5), Batches.change("34", link -> link.setDelayMs(0.1))));
    change(Batches.available("12", 50));
    change(Batches.metric("23", 11));
    assertEquals(0, settle());
    change(Batches.add("far 10.255.0.1 10.255.0.4 31"));
    assertEquals(0, settle());
    change(Batches.metric("23", 1));
    assertEquals(1, settle());
  }

  @Test
  void pathsOfOneHeadEndShareASearchButEachGetsItsOwnBandwidth() {
    start(PceNetwork.LABELED, HoldDownSettings.DEFAULT);
    List<DelegatedPath> paths =
        Stream.of(1, 200, 2000)
            .map(
                mbps ->
                    open(
                        1,
                        4,
                        new PathConstraints(
                            PathMetric.TE,
                            Map.of(),
                            mbps * 1_000_000L,
                            8,
                            List.of(),
                            List.of(),
                            List.of())))
            .toList();
    assertEquals(1, settle());
    assertEquals(List.of("12", "24"), paths.get(0).inUse().links());
    assertEquals(List.of("13", "34"), paths.get(1).inUse().links());
    assertTrue(paths.get(2).ready().reason().contains("2000 Mb/s"), paths.get(2).ready().reason());
  }

  @Test
  void agreesWithEnumerationThroughRandomChanges() {
    int failovers = 0;
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      Topology topology = randomNetwork(random);
      start(topology, new HoldDownSettings(Duration.ZERO, Duration.ZERO));
      List<DelegatedPath> paths = new ArrayList<>();
      for (int i = 0; i < 12; i++) {
        paths.add(open(1 + i % 2, 3 + random.nextInt(NODES - 2), randomConstraints(random)));
      }
      for (int step = 0; step < 25; step++) {
        settle();
        for (DelegatedPath path : paths) {
          Map<List<String>, Long> costs = feasible(path);
          for (LabeledPath list :
              Iterables.concat(path.ready().paths(), Stream.ofNullable(path.inUse()).toList())) {
            assertEquals(1, list.segments().get(0).end(), "no two routers here have one SRGB");
            assertEquals(
                Set.of(list.links()),
                ways(path.ready().headEnd(), list.labels().asList()),
                "seed " + seed + ", step " + step);
          }
          assertEquals(
              costs.values().stream().min(Long::compare),
              Optional.ofNullable(path.inUse())
                  .map(inUse -> costs.getOrDefault(inUse.links(), -1L)),
              "seed " + seed + ", step " + step + ", " + path.wanted.constraints);
        }
        Link link = topology.getLinks(random.nextInt(LINKS));
        if (conductor.state().network().linkIndex(link.getId()) == Network.ABSENT) {
          change(UpdateRequest.newBuilder().addLinks(link).build());
        } else if (random.nextInt(3) == 0) {
          failovers += fail(link.getId(), random.nextBoolean(), paths);
        } else {
          change(randomChange(link, random));
        }
      }
      paths.forEach(keeper::close);
      assertEquals(0, memory.usedBytes(MemoryUse.DELEGATIONS));
    }
    assertTrue(failovers > 100, failovers + " failovers");
  }

  @Test
  void booksExactlyThePathsInUseAndLeavesNoneWithoutThatCouldFit() {
    int lacking = 0;
    for (int seed = 0; seed < 15; seed++) {
      Random random = new Random(seed);
      Topology topology = randomNetwork(random);
      start(topology, new HoldDownSettings(Duration.ZERO, Duration.ZERO));
      List<DelegatedPath> paths = new ArrayList<>();
      for (int step = 0; step < 40; step++) {
        Link link = topology.getLinks(random.nextInt(LINKS));
        if (paths.size() < 10) {
          PathConstraints wanted =
              new PathConstraints(
                  PathMetric.TE,
                  Map.of(),
                  (2 + random.nextInt(2)) * 20_000_000L,
                  NODES,
                  List.of(),
                  List.of(),
                  List.of());
          for (int i = 0; i < 3; i++) {
            paths.add(
                open(
                    1 + step % 2, 3 + random.nextInt(NODES - 2), wanted, "pcep:" + step + "." + i));
          }
        } else if (conductor.state().network().linkIndex(link.getId()) == Network.ABSENT) {
          change(UpdateRequest.newBuilder().addLinks(link).build());
        } else {
          switch (random.nextInt(5)) {
            case 0 -> change(Batches.remove(link.getId()));
            case 1 -> change(Batches.down(link.getId()));
            case 2 ->
                change(
                    Batches.change(
                        link.getId(), each -> each.setCapacityMbps(50 + 50 * random.nextInt(3))));
            case 3 -> change(randomChange(link, random));
            default -> {
              DelegatedPath ended = paths.remove(random.nextInt(paths.size()));
              keeper.close(ended);
              booker.release(ended.bookingId);
              exchange();
            }
          }
        }
        for (int round = 0; confirm(paths) + settle() > 0; round++) {
          assertTrue(round < 20, "the paths go on moving");
        }
        assertBookedAsUsed(paths, "seed " + seed + ", step " + step);
        lacking += (int) paths.stream().filter(path -> path.inUse() == null).count();
      }
      paths.forEach(keeper::close);
    }
    assertTrue(lacking > 300, lacking + " lacked room");
  }

  /** Has the head ends confirm their moves, and returns how many there were. */
  private int confirm(List<DelegatedPath> paths) {
    List<DelegatedPath> moved = paths.stream().filter(path -> !path.installed).toList();
    for (DelegatedPath path : moved) {
      path.installed = true;
      booker.confirm(path);
    }
    exchange();
    return (int) moved.stream().filter(path -> path.inUse() != null).count();
  }

  private void assertBookedAsUsed(List<DelegatedPath> paths, String where) {
    Network network = conductor.state().network();
    long[] usedBps = new long[2 * network.links().size()];
    for (DelegatedPath path : paths) {
      if (path.inUse() == null) {
        assertEquals(Map.of(), feasible(path), where);
      } else {
        for (int arc : path.ready().in(network, path.inUse()).arcs()) {
          usedBps[arc] += path.wanted.constraints.bandwidthBps();
          assertTrue(
              usedBps[arc] <= network.state(arc).capacityBps() && !network.state(arc).down(),
              where);
        }
      }
    }
    for (int link = 0; link < network.links().size(); link++) {
      assertEquals(
          new Booked(usedBps[2 * link], usedBps[2 * link + 1]),
          conductor.state().layers().links().get(link).booked(),
          where);
    }
  }

  /** With no search, every path that can avoid the link does. Returns how many have moved. */
  private int fail(String link, boolean remove, List<DelegatedPath> paths) {
    List<DelegatedPath> carried =
        paths.stream()
            .filter(path -> path.inUse() != null && path.inUse().links().contains(link))
            .toList();
    change(remove ? Batches.remove(link) : Batches.down(link));
    int moved = 0;
    for (DelegatedPath path : carried) {
      Map<List<String>, Long> costs = feasible(path);
      if (!costs.isEmpty()) {
        assertTrue(costs.containsKey(path.inUse().links()));
        moved++;
      }
    }
    return moved;
  }

  /**
   * Lists every way that packets with some labels may take. Router N reads N000 + M as the way to
   * M.
   */
  private Set<List<String>> ways(String from, List<Integer> labels) {
    if (labels.isEmpty()) {
      return Set.of(List.of());
    }
    Network network = conductor.state().network();
    SegmentView view = network.segmentView();
    int label = labels.get(0);
    int target = network.nodeIndex("10.255.0." + label % 1000);
    if (label >= 1000) {
      assertEquals(from, "10.255.0." + label / 1000);
    }
    Set<List<String>> ways = new HashSet<>();
    for (int arc = 0; arc < view.edges(); arc++) {
      int head = view.head(arc);
      boolean arrives = label < 1000 || head == target;
      boolean taken =
          view.tail(arc) == network.nodeIndex(from)
              && (label < 1000
                  ? conductor.state().link(arc / 2).direction(arc).label().getAsInt() == label
                  : view.metric(arc) >= 0
                      && (arrives || !view.isOverloaded(head))
                      && view.metric(arc) + igpDistance(view, head, target)
                          == igpDistance(view, view.tail(arc), target));
      if (taken) {
        List<Integer> rest = new ArrayList<>(labels.subList(1, labels.size()));
        if (!arrives) {
          rest.add(0, 1000 * (head + 1) + target + 1);
        }
        for (List<String> onward : ways(network.nodeId(head), rest)) {
          ways.add(
              ImmutableList.<String>builder().add(network.linkId(arc / 2)).addAll(onward).build());
        }
      }
    }
    return ways;
  }

  /** By Bellman and Ford. */
  private static long igpDistance(SegmentView view, int from, int to) {
    long[] costs = new long[NODES];
    Arrays.setAll(costs, node -> node == from ? 0 : 1000);
    for (int step = 0; step < NODES * view.edges(); step++) {
      int edge = step % view.edges();
      if (view.metric(edge) >= 0
          && (view.tail(edge) == from || !view.isOverloaded(view.tail(edge)))) {
        costs[view.head(edge)] =
            Math.min(costs[view.head(edge)], costs[view.tail(edge)] + view.metric(edge));
      }
    }
    return costs[to];
  }

  private Map<List<String>, Long> feasible(DelegatedPath path) {
    Map<List<String>, Long> costs = new HashMap<>();
    walk(path, List.of(path.source.getHostAddress()), List.of(), new long[4], costs);
    return costs;
  }

  /** Its sums are in the order of {@link PathMetric}. */
  private void walk(
      DelegatedPath path,
      List<String> nodes,
      List<String> links,
      long[] sums,
      Map<List<String>, Long> costs) {
    PathConstraints wanted = path.wanted.constraints;
    LinkState state = conductor.state();
    String at = Iterables.getLast(nodes);
    if (wanted.bounds().entrySet().stream()
        .anyMatch(bound -> sums[bound.getKey().ordinal()] > bound.getValue())) {
      return;
    } else if (at.equals(path.destination.getHostAddress())) {
      costs.put(links, sums[wanted.objective().ordinal()]);
      return;
    } else if (!links.isEmpty() && state.node(state.findNode(at)).overloaded()) {
      return;
    }
    for (LinkRecord link : state.topology().links()) {
      LinkDirection out = link.leaving(at);
      String next = link.from().equals(at) ? link.to() : link.from();
      if (out != null
          && !out.down()
          && !nodes.contains(next)
          && out.availableMbps() * 1e6 >= wanted.bandwidthBps()) {
        long delayNs = Math.round(out.delayMs().orElseThrow() * 1e6);
        long[] longer = {
          sums[0] + out.forwardingMetric(), sums[1] + out.metric(), sums[2] + 1, sums[3] + delayNs
        };
        walk(path, plus(nodes, next), plus(links, link.id()), longer, costs);
      }
    }
  }

  private static List<String> plus(List<String> items, String item) {
    return ImmutableList.<String>builder().addAll(items).add(item).build();
  }

  private static Topology randomNetwork(Random random) {
    Topology.Builder topology = Topology.newBuilder();
    for (int node = 1; node <= NODES; node++) {
      topology
          .addNodesBuilder()
          .setId("10.255.0." + node)
          .setSidIndex(node)
          .addSrgbBuilder()
          .setFirst(1000 * node)
          .setSize(100);
    }
    for (int i = 0; i < LINKS; i++) {
      int from = i % NODES;
      int to = (from + 1 + (i < NODES ? 0 : random.nextInt(NODES - 1))) % NODES;
      topology
          .addLinksBuilder()
          .setId("l" + i)
          .setFrom("10.255.0." + (from + 1))
          .setTo("10.255.0." + (to + 1))
          .setMetric(1 + random.nextInt(9))
          .setIgpMetric(1 + random.nextInt(5))
          .setDelayMs(1 + random.nextInt(9))
          .setCapacityMbps(100)
          .setLabel(100 + i)
          .getReverseBuilder()
          .setLabel(200 + i);
    }
    return topology.build();
  }

  private static PathConstraints randomConstraints(Random random) {
    Map<PathMetric, Long> bounds = new EnumMap<>(PathMetric.class);
    PathMetric bounded = PathMetric.values()[random.nextInt(4)];
    bounds.put(bounded, (5L + random.nextInt(20)) * (bounded == PathMetric.DELAY ? 1_000_000 : 1));
    if (random.nextBoolean()) {
      bounds.put(PathMetric.HOPS, 2L + random.nextInt(3));
    }
    return new PathConstraints(
        PathMetric.values()[random.nextInt(4)],
        bounds,
        random.nextInt(3) * 30_000_000L,
        NODES,
        List.of(),
        List.of(),
        List.of());
  }

  private static UpdateRequest randomChange(Link link, Random random) {
    String id = link.getId();
    return switch (random.nextInt(6)) {
      case 0 -> Batches.up(id);
      case 1 ->
          Batches.change(
              id, change -> change.setFrom(link.getTo()).setMetric(1 + random.nextInt(9)));
      case 2 -> Batches.change(id, change -> change.setDelayMs(1 + random.nextInt(9)));
      case 3 -> Batches.available(id, random.nextInt(100));
      case 4 ->
          UpdateRequest.newBuilder()
              .addLinks(
                  link.toBuilder()
                      .setIgpMetric(1 + random.nextInt(5))
                      .setLabel(300 + 20 * random.nextInt(3) + link.getLabel() % 100))
              .build();
      default ->
          UpdateRequest.newBuilder()
              .addNodeChanges(
                  NodeChange.newBuilder().setId(link.getTo()).setOverloaded(random.nextInt(3) == 0))
              .build();
    };
  }

  private static PathConstraints plain() {
    return new PathConstraints(PathMetric.TE, Map.of(), 0, 8, List.of(), List.of(), List.of());
  }

  private void start(Topology topology, HoldDownSettings holdDown) {
    conductor = new Conductor(Batches.state(topology), Journal.NONE, () -> nowNs);
    conductor.configure(holdDown);
    booker = new PathBooker(PceNetwork.addLedger(conductor), answers::add, answers::add);
    conductor.work();
    keeper =
        new PathKeeper(
            conductor.snapshot(), booker, memory.open(MemoryUse.DELEGATIONS), () -> hysteresis);
  }

  private DelegatedPath open(int from, int to, PathConstraints constraints) {
    return open(from, to, constraints, "");
  }

  private DelegatedPath open(int from, int to, PathConstraints constraints, String bookingId) {
    return keeper.open(
        Delegation.ofRequest(
            IpAddresses.parse("10.255.0." + from),
            IpAddresses.parse("10.255.0." + to),
            constraints,
            bookingId),
        cause -> {});
  }

  private void change(UpdateRequest batch) {
    CompletableFuture<Receipt> receipt = Batches.submit(conductor, batch);
    conductor.work();
    receipt.join();
    exchange();
  }

  /** Runs the conductor and the keeper in turns, until neither has more for the other. */
  private void exchange() {
    for (int turn = 0; turn < 1000; turn++) {
      keeper.update(conductor.snapshot());
      conductor.work();
      keeper.update(conductor.snapshot());
      if (answers.isEmpty()) {
        return;
      }
      while (!answers.isEmpty()) {
        answers.remove().run();
      }
    }
    throw new AssertionError("the keeper goes on asking");
  }

  /** Reviews the paths, and returns how many searches they then needed. */
  private int settle() {
    int searches = 0;
    for (int round = 0; round < 2; round++) {
      for (SearchJobs.Job job = next(); job != null; job = next()) {
        job.run(searcher).run();
        exchange();
        searches++;
      }
      if (keeper.isReadyForReview()) {
        keeper.review().run(searcher).run();
      }
    }
    return searches;
  }

  private SearchJobs.Job next() {
    return Stream.of(Need.values())
        .map(keeper::nextSearch)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }
}
