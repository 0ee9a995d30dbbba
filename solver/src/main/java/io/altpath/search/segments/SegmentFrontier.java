package io.altpath.search.segments;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.SegmentView;
import io.altpath.qos.TrafficClass;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.SearchGraph;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;

/**
 * For every node, the non-dominated (segments, cost, hops, delay) points of the walks from a
 * source. They bound every path's prefix, and are its exact figures unless the walk has a loop.
 *
 * <p>Round {@code n} adds one segment to the labels of round {@code n - 1}. A node segment is
 * followed down its start's tree of unique shortest paths, until it meets a label with fewer
 * segments that is as good: the next segment may as well begin there. A label is <i>open</i> if its
 * last segment passes the node, but cannot end at it.
 */
final class SegmentFrontier {
  /**
   * The figures that take part in dominance.
   *
   * @param hops if not, they only break ties of cost
   * @param hopSlack drops the labels that are this far over the fewest hops
   */
  record Figures(boolean cost, boolean hops, boolean delay, int hopSlack) {}

  private static final int COST = 0;
  private static final int DELAY = 1;
  private static final int HOPS = 2;

  /** Twice the segments, plus one if the label is open. */
  private static final int RANK = 3;

  /** The last step of its walk. */
  private static final int STEP = 4;

  static final int FIELDS = 5;

  private static final int NO_STEP = -1;
  private static final int STACK_FIELDS = 8;

  private final SearchGraph graph;
  private final TrafficClass trafficClass;
  private final Figures figures;
  private final Budget budget;
  private final SegmentLists lists;
  private final Frontier unlimited;

  /** Each node's labels side by side, in the order of their rounds. */
  private final long[][] labels;

  private final int[] ends;
  private long[] stack = new long[64];
  private int stackSize;

  /** The walks, as a tree: each step is the one before it, shifted up, and an arc. */
  private long[] steps = new long[64];

  private int stepCount;

  /** No label has a step from this one on. */
  private int keptSteps;

  private int labelCount;
  private int rounds;
  private boolean converged;
  private boolean isStopped;
  private long work;

  SegmentFrontier(
      SearchGraph graph,
      TrafficClass trafficClass,
      Figures figures,
      Budget budget,
      SegmentLists lists,
      Frontier unlimited) {
    this.graph = graph;
    this.trafficClass = trafficClass;
    this.figures = figures;
    this.budget = budget;
    this.lists = lists;
    this.unlimited = unlimited;
    labels = new long[graph.nodes()][0];
    ends = new int[graph.nodes()];
  }

  /** Drops all labels but the source's. */
  void reset() {
    Arrays.fill(ends, 0);
    labelCount = 0;
    rounds = 0;
    work = 0;
    converged = false;
    isStopped = false;
    offer(unlimited.source(), 0, 0, 0, 0, NO_STEP);
  }

  /** Does the rounds up to a count of segments. If the budget runs out, they stop for good. */
  void grow(int segments, Exclusions exclusions) {
    while (!covers(segments) && !isStopped) {
      converged = true;
      for (int node = 0; node < ends.length && !budget.isSpent(); node++) {
        for (int at = 0; at < ends[node] && graph.passes(node, unlimited.source()); at += FIELDS) {
          if (labels[node][at + RANK] == 2L * rounds) {
            addSegment(node, at, exclusions);
          }
        }
      }
      isStopped = budget.isSpent();
      converged &= !isStopped;
      rounds += isStopped ? 0 : 1;
    }
  }

  /** Whether it has all the labels of up to so many segments. */
  boolean covers(int segments) {
    return segments <= rounds || converged;
  }

  /** Whether it has been asked to grow since it was reset. */
  boolean isGrown() {
    return rounds > 0 || isStopped;
  }

  /** How many steps growing it took. */
  long work() {
    return work;
  }

  /** Returns the fewest segments of a node's labels that are not open, or NEVER. */
  int fewestSegments(int node) {
    for (int at = 0; at < ends[node]; at += FIELDS) {
      if (labels[node][at + RANK] % 2 == 0) {
        return segments(node, at);
      }
    }
    return SuffixSegments.NEVER;
  }

  /** A node's labels are at the multiples of {@link #FIELDS} below this. */
  int end(int node) {
    return ends[node];
  }

  int segments(int node, int at) {
    return (int) labels[node][at + RANK] >> 1;
  }

  long cost(int node, int at) {
    return labels[node][at + COST];
  }

  int hops(int node, int at) {
    return (int) labels[node][at + HOPS];
  }

  long delay(int node, int at) {
    return labels[node][at + DELAY];
  }

  /** Writes a node's cheapest walk of all the rounds so far, and says whether it has one. */
  boolean traceCheapest(int node, IntArrayList arcs) {
    int best = -1;
    for (int at = 0; at < ends[node]; at += FIELDS) {
      if (labels[node][at + RANK] % 2 == 0
          && (best < 0
              || cost(node, at) < cost(node, best)
              || (cost(node, at) == cost(node, best) && hops(node, at) < hops(node, best)))) {
        best = at;
      }
    }
    if (best < 0) {
      return false;
    }
    arcs.clear();
    int step = (int) labels[node][best + STEP];
    for (; step != NO_STEP; step = (int) (steps[step] >> Integer.SIZE)) {
      arcs.addInt((int) steps[step]);
    }
    for (int low = 0, high = arcs.size() - 1; low < high; low++, high--) {
      arcs.setInt(low, arcs.setInt(high, arcs.getInt(low)));
    }
    return true;
  }

