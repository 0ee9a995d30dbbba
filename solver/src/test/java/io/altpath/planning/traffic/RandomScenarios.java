package io.altpath.planning.traffic;

import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.qos.TrafficClass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded sparse networks with their traffic, and their paths by exhaustive search. */
public final class RandomScenarios {
  private static final long MAX_DELAY_NS = 14;

  private static final List<Service> SERVICES =
      List.of(
          new Service("voice", 1, 1, 60, 4, MAX_DELAY_NS, true, false),
          new Service("video", 4, 7, 300, 3, TrafficClass.ANY_DELAY, false, false),
          new Service("data", 2, 2, 120, 5, TrafficClass.ANY_DELAY, false, true));

  private RandomScenarios() {}

  /**
   * Returns a ring with chords, of which some are parallel, with three services. Some delays are
   * unknown, and node 0 is overloaded for odd seeds. Each demand has a path within its bounds.
   */
  public static SampleScenario threeServices(long seed, double load) {
    SplittableRandom random = new SplittableRandom(seed);
    Network network =
        ringWithChords(7, 5, random).withNodes(List.of(new Node("0", seed % 2 == 1, false)));
    List<Demand> demands = new ArrayList<>();
    Traffic traffic = new Traffic(1, seed % 3 == 0, SERVICES, demands);
    for (Demand demand : allPairs(7, SERVICES.size(), load, random)) {
      if (random.nextInt(3) == 0
          && !paths(network, SERVICES.get(demand.service()), demand).isEmpty()) {
        demands.add(demand);
      }
    }
    return new SampleScenario(network, traffic.withDemands(demands));
  }

  /** Returns a ring with chords, and one service with no bounds between all nodes. */
  public static SampleScenario oneService(int nodes, long seed, double load) {
    SplittableRandom random = new SplittableRandom(seed);
    Service service = new Service("any", 1, 1, 60, nodes, TrafficClass.ANY_DELAY, false, false);
    return new SampleScenario(
        ringWithChords(nodes, nodes, random),
        new Traffic(1, false, List.of(service), allPairs(nodes, 1, load, random)));
  }

  /** Lists every loopless path within a service's bounds. */
  public static List<int[]> paths(Network network, Service service, Demand demand) {
    List<int[]> found = new ArrayList<>();
    extend(network, service, demand, new int[0], 0, found);
    return found;
  }

  private static void extend(
      Network network,
      Service service,
      Demand demand,
      int[] path,
      long delayNs,
      List<int[]> found) {
    int node = path.length == 0 ? demand.source() : network.head(path[path.length - 1]);
    if (node == demand.destination()) {
      found.add(path);
      return;
    }
    if (path.length == service.maxHops() || (path.length > 0 && network.node(node).overloaded())) {
      return;
    }
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      int next = network.head(arc);
      long arcNs = network.state(arc).delayNs();
      boolean inTime =
          !service.boundsDelay()
              || (arcNs != ArcState.UNKNOWN_DELAY && delayNs + arcNs <= service.maxDelayNs());
      if (network.tail(arc) == node
          && inTime
          && Arrays.stream(path).noneMatch(a -> network.tail(a) == next)) {
        int[] longer = Arrays.copyOf(path, path.length + 1);
        longer[path.length] = arc;
        extend(network, service, demand, longer, delayNs + arcNs, found);
      }
    }
  }

  private static Network ringWithChords(int nodes, int chords, SplittableRandom random) {
    List<Link> links = new ArrayList<>();
    for (int i = 0; i < nodes + chords; i++) {
      int from = i % nodes;
      int to = (from + (i < nodes ? 1 : random.nextInt(1, nodes))) % nodes;
      int channels = random.nextInt(40, 200);
      links.add(
          new Link(
              "l" + i,
              "" + from,
              "" + to,
              new ArcState(channels, channels, random.nextInt(-1, 12), 1)));
    }
    return Network.of(IntStream.range(0, nodes).mapToObj(i -> new Node("" + i)).toList(), links);
  }

  private static List<Demand> allPairs(
      int nodes, int services, double load, SplittableRandom random) {
    List<Demand> demands = new ArrayList<>();
    for (int from = 0; from < nodes; from++) {
      for (int to = 0; to < nodes; to++) {
        for (int s = 0; from != to && s < services; s++) {
          demands.add(new Demand(from, to, s, load * random.nextDouble(0.1, 2)));
        }
      }
    }
    return demands;
  }
}
