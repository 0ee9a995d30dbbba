package io.altpath.solver;

import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Every loopless path from a source, by plain enumeration. */
final class BruteForce {
  record Point(long cost, int hops) {}

  private final Network network;
  private final TrafficClass rules;
  private final List<List<Path>> byTarget = new ArrayList<>();

  BruteForce(Network network, TrafficClass rules, int source) {
    this.network = network;
    this.rules = rules;
    network.nodes().forEach(node -> byTarget.add(new ArrayList<>()));
    extend(source, new int[network.nodes().size()], 0, 1 << source);
  }

  /** Returns the non-dominated points, cheapest first. */
  static List<Point> front(Stream<Point> points) {
    List<Point> front = new ArrayList<>();
    for (Point point :
        points.sorted(Comparator.comparingLong(Point::cost).thenComparing(Point::hops)).toList()) {
      if (front.isEmpty() || point.hops() < front.get(front.size() - 1).hops()) {
        front.add(point);
      }
    }
    return front;
  }

  IntStream reached() {
    return IntStream.range(0, byTarget.size()).filter(node -> !byTarget.get(node).isEmpty());
  }

  /** Returns the paths within the absolute bounds. */
  List<Path> bounded(int target) {
    return byTarget.get(target);
  }

  /** Returns those of them that are within the hop slack too. */
  List<Path> feasible(int target) {
    int fewest = bounded(target).stream().mapToInt(Path::hops).min().orElse(0);
    return bounded(target).stream().filter(p -> p.hops() - fewest <= rules.hopSlack()).toList();
  }

  Point point(Path path) {
    return new Point(path.costUnits(rules.cost()), path.hops());
  }

  private void extend(int node, int[] arcs, int hops, int visited) {
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      int head = network.head(arc);
      if (network.tail(arc) == node && (visited >> head & 1) == 0 && rules.admits(network, arc)) {
        arcs[hops] = arc;
        Path path = Path.of(network, arcs, hops + 1, null);
        if (path.hops() <= rules.maxHops() && path.delayNs() <= rules.maxDelayNs()) {
          byTarget.get(head).add(path);
          if (!network.node(head).overloaded()) {
            extend(head, arcs, hops + 1, visited | 1 << head);
          }
        }
      }
    }
  }
}
