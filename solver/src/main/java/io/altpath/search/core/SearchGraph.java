package io.altpath.search.core;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The arcs of a network that a search may use, with their weights, in primitive arrays. */
public final class SearchGraph {
  private final Network network;
  private final boolean bottleneck;
  private final boolean tracksDelay;
  private final boolean[] transit;
  private final long[] costs;
  private final long[] delays;
  private final Adjacency out;
  private final Adjacency in;

  /** Compiles the arcs that a predicate admits. The way back of a one-way link never counts. */
  public SearchGraph(
      Network network, IntPredicate admits, IntPredicate carriesTransit, Weights weights) {
    this(
        network,
        IntStream.range(0, 2 * network.links().size())
            .filter(arc -> network.state(arc) != null && admits.test(arc))
            .toArray(),
        carriesTransit,
        weights);
  }

  private SearchGraph(
      Network network, int[] admitted, IntPredicate carriesTransit, Weights weights) {
    this.network = network;
    bottleneck = weights.bottleneck();
    tracksDelay = weights.tracksDelay();
    transit = new boolean[network.nodes().size()];
    for (int node = 0; node < transit.length; node++) {
      transit[node] = carriesTransit.test(node);
    }
    costs = new long[2 * network.links().size()];
    delays = new long[tracksDelay ? costs.length : 0];
    for (int arc : admitted) {
      ArcState state = Objects.requireNonNull(network.state(arc));
      costs[arc] = weights.cost().applyAsLong(state);
      if (tracksDelay) {
        delays[arc] = Math.max(0, state.delayNs());
      }
    }
    out = new Adjacency(this, admitted, network::tail, network::head);
    in = new Adjacency(this, admitted, network::head, network::tail);
  }

  /** Compiles the arcs that a class admits, weighed in its own way. */
  public static SearchGraph of(Network network, TrafficClass trafficClass) {
    boolean tracksDelay =
        trafficClass.maxDelayNs() != TrafficClass.ANY_DELAY
            || trafficClass.objectives().contains(Objective.DELAY);
    return of(network, trafficClass, Weights.of(trafficClass.cost(), tracksDelay));
  }

  /** Compiles the arcs that a class admits, weighed in another way. */
  public static SearchGraph of(Network network, TrafficClass trafficClass, Weights weights) {
    return new SearchGraph(
        network,
        arc -> trafficClass.admits(network, arc),
        node -> !network.node(node).overloaded(),
        weights);
  }

  /** Compiles the same arcs with other weights. */
  public SearchGraph reweighed(Weights weights) {
    int[] admitted = IntStream.range(0, out.edges()).map(out::arc).toArray();
    return new SearchGraph(network, admitted, node -> transit[node], weights);
  }

  public Network network() {
    return network;
  }

  public int nodes() {
    return transit.length;
  }

  public int links() {
    return costs.length / 2;
  }

  /** The arcs by the node that they leave. */
  public Adjacency out() {
    return out;
  }

  /** The arcs by the node that they enter. */
  public Adjacency in() {
    return in;
  }

  public boolean tracksDelay() {
    return tracksDelay;
  }

  /** Whether a path that begins at {@code origin} may go on from a node. */
  public boolean passes(int node, int origin) {
    return transit[node] || node == origin;
  }

  public long cost(int arc) {
    return costs[arc];
  }

  public long cost(Path path) {
    long total = 0;
    for (int i = 0; i < path.hops(); i++) {
      total = extend(total, costs[path.arc(i)]);
    }
    return total;
  }

  public long delay(int arc) {
    return tracksDelay ? delays[arc] : 0;
  }

  /** Returns the cost of a path with one more arc. */
  long extend(long pathCost, long arcCost) {
    return bottleneck ? Math.max(pathCost, arcCost) : Costs.sum(pathCost, arcCost);
  }
}
