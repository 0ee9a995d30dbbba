package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.Labels;
import io.altpath.search.core.NodeQueue;
import io.altpath.search.core.ParetoSets;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A* search back from a target for the cheapest path within the delay and hop bounds that keeps off
 * some failed links.
 *
 * <p>A suffix is bounded by the cheapest label of the intact network's frontier that still fits
 * before it, and by the two repaired trees. The search ends at the first suffix whose label keeps
 * off the links, so it seldom goes far past the failure.
 */
final class DetourSearch {
  /** What {@link #find} returns when it has reached its limit. */
  static final int GAVE_UP = -1;

  private final SearchGraph graph;
  private final Budget budget;
  private final StampedIntSet failed;
  private final SortedLabels prefixes;
  private final Labels labels;
  private final RepairedTree cheapest;
  private final @Nullable RepairedTree fastest;
  private final Frontier intact;
  private final int maxHops;
  private final long maxDelay;
  private final Labels suffixes = new Labels();
  private final NodeQueue queue = new NodeQueue();
  private final ParetoSets seen;
  private final int[] positions;

  /** For each suffix, its best prefix. */
  private int[] prefixOf = new int[64];

  /** For each prefix, the number of the last failure that it was seen to cross. */
  private int[] crossedAt = {};

  private int failure;

  /** Takes the trees that are repaired for the failed links; by delay only if that is bounded. */
  DetourSearch(
      SearchGraph graph,
      TrafficClass trafficClass,
      Budget budget,
      StampedIntSet failed,
      Frontier intact,
      RepairedTree cheapest,
      @Nullable RepairedTree fastest) {
    this.graph = graph;
    this.budget = budget;
    this.failed = failed;
    this.intact = intact;
    this.cheapest = cheapest;
    this.fastest = fastest;
    labels = intact.labels();
    prefixes = new SortedLabels(graph.nodes(), intact);
    maxHops = trafficClass.maxHops();
    maxDelay = trafficClass.maxDelayNs();
    seen = new ParetoSets(graph.nodes());
    positions = new int[graph.nodes()];
  }

  /** Starts again, after the intact frontier has been grown. */
  void reset() {
    prefixes.clear();
    if (crossedAt.length < labels.size()) {
      crossedAt = new int[labels.size() + labels.size() / 4];
    }
    Arrays.fill(crossedAt, 0, labels.size(), 0);
    failure = 1;
  }

  /** Takes note that other links have failed. */
  void nextFailure() {
    failure++;
  }

  /** Writes the path and returns its hops: 0 if there is none, or {@link #GAVE_UP}. */
  int find(int target, int labelLimit, int[] arcs) {
    suffixes.clear();
    queue.clear();
    seen.clear();
    offer(NONE, NONE, target, 0, 0);
    Adjacency in = graph.in();
    while (queue.size() > 0) {
      int suffix = queue.poll();
      if (!crosses(prefixOf[suffix])) {
        return write(suffix, arcs);
      } else if (suffixes.size() > labelLimit || budget.isSpent()) {
        return GAVE_UP;
      }
      int node = suffixes.node(suffix);
      int next = suffix == 0 ? NONE : suffixes.node(suffixes.parent(suffix));
      for (int edge = in.start(node), end = in.end(node); edge < end; edge++) {
        int tail = in.neighbour(edge);
        if (tail != next
            && !failed.has(Network.linkOf(in.arc(edge)))
            && graph.passes(tail, intact.source())) {
          long cost = Costs.sum(suffixes.cost(suffix), in.cost(edge));
          offer(
              suffix, in.arc(edge), tail, cost, Costs.sum(suffixes.delay(suffix), in.delay(edge)));
        }
      }
      budget.spendSteps(in.end(node) - in.start(node));
    }
    return 0;
  }

  /** How many labels the last search took. */
  int labels() {
    return suffixes.size();
  }

  private void offer(int parent, int arc, int node, long cost, long delay) {
    int hops = parent == NONE ? 0 : suffixes.hops(parent) + 1;
    if ((fastest != null && fastest.distance(node) > maxDelay - delay)
        || !isUndominated(node, cost, hops, delay)) {
      return;
    }
    int prefix = prefixes.cheapest(node, maxHops - hops, maxDelay - delay);
    long leastCost = prefix == NONE ? Long.MAX_VALUE : cheapest.distance(node);
    if (leastCost != Long.MAX_VALUE) {
      budget.spendLabel(suffixes.size());
      int suffix = suffixes.add(parent, arc, node, cost, delay);
      if (suffix == prefixOf.length) {
        prefixOf = Arrays.copyOf(prefixOf, 2 * suffix);
      }
      prefixOf[suffix] = prefix;
      long bound = Costs.sum(cost, Math.max(leastCost, labels.cost(prefix)));
      queue.add(suffix, bound, hops + labels.hops(prefix));
    }
  }

  /** With both bounds there are three figures, and only the label limit curbs the search. */
  private boolean isUndominated(int node, long cost, int hops, long delay) {
    return fastest == null
        ? seen.add(node, cost, hops)
        : maxHops != TrafficClass.ANY_HOPS || seen.add(node, cost, delay);
  }

  /**
   * Whether a prefix has a failed link, or an arc lost since its frontier was grown. Prefixes share
   * most of their way, so those that do are remembered.
   */
  private boolean crosses(int prefix) {
    int at = prefix;
    while (labels.hops(at) > 0
        && crossedAt[at] != failure
        && !failed.has(Network.linkOf(labels.arc(at)))
        && !graph.losses().isLostSince(labels.arc(at), intact.revision())) {
      at = labels.parent(at);
    }
    if (labels.hops(at) == 0) {
      return false;
    }
    for (int label = prefix; label != at; label = labels.parent(label)) {
      crossedAt[label] = failure;
    }
    return true;
  }

  /** Joins a suffix to its prefix, and cuts out any loop, which can only be one of no cost. */
  private int write(int suffix, int[] arcs) {
    Network network = graph.network();
    int hops = labels.trace(prefixOf[suffix], arcs);
    for (int i = 0; i < hops; i++) {
      positions[network.head(arcs[i])] = i;
    }
    for (int at = suffix; at != 0; at = suffixes.parent(at)) {
      int head = network.head(suffixes.arc(at));
      if (positions[head] < hops && network.head(arcs[positions[head]]) == head) {
        hops = positions[head] + 1;
      } else {
        positions[head] = hops;
        arcs[hops++] = suffixes.arc(at);
      }
    }
    return hops;
  }
}
