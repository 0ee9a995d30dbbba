package io.altpath.search.core;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.qos.TrafficClass;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;

/**
 * For every node, one path from a source for each non-dominated (cost, hops, delay) point.
 *
 * <p>Round {@code h} extends the paths of {@code h - 1} hops, so a new label can only dominate
 * those of its own round. Delay takes part in dominance whenever it is bounded, since a costlier
 * but faster prefix may be the only one that arrives in time. A path with a loop is dominated by
 * its own prefix, so there are none.
 *
 * <p>With delay the problem is NP-hard. Once the budget is spent, the rest is approximate: a node
 * keeps only labels that lower its least cost or its least delay, or without delay only its first.
 * That still reaches every node that can be reached, in its fewest hops.
 */
public final class Frontier {
  private static final int UNLINKED = -2;

  private final SearchGraph graph;
  private final Adjacency arcs;
  private final Budget budget;
  private final Labels labels = new Labels();
  private final int[] newest;
  private final int[] fewestHops;
  private final long[] leastCost;
  private final long[] leastDelay;
  private final ParetoSets paretoSets;
  private final NodeQueue candidates = new NodeQueue();

  /** The least delay of a node's labels that are more than the slack short of the present round. */
  private final long[] delayBeyondSlack;

  private int[] older = new int[64];
  private int source;
  private boolean isTree;
  private int hopBound;
  private int hopSlack;
  private long maxDelay;
  private int exactHops;
  private long revision = ArcLosses.NEVER;

  public Frontier(SearchGraph graph, Budget budget) {
    this.graph = graph;
    this.arcs = graph.out();
    this.budget = budget;
    newest = new int[graph.nodes()];
    fewestHops = new int[graph.nodes()];
    leastCost = new long[graph.nodes()];
    leastDelay = new long[graph.nodes()];
    int timedNodes = graph.tracksDelay() ? graph.nodes() : 0;
    paretoSets = new ParetoSets(timedNodes);
    delayBeyondSlack = new long[timedNodes];
  }

  /**
   * Replaces the labels with those from a source.
   *
   * @param slack a label is dropped if one as fast has more than this many hops fewer, since no
   *     path that begins with it can then be within the hop slack
   */
  public void grow(int from, int maxHops, long maxDelayNs, int slack, StepFilter filter) {
    reset(from, maxDelayNs);
    hopBound = maxHops;
    hopSlack = slack;
    link(labels.addRoot(from));
    if (graph.tracksDelay()) {
      paretoSets.clear();
      paretoSets.add(from, 0, 0);
      Arrays.fill(delayBeyondSlack, Long.MAX_VALUE);
    }
    candidates.clear();
    extendByRounds(0, filter);
  }

  /**
   * Replaces the labels with one for each non-dominated (cost, delay) point, whatever its hops.
   * These are far fewer. They are settled cheapest first, as in Martins's algorithm, so a label is
   * worth keeping just when it is the fastest so far.
   */
  public void growIgnoringHops(int from, long maxDelayNs, StepFilter filter) {
    reset(from, maxDelayNs);
    candidates.clear();
    candidates.add(labels.addRoot(from), 0, 0);
    while (candidates.size() > 0 && !budget.isSpent()) {
      int label = candidates.poll();
      if (labels.delay(label) < leastDelay[labels.node(label)]) {
        link(label);
        queueCandidates(label, filter);
      }
    }
    if (candidates.size() > 0) {
      grow(from, TrafficClass.ANY_HOPS, maxDelayNs, TrafficClass.ANY_HOPS, filter);
    }
    revision = graph.losses().revision();
  }

  /**
   * Replaces the labels with one for each node: its cheapest, and the shortest of those. This is
   * Dijkstra's search, for a graph that does not track delay. It runs along a chain of nodes with
   * two neighbours without queueing them, and they are most of a sparse map.
   */
  public void growTree(int from, StepFilter filter) {
    reset(from, TrafficClass.ANY_DELAY);
    isTree = true;
    candidates.clear();
    link(labels.addRoot(from));
    candidates.add(0, 0, 0);
    settleTree(filter);
  }

