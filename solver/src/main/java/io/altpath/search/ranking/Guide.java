package io.altpath.search.ranking;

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
  // An entry is an arc into a node. "Least" figures are over it and the node's later entries.
  private static final int ARC = 0;
  private static final int HOPS = 1;
  private static final int LEAST_HOPS = 2;
  private static final int FIELDS = 3;

  private final SearchGraph graph;
  private final Blocks blocks;
  private final Frontier intact;
  private final Frontier frontier;
  private final EntryBound bound;
  private final Sidetracks sidetracks;
  private final NodeQueue sorter = new NodeQueue();
  private final StampedIntSet sorted;
  private final int[] starts;
  private final int[] ends;
  private int[] entries = {};
  private long[] costs = {};
  private int entryCount;

  // Empty unless the graph tracks delay.
  private long[] delays = {};
  private long[] leastDelays = {};

  /** Reads a frontier that has the source of the intact one, and may leave out some nodes. */
  Guide(SearchGraph graph, Blocks blocks, Frontier intact, Frontier frontier) {
    this.graph = graph;
    this.blocks = blocks;
    this.intact = intact;
    this.frontier = frontier;
    bound = new EntryBound(graph, blocks, frontier);
    sidetracks = new Sidetracks(this, frontier.labels(), graph.tracksDelay());
    sorted = new StampedIntSet(graph.nodes());
    starts = new int[graph.nodes()];
    ends = new int[graph.nodes()];
  }

  /** Forgets what was read from the frontier, which has been grown anew. */
  void reset() {
    sorted.clear();
    entryCount = 0;
    bound.reset();
    sidetracks.reset();
  }

  /** Takes note that one of its prefixes has crossed a suffix, so that better bounds will pay. */
  void noteCrossing() {
    bound.noteCrossing();
  }

  Sidetracks sidetracks() {
    return sidetracks;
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
    return entries[entry * FIELDS + ARC];
  }

  int tail(int entry) {
    return graph.network().tail(arc(entry));
  }

  /**
   * Returns the arc into a node of a chain that does not come from the next node. Returns NONE if
   * the node is in no chain, or the arc leaves the source.
   */
  int onlyArcInto(int node, int next) {
    int only = Labels.NONE;
    for (int entry = start(node); entry < end(node); entry++) {
      if (tail(entry) != next) {
        if (only != Labels.NONE || tail(entry) == frontier.source()) {
          return Labels.NONE;
        }
        only = arc(entry);
      }
    }
    return only;
  }

  /** Returns the least cost of the paths that end in an entry, and so in any later one too. */
  long cost(int entry) {
    return costs[entry];
  }

  int hops(int entry) {
    return entries[entry * FIELDS + HOPS];
  }

  long delay(int entry) {
    return graph.tracksDelay() ? delays[entry] : 0;
  }

  int leastHopsFrom(int entry) {
    return entries[entry * FIELDS + LEAST_HOPS];
  }

  long leastDelayFrom(int entry) {
    return graph.tracksDelay() ? leastDelays[entry] : 0;
  }

  private void sortEntries(int node) {
    Adjacency in = graph.in();
    int degree = in.end(node) - in.start(node);
    reserve(degree);
    // Arcs of any other block come from behind the node, so a path over them has a loop.
    int block = blocks.of(intact.labels().arc(intact.first(node)));
    sorter.clear();
    for (int edge = in.start(node), end = in.end(node); edge < end; edge++) {
      if (blocks.of(in.arc(edge)) == block && bound.find(edge, node)) {
        // It waits past the room that the sorted entries can take.
        int waiting = entryCount + degree + sorter.size();
        put(waiting, in.arc(edge), bound.cost, bound.hops, bound.delay);
        sorter.add(waiting, bound.cost, 0);
      }
    }
    sorted.add(node);
    starts[node] = entryCount;
    while (sorter.size() > 0) {
      int waiting = sorter.poll();
      put(entryCount++, arc(waiting), cost(waiting), hops(waiting), delay(waiting));
    }
    ends[node] = entryCount;
    for (int entry = entryCount - 2; entry >= starts[node]; entry--) {
      entries[entry * FIELDS + LEAST_HOPS] = Math.min(hops(entry), leastHopsFrom(entry + 1));
      if (graph.tracksDelay()) {
        leastDelays[entry] = Math.min(delays[entry], leastDelays[entry + 1]);
      }
    }
  }

  private void put(int entry, int arc, long cost, int hops, long delay) {
    entries[entry * FIELDS + ARC] = arc;
    entries[entry * FIELDS + HOPS] = hops;
    entries[entry * FIELDS + LEAST_HOPS] = hops;
    costs[entry] = cost;
    if (graph.tracksDelay()) {
      delays[entry] = delay;
      leastDelays[entry] = delay;
    }
  }

  /** Makes room for a node's entries twice over. */
  private void reserve(int degree) {
    int count = entryCount + 2 * degree;
    if (count > costs.length) {
      int capacity = Math.min(2 * count, graph.in().edges() + 2 * degree);
      entries = Arrays.copyOf(entries, capacity * FIELDS);
      costs = Arrays.copyOf(costs, capacity);
      if (graph.tracksDelay()) {
        delays = Arrays.copyOf(delays, capacity);
        leastDelays = Arrays.copyOf(leastDelays, capacity);
      }
    }
  }
}
