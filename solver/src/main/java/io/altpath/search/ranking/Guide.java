package io.altpath.search.ranking;

import io.altpath.arithmetic.Costs;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Blocks;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.Labels;
import io.altpath.search.core.NodeQueue;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import java.util.Arrays;

/**
 * A frontier read backwards: for each node, the arcs that enter it, with lower bounds on the paths
 * from the source that end in them. What is worked out for one target is kept for the next.
 */
final class Guide {
  /** The cost of a sidetrack where there is none. */
  static final long NO_SIDETRACK = Long.MAX_VALUE;

  private static final long UNKNOWN = Long.MIN_VALUE;

  // An entry is an arc into a node. "Least" figures are over it and the node's later entries.
  private static final int ARC_AND_TAIL = 0;
  private static final int LEAST_COST = 1;
  private static final int LEAST_HOPS = 2;
  private static final int LEAST_DELAY = 3;
  private static final int FIELDS = 4;

  private final SearchGraph graph;
  private final Blocks blocks;
  private final Frontier intact;
  private final Frontier frontier;
  private final NodeQueue sorter = new NodeQueue();
  private final StampedIntSet sorted;
  private final int[] starts;
  private final int[] ends;
  private long[] entries = new long[64 * FIELDS];
  private int entryCount;

  /** For each label, the least cost, hops and delay of its sidetracks. */
  private long[] sidetracks = {};

  /** Reads a frontier that has the source of the intact one, and may leave out some nodes. */
  Guide(SearchGraph graph, Blocks blocks, Frontier intact, Frontier frontier) {
    this.graph = graph;
    this.blocks = blocks;
    this.intact = intact;
    this.frontier = frontier;
    sorted = new StampedIntSet(graph.nodes());
    starts = new int[graph.nodes()];
    ends = new int[graph.nodes()];
  }

  /** Forgets what was read from the frontier, which has been grown anew. */
  void reset() {
    sorted.clear();
    entryCount = 0;
    int length = 3 * frontier.labels().size();
    if (sidetracks.length < length) {
      sidetracks = new long[length + length / 4];
    }
    Arrays.fill(sidetracks, 0, length, UNKNOWN);
  }

  Frontier frontier() {
    return frontier;
  }

  /** Returns the first of a node's entries, which come cheapest first. */
  int start(int node) {
    if (!sorted.has(node)) {
      sortEntries(node);
    }
    return starts[node];
  }

  /** Returns the end of a node's entries, once {@link #start} has been asked. */
  int end(int node) {
    return ends[node];
  }

  int arc(int entry) {
    return (int) (entries[entry * FIELDS + ARC_AND_TAIL] >> 32);
  }

  int tail(int entry) {
    return (int) entries[entry * FIELDS + ARC_AND_TAIL];
  }

  /**
   * Returns the arc into a node of a chain that does not come from the next node. Returns NONE if
   * the node is in no chain, or the arc leaves the source.
   */
  int onlyArcInto(int node, int next) {
    int first = start(node);
    if (end(node) - first != 2 || (tail(first) == next) == (tail(first + 1) == next)) {
      return Labels.NONE;
    }
    int entry = tail(first) == next ? first + 1 : first;
    return tail(entry) == frontier.source() ? Labels.NONE : arc(entry);
  }

  long leastCostFrom(int entry) {
    return entries[entry * FIELDS + LEAST_COST];
  }

  int leastHopsFrom(int entry) {
    return (int) entries[entry * FIELDS + LEAST_HOPS];
  }

  long leastDelayFrom(int entry) {
    return entries[entry * FIELDS + LEAST_DELAY];
  }

  /**
   * Returns the least cost of a label's sidetracks, or {@link #NO_SIDETRACK}. They are the paths to
   * the node of its parent that end in another arc than the parent does, and could go on as the
   * label does. The parent must not be the root.
   */
  long sidetrackCost(int label) {
    if (sidetracks[3 * label] == UNKNOWN) {
      boundSidetracks(label);
    }
    return sidetracks[3 * label];
  }

  /** Returns their fewest hops, once {@link #sidetrackCost} has been asked. */
  int sidetrackHops(int label) {
    return (int) sidetracks[3 * label + 1];
  }

  long sidetrackDelay(int label) {
    return sidetracks[3 * label + 2];
  }

  private void boundSidetracks(int label) {
    Labels labels = frontier.labels();
    int parent = labels.parent(label);
    int node = labels.node(parent);
    long cost = NO_SIDETRACK;
    int hops = Integer.MAX_VALUE;
    long delay = Long.MAX_VALUE;
    for (int entry = start(node);
        entry < end(node) && (leastHopsFrom(entry) < hops || leastDelayFrom(entry) < delay);
        entry++) {
      if (arc(entry) != labels.arc(parent) && tail(entry) != labels.node(label)) {
        cost = Math.min(cost, leastCostFrom(entry));
        hops = Math.min(hops, frontier.fewestHops(tail(entry)) + 1);
        delay = Math.min(delay, leastDelayBy(arc(entry), tail(entry)));
      }
    }
    sidetracks[3 * label] = cost;
    sidetracks[3 * label + 1] = hops;
    sidetracks[3 * label + 2] = delay;
  }

  private void sortEntries(int node) {
    Adjacency in = graph.in();
    // Arcs of any other block come from behind the node, so a path over them has a loop.
    int block = blocks.of(intact.labels().arc(intact.first(node)));
    sorter.clear();
    for (int edge = in.start(node), end = in.end(node); edge < end; edge++) {
      int tail = in.neighbour(edge);
      if (blocks.of(in.arc(edge)) == block
          && frontier.reaches(tail)
          && graph.passes(tail, frontier.source())) {
        sorter.add(edge, Costs.sum(frontier.leastCost(tail), in.cost(edge)), 0);
      }
    }
    if ((entryCount + sorter.size()) * FIELDS > entries.length) {
      entries =
          Arrays.copyOf(entries, Math.min(2 * (entryCount + sorter.size()), in.edges()) * FIELDS);
    }
    sorted.add(node);
    starts[node] = entryCount;
    for (; sorter.size() > 0; entryCount++) {
      entries[entryCount * FIELDS + LEAST_COST] = sorter.topCost();
      int edge = sorter.poll();
      entries[entryCount * FIELDS + ARC_AND_TAIL] = (long) in.arc(edge) << 32 | in.neighbour(edge);
    }
    ends[node] = entryCount;
    long hops = Long.MAX_VALUE;
    long delay = Long.MAX_VALUE;
    for (int entry = entryCount - 1; entry >= starts[node]; entry--) {
      hops = Math.min(hops, frontier.fewestHops(tail(entry)) + 1);
      delay = Math.min(delay, leastDelayBy(arc(entry), tail(entry)));
      entries[entry * FIELDS + LEAST_HOPS] = hops;
      entries[entry * FIELDS + LEAST_DELAY] = delay;
    }
  }

  private long leastDelayBy(int arc, int tail) {
    return Costs.sum(frontier.leastDelay(tail), graph.delay(arc));
  }
}