  /** Replaces the labels as another frontier's last {@link #grow} or {@link #growTree} did. */
  public void growLike(Frontier other, StepFilter filter) {
    if (other.isTree) {
      growTree(other.source, filter);
    } else {
      grow(other.source, other.hopBound, other.maxDelay, other.hopSlack, filter);
    }
  }

  /**
   * Grows the labels of some nodes again, as the last {@link #grow} or {@link #growTree} would,
   * from the labels of their other neighbours.
   *
   * @param filter stops every step to any other node
   */
  void regrow(IntArrayList nodes, IntArrayList neighbours, StepFilter filter) {
    revision = ArcLosses.NEVER;
    for (int i = 0; i < nodes.size(); i++) {
      int node = nodes.getInt(i);
      newest[node] = NONE;
      leastCost[node] = Long.MAX_VALUE;
      leastDelay[node] = Long.MAX_VALUE;
      if (graph.tracksDelay()) {
        paretoSets.clear(node);
        delayBeyondSlack[node] = Long.MAX_VALUE;
      }
    }
    candidates.clear();
    for (int i = 0; i < neighbours.size(); i++) {
      for (int label = newest[neighbours.getInt(i)]; label != NONE; label = older[label]) {
        candidates.add(label, isTree ? labels.cost(label) : 0, labels.hops(label));
      }
    }
    if (isTree) {
      settleTree(filter);
    } else {
      extendByRounds(labels.size(), filter);
    }
  }

  /** Whether its labels are exact for a source, but for the graph's {@link ArcLosses}. */
  public boolean differsOnlyByLosses(int from) {
    return from == source
        && exactHops == TrafficClass.ANY_HOPS
        && graph.losses().areAllSince(revision);
  }

  /** The revision of the graph that it was grown on. */
  public long revision() {
    return revision;
  }

  public Labels labels() {
    return labels;
  }

  public int source() {
    return source;
  }

  /** Whether it was last grown by {@link #growTree}. */
  public boolean isTree() {
    return isTree;
  }

  public boolean reaches(int node) {
    return newest[node] != NONE;
  }

  /** Returns a node's newest label, or {@link Labels#NONE}. */
  public int first(int node) {
    return newest[node];
  }

  /** Returns the next older label of the same node, or {@link Labels#NONE}. */
  public int next(int label) {
    return older[label];
  }

  /** Returns the fewest hops to a node that is reached. */
  public int fewestHops(int node) {
    return fewestHops[node];
  }

  /** Returns the least cost to a node that is reached, whatever the hops. */
  public long leastCost(int node) {
    return leastCost[node];
  }

  /** Returns the least delay to a node that is reached, whatever the hops. */
  public long leastDelay(int node) {
    return graph.tracksDelay() ? leastDelay[node] : 0;
  }

  /** Returns the most hops that a class allows to a node that is reached. */
  public int hopLimit(int node, TrafficClass trafficClass) {
    return (int)
        Math.min(trafficClass.maxHops(), (long) fewestHops[node] + trafficClass.hopSlack());
  }

  /** Whether no point of at most this many hops was lost for want of budget. */
  public boolean isExactWithin(int hops) {
    return hops <= exactHops;
  }

  /** Returns a node's cheapest label within a hop count, the shorter on a tie, or NONE. */
  public int cheapest(int node, int maxHops) {
    int best = NONE;
    for (int label = newest[node]; label != NONE; label = older[label]) {
      if (labels.hops(label) <= maxHops
          && (best == NONE || labels.cost(label) <= labels.cost(best))) {
        best = label;
      }
    }
    return best;
  }

  /** Returns the least cost to a node within a hop count that reaches it. */
  public long leastCostWithin(int node, int maxHops) {
    // Labels are linked in the order of their hops.
    return labels.hops(newest[node]) <= maxHops
        ? leastCost[node]
        : labels.cost(cheapest(node, maxHops));
  }

