package io.altpath.solver;

import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.graph.Risk;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Small, awkward networks and classes, full of ties. */
public final class RandomCases {
  private final Random random;

  public RandomCases(long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
  }

  @SafeVarargs
  final <T> T oneOf(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Has parallel, one-way, uneven and failed links, SRLGs, admin groups and overloaded nodes. */
  Network network() {
    return network(6 + random.nextInt(5));
  }

  public Network network(int count) {
    List<Node> nodes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      nodes.add(new Node("n" + i, random.nextInt(14) == 0, random.nextInt(60) == 0));
    }
    boolean idle = random.nextInt(4) == 0;
    List<Link> links = new ArrayList<>();
    for (int i = 1, total = count + 4 + random.nextInt(Math.max(9, count)); i < total; i++) {
      int a = i < count ? i : random.nextInt(count);
      int b = i < count ? random.nextInt(i) : (a + 1 + random.nextInt(count - 1)) % count;
      links.add(link("l" + i, "n" + a, "n" + b, idle, i));
    }
    return Network.of(nodes, links);
  }

  /** A long, thin network: its links join nodes that are near in number, and nearly all work. */
  Network longNetwork() {
    int count = 22 + random.nextInt(10);
    List<Node> nodes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      nodes.add(new Node("n" + i, random.nextInt(60) == 0, false));
    }
    List<Link> links = new ArrayList<>();
    for (int i = 1; i < count + 8; i++) {
      int a = i < count ? i : 1 + random.nextInt(count - 1);
      int b = Math.max(0, a - (i < count ? oneOf(1, 1, 1, 2) : 1 + random.nextInt(9)));
      Link link = link("l" + i, "n" + a, "n" + b, false, i);
      while (i < count && !(works(link.forward()) && works(link.reverse()))) {
        link = link("l" + i, "n" + a, "n" + b, false, i);
      }
      links.add(link);
    }
    return Network.of(nodes, links);
  }

  /** A class whose bounds let paths across a {@link #longNetwork}. */
  TrafficClass longClass() {
    return trafficClass()
        .bandwidthBps(0)
        .maxDelayNs(oneOf(TrafficClass.ANY_DELAY, TrafficClass.ANY_DELAY, 30_000_000L))
        .maxHops(oneOf(TrafficClass.ANY_HOPS, TrafficClass.ANY_HOPS, 12))
        .paths(oneOf(1, 2, 3, 5))
        .avoidLinks(Set.of())
        .avoidNodes(Set.of())
        .avoidSrlgs(Set.of())
        .includeAny(List.of())
        .includeAll(List.of())
        .excludeAny(List.of())
        .build();
  }

  /** Makes one change of any kind, or now and then several. Node n0 is never removed. */
  Network change(Network network) {
    List<Node> nodes = new ArrayList<>(network.nodes());
    List<Link> links = new ArrayList<>(network.links());
    Link link = links.get(random.nextInt(links.size()));
    Node node = nodes.get(random.nextInt(nodes.size()));
    Network changed =
        switch (random.nextInt(12)) {
          case 0, 1 -> network.withLinks(List.of(link.withDown(true)));
          case 2, 3, 4 ->
              network.withLinks(
                  links.stream()
                      .filter(each -> each.forward().down() && random.nextBoolean())
                      .map(each -> each.withDown(false))
                      .toList());
          case 5, 6, 7 ->
              network.withLinks(List.of(link(link.id(), link.from(), link.to(), false, 1)));
          case 8 ->
              network.withNodes(
                  List.of(new Node(node.id(), random.nextInt(4) == 0, random.nextInt(8) == 0)));
          default -> reshaped(nodes, links, node, link);
        };
    return random.nextInt(5) == 0 ? change(changed) : changed;
  }

  public TrafficClass.Builder trafficClass() {
    Cost cost = oneOf(Cost.values());
    List<Objective> objectives = new ArrayList<>(List.of(Objective.values()));
    Collections.shuffle(objectives, random);
    double unit = cost == Cost.INVERSE_BANDWIDTH ? 0.005 : cost == Cost.LOAD ? 30 : 1;
    Map<Objective, Threshold> thresholds = new EnumMap<>(Objective.class);
    thresholds.put(Objective.DELAY, threshold(12, 1));
    if (random.nextBoolean()) {
      thresholds.put(Objective.COST, threshold(15, unit));
    }
    if (random.nextBoolean()) {
      thresholds.put(Objective.HOPS, threshold(4, 1));
    }
    return TrafficClass.builder()
        .cost(cost)
        .bandwidthBps(Units.bps(oneOf(0.0, 0.0, 1.5, 30.0)))
        .maxDelayNs(oneOf(TrafficClass.ANY_DELAY, TrafficClass.ANY_DELAY, 9_300_000L, 15_000_000L))
        .maxHops(oneOf(TrafficClass.ANY_HOPS, TrafficClass.ANY_HOPS, 3, 4))
        .hopSlack(oneOf(TrafficClass.ANY_HOPS, 0, 1, 2, 6))
        .paths(oneOf(1, 1, 2, 5, 20))
        .objectives(objectives.subList(0, oneOf(1, 2, 2, 3)))
        .thresholds(thresholds)
        .acceptableOnly(random.nextInt(8) == 0)
        .protect(oneOf(Set.of(Risk.Kind.values()), Set.of(oneOf(Risk.Kind.values()))))
        .avoidLinks(oneOf(Set.of(), Set.of(), Set.of("l3", "unknown")))
        .avoidNodes(random.nextInt(8) == 0 ? Set.of("n2") : Set.of())
        .avoidSrlgs(random.nextInt(8) == 0 ? Set.of(1) : Set.of())
        .includeAny(random.nextInt(8) == 0 ? List.of("red", "blue") : List.of())
        .includeAll(random.nextInt(8) == 0 ? List.of("blue") : List.of())
        .excludeAny(random.nextInt(8) == 0 ? List.of("red") : List.of());
  }

  /** Withdraws, adds, rewires or renames something, and shuffles the indices. */
  private Network reshaped(List<Node> nodes, List<Link> links, Node node, Link link) {
    String fresh = "x" + random.nextInt();
    int kind = random.nextInt(4);
    if (kind == 0 && !node.id().equals("n0")) {
      nodes.set(nodes.indexOf(node), new Node(fresh));
      links.replaceAll(
          old ->
              new Link(
                  old.id(),
                  old.from().equals(node.id()) ? fresh : old.from(),
                  old.to().equals(node.id()) ? fresh : old.to(),
                  old.forward(),
                  old.reverse(),
                  old.srlgs()));
    } else if (kind == 1 && links.size() > nodes.size()) {
      links.remove(link);
    } else if (!node.id().equals(link.to()) && links.size() < 2 * nodes.size() + 4) {
      String id = kind == 2 && links.remove(link) ? link.id() : fresh;
      links.add(link(id, link.to(), node.id(), false, 1));
    }
    Collections.shuffle(nodes, random);
    Collections.shuffle(links, random);
    return Network.of(nodes, links);
  }

  private Link link(String id, String from, String to, boolean idle, int srlg) {
    ArcState forward = state(idle);
    ArcState reverse = oneOf(forward, forward, forward, forward, forward, state(idle), null);
    List<Integer> srlgs =
        oneOf(List.of(), List.of(), List.of(random.nextInt(5)), List.of(-1, srlg));
    return new Link(id, from, to, forward, reverse, srlgs);
  }

  private static boolean works(ArcState state) {
    return state != null && !state.down() && state.availableBps() > 0 && state.delayNs() >= 0;
  }

  private Threshold threshold(int span, double unit) {
    int requested = random.nextInt(span);
    int acceptable = requested + random.nextInt(span);
    return new Threshold(
        Math.round(requested * unit * 1000) / 1000.0,
        Math.round(acceptable * unit * 1000) / 1000.0);
  }

  private ArcState state(boolean idle) {
    long available = Units.bps(idle ? 100 : oneOf(0, 10, 20, 25, 40, 50, 50, 60, 80, 100, 100));
    long delay = random.nextInt(40) == 0 ? ArcState.UNKNOWN_DELAY : 100_000L * random.nextInt(60);
    Set<String> groups = oneOf(Set.of("blue"), Set.of("blue"), Set.of("blue", "red"), Set.of());
    return new ArcState(
        Units.bps(100), available, delay, random.nextInt(7), groups, random.nextInt(30) == 0);
  }
}