  private void addSegment(int start, int at, Exclusions exclusions) {
    SegmentView view = lists.graph().view;
    UniquePaths uniquePaths = lists.graph().uniquePaths;
    Adjacency out = graph.out();
    int hopStep = figures.cost || figures.hops ? 1 : 0;
    long edges = 0;
    stackSize = 0;
    push(
        start,
        (int) labels[start][at + STEP],
        cost(start, at),
        hops(start, at),
        delay(start, at),
        0,
        -1,
        Integer.MAX_VALUE);
    while (stackSize > 0) {
      int from = (int) stack[--stackSize];
      int stepSoFar = (int) stack[--stackSize];
      // The search is done with all later steps.
      stepCount = Math.max(keptSteps, stepSoFar + 1);
      long costSoFar = stack[--stackSize];
      int hops = (int) stack[--stackSize] + hopStep;
      long delaySoFar = stack[--stackSize];
      long metricSoFar = stack[--stackSize];
      long areasSoFar = stack[--stackSize];
      int srgbSize = Math.min((int) stack[--stackSize], view.srgbSize(from));
      edges += out.end(from) - out.start(from);
      for (int edge = out.start(from), end = out.end(from); edge < end; edge++) {
        int arc = out.arc(edge);
        int node = out.neighbour(edge);
        long areas = srgbSize == 0 ? 0 : areasSoFar & view.areas(arc);
        long metric = metricSoFar + view.metric(arc);
        // A first arc is judged by its figures first, which spares most nodes their tree.
        if (from != start && (areas == 0 || !uniquePaths.extendsFrom(start, arc, metric))) {
          continue;
        }
        long cost = figures.cost ? Costs.sum(costSoFar, out.cost(edge)) : 0;
        long delay = figures.delay ? Costs.sum(delaySoFar, out.delay(edge)) : 0;
        if (exclusions.forbids(arc, node) || isNeedless(node, cost, hops, delay)) {
          continue;
        }
        boolean byNode =
            from != start || (areas != 0 && uniquePaths.extendsFrom(start, arc, metric));
        boolean isClosed =
            (from == start && view.hasAdjacencySid(arc))
                || (byNode && (areas & view.sidArea(node)) != 0 && view.sidIndex(node) < srgbSize);
        if (!isClosed && !byNode) {
          continue;
        }
        int step = addStep(stepSoFar, arc);
        offer(node, cost, hops, delay, 2 * (rounds + 1) + (isClosed ? 0 : 1), step);
        if (byNode && graph.passes(node, unlimited.source())) {
          push(node, step, cost, hops, delay, metric, areas, srgbSize);
        }
      }
    }
    work += edges;
    budget.spendSteps(edges);
  }

  private int addStep(int before, int arc) {
    if (stepCount == steps.length) {
      steps = Arrays.copyOf(steps, 2 * stepCount);
    }
    steps[stepCount] = (long) before << Integer.SIZE | arc;
    return stepCount++;
  }

  private void push(
      int node, int step, long cost, int hops, long delay, long metric, long areas, int srgbSize) {
    if (stackSize + STACK_FIELDS > stack.length) {
      stack = Arrays.copyOf(stack, 2 * stack.length);
    }
    stack[stackSize++] = srgbSize;
    stack[stackSize++] = areas;
    stack[stackSize++] = metric;
    stack[stackSize++] = delay;
    stack[stackSize++] = hops;
    stack[stackSize++] = cost;
    stack[stackSize++] = step;
    stack[stackSize++] = node;
  }

  /** Whether a walk breaks a bound, or a closed label of an earlier round is as good. */
  private boolean isNeedless(int node, long cost, int hops, long delay) {
    if (hops > trafficClass.maxHops()
        || delay > trafficClass.maxDelayNs()
        || (figures.hopSlack != TrafficClass.ANY_HOPS
            && (!unlimited.reaches(node)
                || hops - unlimited.fewestHops(node) > figures.hopSlack))) {
      return true;
    }
    long[] own = labels[node];
    for (int at = 0; at < ends[node] && own[at + RANK] < 2L * (rounds + 1); at += FIELDS) {
      if (own[at + RANK] % 2 == 0
          && isAsGood(own[at + COST], own[at + HOPS], own[at + DELAY], cost, hops, delay)) {
        return true;
      }
    }
    return false;
  }

  private void offer(int node, long cost, int hops, long delay, int rank, int step) {
    long[] own = labels[node];
    int end = ends[node];
    for (int at = end - FIELDS; at >= 0 && own[at + RANK] >= (rank & ~1); at -= FIELDS) {
      if (own[at + RANK] <= rank
          && isAsGood(own[at + COST], own[at + HOPS], own[at + DELAY], cost, hops, delay)) {
        return;
      } else if (rank <= own[at + RANK]
          && isAsGood(cost, hops, delay, own[at + COST], own[at + HOPS], own[at + DELAY])) {
        end -= FIELDS;
        System.arraycopy(own, end, own, at, FIELDS);
        ends[node] = end;
        labelCount--;
      }
    }
    if (end == own.length) {
      own = Arrays.copyOf(own, 2 * end + 2 * FIELDS);
      labels[node] = own;
    }
    own[end + COST] = cost;
    own[end + DELAY] = delay;
    own[end + HOPS] = hops;
    own[end + RANK] = rank;
    own[end + STEP] = step;
    keptSteps = step + 1;
    ends[node] = end + FIELDS;
    converged = false;
    budget.spendLabel(labelCount++);
  }

  private boolean isAsGood(
      long cost, long hops, long delay, long otherCost, long otherHops, long otherDelay) {
    return cost <= otherCost
        && delay <= otherDelay
        && (hops <= otherHops || (!figures.hops && cost < otherCost));
  }
}