  /** Returns the least delay to a node within a hop count that reaches it. */
  public long leastDelayWithin(int node, int maxHops) {
    long least = Long.MAX_VALUE;
    for (int label = newest[node]; label != NONE; label = older[label]) {
      if (labels.hops(label) <= maxHops) {
        least = Math.min(least, labels.delay(label));
      }
    }
    return least;
  }

  private void reset(int from, long maxDelayNs) {
    source = from;
    isTree = false;
    revision = ArcLosses.NEVER;
    maxDelay = maxDelayNs;
    exactHops = TrafficClass.ANY_HOPS;
    Arrays.fill(newest, NONE);
    Arrays.fill(leastCost, Long.MAX_VALUE);
    Arrays.fill(leastDelay, Long.MAX_VALUE);
    labels.clear();
  }

  /** Extends the labels from one on, and those that are queued, in the order of their hops. */
  private void extendByRounds(int first, StepFilter filter) {
    int beyondSlack = first;
    for (int next = first; next < labels.size() || candidates.size() > 0; ) {
      boolean queued =
          candidates.size() > 0
              && (next == labels.size() || candidates.topHops() <= labels.hops(next));
      int label = queued ? candidates.poll() : next++;
      if (labels.hops(label) >= hopBound) {
        break;
      } else if (graph.tracksDelay()) {
        beyondSlack = noteBeyondSlack(beyondSlack, labels.hops(label) - hopSlack);
      }
      if (older[label] != UNLINKED && graph.passes(labels.node(label), source)) {
        extend(label, filter);
      }
    }
    revision = graph.losses().revision();
  }

  private void settleTree(StepFilter filter) {
    while (candidates.size() > 0) {
      int label = candidates.poll();
      int node = labels.node(label);
      if (newest[node] == label && graph.passes(node, source)) {
        for (int edge = arcs.start(node), end = arcs.end(node); edge < end; edge++) {
          followChain(label, edge, filter);
        }
      }
    }
    budget.spendSteps(arcs.edges());
    revision = graph.losses().revision();
  }

  private void extend(int parent, StepFilter filter) {
    int from = labels.node(parent);
    long costSoFar = labels.cost(parent);
    int hops = labels.hops(parent) + 1;
    int end = arcs.end(from);
    for (int edge = arcs.start(from); edge < end; edge++) {
      int node = arcs.neighbour(edge);
      long cost = graph.extend(costSoFar, arcs.cost(edge));
      if (graph.tracksDelay()) {
        long delay = Costs.sum(labels.delay(parent), arcs.delay(edge));
        if (delay <= maxDelay && !filter.stops(arcs.arc(edge), node, cost, hops, delay)) {
          offer(parent, arcs.arc(edge), node, cost, delay);
        }
      } else if (cost < leastCost[node] && !filter.stops(arcs.arc(edge), node, cost, hops, 0)) {
        offerCheaper(parent, arcs.arc(edge), node, cost);
      }
    }
    budget.spendSteps(end - arcs.start(from));
  }

  /** Relaxes an edge, and those after it for as long as there is only one way on. */
  private void followChain(int start, int firstEdge, StepFilter filter) {
    int label = start;
    int from = labels.node(label);
    long cost = labels.cost(label);
    int hops = labels.hops(label);
    for (int edge = firstEdge; ; ) {
      int node = arcs.neighbour(edge);
      cost = graph.extend(cost, arcs.cost(edge));
      hops++;
      if (cost > leastCost[node]
          || (cost == leastCost[node] && hops >= fewestHops[node])
          || filter.stops(arcs.arc(edge), node, cost, hops, 0)) {
        return;
      }
      label = labels.add(label, arcs.arc(edge), node, cost, 0);
      newest[node] = NONE;
      link(label);
      edge = arcs.start(node);
      int degree = arcs.end(node) - edge;
      if (!graph.passes(node, source) || (degree == 1 && arcs.neighbour(edge) == from)) {
        return;
      } else if (degree != 2
          || (arcs.neighbour(edge) != from && arcs.neighbour(edge + 1) != from)) {
        candidates.add(label, cost, hops);
        return;
      }
      edge += arcs.neighbour(edge) == from ? 1 : 0;
      from = node;
    }
  }

