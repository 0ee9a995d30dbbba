package io.altpath.search.core;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.agrona.collections.IntArrayList;

/** The arcs of a network that a search may use, with their weights, in primitive arrays. */
public final class SearchGraph {
  /** Past this many changed links, laying out all arcs is quicker than moving them for each. */
  private static final int MAX_UPDATES_IN_PLACE = 8;

  private final Weights weights;
  private final boolean bottleneck;
  private final boolean tracksDelay;
  private final boolean[] transit;
  private final boolean[] admitted;
  private final long[] costs;
  private final long[] delays;
  private final Adjacency out;
  private final Adjacency in;
  private final ArcLosses losses;
  private Network network;

  /** Compiles the arcs that a predicate admits. The way back of a one-way link never counts. */
  public SearchGraph(
      Network network, IntPredicate admits, IntPredicate carriesTransit, Weights weights) {
    this.network = network;
    this.weights = weights;
    bottleneck = weights.bottleneck();
    tracksDelay = weights.tracksDelay();
    transit = new boolean[network.nodes().size()];
    for (int node = 0; node < transit.length; node++) {
      transit[node] = carriesTransit.test(node);
    }
    admitted = new boolean[2 * network.links().size()];
    costs = new long[admitted.length];
    delays = new long[tracksDelay ? admitted.length : 0];
    for (int arc = 0; arc < admitted.length; arc++) {
      compile(arc, network.state(arc) != null && admits.test(arc));
    }
    losses = new ArcLosses(admitted.length);
    out = new Adjacency(this, false);
    in = new Adjacency(this, true);
    out.rebuild();
    in.rebuild();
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
  public SearchGraph reweighed(Weights other) {
    return new SearchGraph(network, this::has, node -> transit[node], other);
  }

  /** Becomes the class's graph of a later network, which must have kept the indices. */
  public void update(Network later, TrafficClass trafficClass, NetworkDifference difference) {
    network = later;
    losses.nextRevision();
    IntArrayList nodes = difference.nodes();
    for (int i = 0; i < nodes.size(); i++) {
      int node = nodes.getInt(i);
      if (transit[node] == later.node(node).overloaded()) {
        transit[node] = !transit[node];
        losses.forget();
      }
    }
    IntArrayList links = difference.links();
    boolean inPlace = links.size() <= MAX_UPDATES_IN_PLACE;
    for (int i = 0; i < 2 * links.size(); i++) {
      int arc = 2 * links.getInt(i / 2) + i % 2;
      recompile(arc, trafficClass.admits(later, arc));
      if (inPlace) {
        out.update(arc);
        in.update(arc);
      }
    }
    if (!inPlace) {
      out.rebuild();
      in.rebuild();
    }
  }

  /** What its updates have taken away. */
  public ArcLosses losses() {
    return losses;
  }

  public boolean has(int arc) {
    return admitted[arc];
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

  /** Returns the total cost of a range of arcs. */
  public long cost(int[] arcs, int start, int end) {
    long total = 0;
    for (int i = start; i < end; i++) {
      total = extend(total, costs[arcs[i]]);
    }
    return total;
  }

  public long delay(int arc) {
    return tracksDelay ? delays[arc] : 0;
  }

  /** Returns the total delay of a range of arcs. */
  public long delay(int[] arcs, int start, int end) {
    long total = 0;
    for (int i = start; i < end && tracksDelay; i++) {
      total = Costs.sum(total, delays[arcs[i]]);
    }
    return total;
  }

  /** Returns the cost of a path with one more arc. */
  long extend(long pathCost, long arcCost) {
    return bottleneck ? Math.max(pathCost, arcCost) : Costs.sum(pathCost, arcCost);
  }

  private void recompile(int arc, boolean admits) {
    boolean had = admitted[arc];
    long oldCost = cost(arc);
    long oldDelay = delay(arc);
    compile(arc, admits);
    if (admits && (!had || cost(arc) < oldCost || delay(arc) < oldDelay)) {
      losses.forget();
    } else if (had && (!admits || cost(arc) > oldCost || delay(arc) > oldDelay)) {
      losses.add(arc);
    }
  }

  private void compile(int arc, boolean admits) {
    admitted[arc] = admits;
    if (admits) {
      ArcState state = Objects.requireNonNull(network.state(arc));
      costs[arc] = weights.cost().applyAsLong(state);
      if (tracksDelay) {
        delays[arc] = Math.max(0, state.delayNs());
      }
    }
  }
}
