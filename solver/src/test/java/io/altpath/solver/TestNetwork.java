package io.altpath.solver;

import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Builds small networks by hand. Nodes are numbered in the order that they are first named. */
public final class TestNetwork {
  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final List<Link> links = new ArrayList<>();

  public static TrafficClass.Builder byMetric() {
    return TrafficClass.builder().cost(Cost.METRIC);
  }

  /** Spells paths by their nodes, such as "sat". */
  public static List<String> spell(List<Path> paths) {
    return paths.stream().map(path -> String.join("", path.nodeIds())).toList();
  }

  public static ArcState state(long metric, double delayMs, double availableMbps) {
    long capacity = Units.bps(Math.max(100, availableMbps));
    return new ArcState(capacity, Units.bps(availableMbps), Units.ns(delayMs), metric);
  }

  /** Makes a square grid whose nodes are numbered row by row. */
  public static Network grid(int side, UnaryOperator<ArcState> vary) {
    TestNetwork builder = new TestNetwork();
    for (int i = 0; i < side * side; i++) {
      builder.node(new Node("" + i));
    }
    for (int i = 0; i < side * side; i++) {
      if (i % side < side - 1) {
        builder.link(i, i + 1, vary.apply(state(1, 1, 100)));
      }
      if (i / side < side - 1) {
        builder.link(i, i + side, vary.apply(state(1, 1, 100)));
      }
    }
    return builder.build();
  }

  public TestNetwork node(Node node) {
    nodes.put(node.id(), node);
    return this;
  }

  /** Adds idle links of metric 1 and 1 ms between nodes of one letter, such as "sa at". */
  public TestNetwork links(String pairs) {
    for (String pair : pairs.split(" ", -1)) {
      link(pair, 1, 1, 100);
    }
    return this;
  }

  public TestNetwork link(String ends, long metric, double delayMs, double mbps, Integer... srlgs) {
    return link(ends.charAt(0), ends.charAt(1), state(metric, delayMs, mbps), srlgs);
  }

  public TestNetwork link(Object from, Object to, ArcState state, Integer... srlgs) {
    String id = from instanceof Character ? "" + from + to : "l" + links.size();
    return link(new Link(id, "" + from, "" + to, state, state, List.of(srlgs)));
  }

  public TestNetwork link(Link link) {
    nodes.computeIfAbsent(link.from(), Node::new);
    nodes.computeIfAbsent(link.to(), Node::new);
    links.add(link);
    return this;
  }

  public Network build() {
    return Network.of(List.copyOf(nodes.values()), links);
  }
}