  private void offerCheaper(int parent, int arc, int node, long cost) {
    int hops = labels.hops(parent) + 1;
    int last = newest[node];
    if (last == NONE) {
      link(labels.add(parent, arc, node, cost, 0));
    } else if (labels.hops(last) == hops) {
      labels.reroute(last, parent, arc, cost, 0);
      leastCost[node] = cost;
    } else if (hops - fewestHops[node] <= hopSlack) {
      budget.spendLabel(labels.size());
      if (budget.isSpent()) {
        exactHops = Math.min(exactHops, hops - 1);
      } else {
        link(labels.add(parent, arc, node, cost, 0));
      }
    }
  }

  private void offer(int parent, int arc, int node, long cost, long delay) {
    if (delay >= delayBeyondSlack[node]) {
      return;
    }
    boolean approximating = budget.isSpent();
    if (approximating && cost >= leastCost[node] && delay >= leastDelay[node]) {
      exactHops = Math.min(exactHops, labels.hops(parent));
    } else if (approximating || paretoSets.add(node, cost, delay)) {
      budget.spendLabel(labels.size());
      budget.spendSteps(paretoSets.size(node));
      int label = labels.add(parent, arc, node, cost, delay);
      link(label);
      dropDominated(label, approximating);
    }
  }

  /** Notes the delays of the labels up to a hop count, from one on, and returns the next one. */
  private int noteBeyondSlack(int first, int hops) {
    int label = first;
    for (; label < labels.size() && labels.hops(label) <= hops; label++) {
      int node = labels.node(label);
      delayBeyondSlack[node] = Math.min(delayBeyondSlack[node], labels.delay(label));
    }
    return label;
  }

  private void queueCandidates(int parent, StepFilter filter) {
    int from = labels.node(parent);
    int hops = labels.hops(parent) + 1;
    int end = graph.passes(from, source) ? arcs.end(from) : 0;
    for (int edge = arcs.start(from); edge < end; edge++) {
      int node = arcs.neighbour(edge);
      long cost = graph.extend(labels.cost(parent), arcs.cost(edge));
      long delay = Costs.sum(labels.delay(parent), arcs.delay(edge));
      if (delay <= maxDelay
          && delay < leastDelay[node]
          && !filter.stops(arcs.arc(edge), node, cost, hops, delay)) {
        budget.spendLabel(labels.size());
        candidates.add(labels.add(parent, arcs.arc(edge), node, cost, delay), cost, hops);
      }
    }
  }

  /** Unlinks the labels of the same node and round that a new label makes needless. */
  private void dropDominated(int label, boolean approximating) {
    int node = labels.node(label);
    int hops = labels.hops(label);
    int kept = label;
    while (older[kept] != NONE && labels.hops(older[kept]) == hops) {
      int other = older[kept];
      long cost = labels.cost(other);
      long delay = labels.delay(other);
      boolean dominated = cost >= labels.cost(label) && delay >= labels.delay(label);
      if (dominated || (approximating && cost > leastCost[node] && delay > leastDelay[node])) {
        exactHops = dominated ? exactHops : Math.min(exactHops, hops - 1);
        older[kept] = older[other];
        older[other] = UNLINKED;
      } else {
        kept = other;
      }
    }
  }

  private void link(int label) {
    if (label >= older.length) {
      older = Arrays.copyOf(older, label + label / 2);
    }
    int node = labels.node(label);
    if (newest[node] == NONE || labels.hops(label) < fewestHops[node]) {
      fewestHops[node] = labels.hops(label);
    }
    older[label] = newest[node];
    newest[node] = label;
    leastCost[node] = Math.min(leastCost[node], labels.cost(label));
    leastDelay[node] = Math.min(leastDelay[node], labels.delay(label));
  }
}
