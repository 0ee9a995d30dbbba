package io.altpath.search.segments;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Blocks;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A* search back from a target, which lists the paths of at most so many segments in an order.
 *
 * <p>Each suffix counts its own segments, and so knows how many are left for the prefix. It waits
 * under the best label of a {@link SegmentFrontier} that has no more. Where a segment ends, that is
 * the best walk that fits, so the search takes few turns that lead nowhere.
 */
final class SuffixSearch {
  /** What {@link #next} returns when it has reached its limit or spent the budget. */
  static final int GAVE_UP = -1;

  /**
   * What is searched for.
   *
   * @param guide its labels bound the prefixes, as far as it has been grown
   */
  record Goal(
      FigureOrder order, SegmentFrontier guide, PrefixBounds bounds, Exclusions exclusions) {}

  private final SearchGraph graph;
  private final TrafficClass trafficClass;
  private final Blocks blocks;
  private final Budget budget;
  private final SegmentLists lists;
  private final Frontier unlimited;
  private final List<Suffix> suffixes = new ArrayList<>();
  private final List<SuffixSegments> counts = new ArrayList<>();
  private final PriorityQueue<Suffix> queue = new PriorityQueue<>(this::compare);
  private final Suffix best = new Suffix();
  private final StampedIntSet visited;
  private final Suffix[] lastCounted;
  private Goal goal;
  private int target;
  private int maxSegments;
  private int maxHops;
  private boolean loopless;
  private int suffixCount;
  private int countedCount;

  SuffixSearch(
      SearchGraph graph,
      TrafficClass trafficClass,
      Blocks blocks,
      Budget budget,
      SegmentLists lists,
      Frontier unlimited,
      Goal goal) {
    this.graph = graph;
    this.trafficClass = trafficClass;
    this.blocks = blocks;
    this.budget = budget;
    this.lists = lists;
    this.unlimited = unlimited;
    this.goal = goal;
    visited = new StampedIntSet(graph.nodes());
    lastCounted = new Suffix[graph.nodes()];
  }

  /**
   * Begins a list.
   *
   * @param isLoopless if not, dominated suffixes are dropped: the first result is then the cheapest
   *     walk, which may have loops
   */
  void start(Goal newGoal, int to, int segmentLimit, int hopLimit, boolean isLoopless) {
    goal = newGoal;
    target = to;
    maxSegments = segmentLimit;
    maxHops = hopLimit;
    loopless = isLoopless;
    suffixCount = 0;
    countedCount = 0;
    queue.clear();
    visited.clear();
    Suffix empty = create(null, Network.ABSENT, target, 0, 0);
    empty.setBound(Long.MIN_VALUE, 0, 0, 0);
    if (raise(empty, empty, maxSegments)) {
      queue.add(empty);
    }
  }

  /** Writes the next path and returns its hops: 0 if there is none, or {@link #GAVE_UP}. */
  int next(long suffixLimit, IntArrayList arcs) {
    Suffix suffix = queue.poll();
    while (suffix != null) {
      if (suffixCount > suffixLimit || budget.isSpent()) {
        return GAVE_UP;
      }
      Suffix following = null;
      if (suffix.segments == null) {
        following = count(suffix) ? suffix : null;
      } else if (suffix.node != unlimited.source()) {
        following = extend(suffix);
      } else {
        arcs.clear();
        for (Suffix at = suffix; at.rest != null; at = at.rest) {
          arcs.addInt(at.arc);
        }
        return suffix.hops;
      }
      suffix = firstOf(following);
    }
    return 0;
  }

  /** How many suffixes the present list has taken. */
  int work() {
    return suffixCount;
  }

  /** Returns the first of the queue and one more suffix. That is mostly the latter. */
  private @Nullable Suffix firstOf(@Nullable Suffix other) {
    if (other != null) {
      if (queue.isEmpty() || compare(other, queue.element()) < 0) {
        return other;
      }
      queue.add(other);
    }
    return queue.poll();
  }

  /** Counts a suffix's segments, raises its bound by them, and says whether it is worth keeping. */
  private boolean count(Suffix suffix) {
    if (loopless && hasLoop(suffix)) {
      return false;
    }
    if (countedCount == counts.size()) {
      counts.add(new SuffixSegments());
    }
    SuffixSegments own = counts.get(countedCount);
    Suffix rest = suffix.rest;
    if (rest == null) {
      own.startAt(lists.graph(), target);
    } else {
      SuffixSegments after = Objects.requireNonNull(rest.segments);
      own.extend(lists.graph(), after, suffix.arc, maxSegments);
      if (own.count > maxSegments
          || (own.leastFollowing() > after.leastFollowing()
              && !(raise(suffix, rest, maxSegments - own.count + 1)
                  && raise(suffix, suffix, maxSegments - own.leastFollowing())))
          || (!loopless && isDominated(suffix, own))) {
        return false;
      }
    }
    countedCount++;
    suffix.segments = own;
    suffix.sibling = visited.has(suffix.node) ? lastCounted[suffix.node] : null;
    lastCounted[suffix.node] = suffix;
    visited.add(suffix.node);
    return true;
  }

  private boolean hasLoop(Suffix suffix) {
    if (!visited.has(suffix.node)) {
      return false;
    }
    budget.spendSteps(suffix.hops);
    Suffix at = suffix.rest;
    while (at != null && at.node != suffix.node) {
      at = at.rest;
    }
    return at != null;
  }

  private boolean isDominated(Suffix suffix, SuffixSegments own) {
    Suffix other = visited.has(suffix.node) ? lastCounted[suffix.node] : null;
    for (; other != null; other = other.sibling) {
      budget.spendSteps(1);
      if (other.cost <= suffix.cost
          && (other.hops <= suffix.hops || maxHops == TrafficClass.ANY_HOPS)
          && (other.delay <= suffix.delay || trafficClass.maxDelayNs() == TrafficClass.ANY_DELAY)
          && Objects.requireNonNull(other.segments).isAsGoodAs(lists.graph(), own, suffix.node)) {
        return true;
      }
    }
    return false;
  }

  /** Puts each arc before a suffix. Returns the best of the results, and queues the others. */
  private @Nullable Suffix extend(Suffix rest) {
    int left = maxSegments - Objects.requireNonNull(rest.segments).leastFollowing();
    // Arcs of any other block come from behind the node, so a path over them has a loop.
    int block = blocks.of(unlimited.labels().arc(unlimited.first(rest.node)));
    boolean mayTurnBack = !loopless && !lists.graph().isUniform;
    int behind = !mayTurnBack && rest.rest != null ? rest.rest.node : target;
    Adjacency in = graph.in();
    Suffix first = null;
    for (int edge = in.start(rest.node), end = in.end(rest.node); edge < end; edge++) {
      int arc = in.arc(edge);
      int tail = in.neighbour(edge);
      if (tail == behind
          || tail == target
          || blocks.of(arc) != block
          || goal.exclusions.forbids(arc, tail)
          || !graph.passes(tail, unlimited.source())) {
        continue;
      }
      long cost = Costs.sum(rest.cost, in.cost(edge));
      Suffix suffix = create(rest, arc, tail, cost, Costs.sum(rest.delay, in.delay(edge)));
      suffix.setBound(rest.score, rest.leastCost, rest.leastHops, rest.leastDelay);
      if (!raise(suffix, suffix, left)) {
        suffixCount--;
      } else if (first == null) {
        first = suffix;
      } else if (compare(suffix, first) < 0) {
        queue.add(first);
        first = suffix;
      } else {
        queue.add(suffix);
      }
    }
    budget.spendLabel(suffixCount);
    budget.spendSteps(in.end(rest.node) - in.start(rest.node));
    return first;
  }

  /**
   * Raises a suffix's bound to that of a part of it with the best prefix of so many segments.
   * Returns false if there is no such prefix.
   */
  private boolean raise(Suffix suffix, Suffix part, int segments) {
    int node = part.node;
    long leastCost = unlimited.reaches(node) ? goal.bounds.cost(node) : Long.MAX_VALUE;
    if (leastCost == Long.MAX_VALUE || (segments == 0 && node != unlimited.source())) {
      return false;
    }
    long leastDelay = goal.bounds.delay(node);
    SegmentFrontier guide = goal.guide;
    best.leastHops = -1;
    if (guide.covers(segments)) {
      for (int at = 0;
          at < guide.end(node) && guide.segments(node, at) <= segments;
          at += SegmentFrontier.FIELDS) {
        long cost = Math.max(leastCost, guide.cost(node, at));
        long delay = Math.max(leastDelay, guide.delay(node, at));
        // Along the best path, the bound stays as it is, and needs no new score.
        if (part.rest != null
            && part.cost + cost == suffix.leastCost
            && part.hops + guide.hops(node, at) == suffix.leastHops
            && part.delay + delay == suffix.leastDelay) {
          return true;
        }
        tryPrefix(part, cost, guide.hops(node, at), delay);
      }
    } else {
      tryPrefix(part, leastCost, unlimited.fewestHops(node), leastDelay);
    }
    if (best.leastHops >= 0 && compareBounds(best, suffix) > 0) {
      suffix.setBound(best.score, best.leastCost, best.leastHops, best.leastDelay);
    }
    return best.leastHops >= 0;
  }

  private void tryPrefix(Suffix part, long prefixCost, int prefixHops, long prefixDelay) {
    long cost = Costs.sum(part.cost, prefixCost);
    int hops = part.hops + prefixHops;
    long delay = Costs.sum(part.delay, Math.min(prefixDelay, Costs.SATURATED));
    if (hops <= maxHops && delay <= trafficClass.maxDelayNs()) {
      long score = goal.order.score(cost, hops, delay);
      if (best.leastHops < 0
          || score < best.score
          || (score == best.score
              && goal.order.tieBreak(
                      cost - best.leastCost, hops - best.leastHops, delay - best.leastDelay)
                  < 0)) {
        best.setBound(score, cost, hops, delay);
      }
    }
  }

  private Suffix create(@Nullable Suffix rest, int arc, int node, long cost, long delay) {
    if (suffixCount == suffixes.size()) {
      suffixes.add(new Suffix());
    }
    Suffix suffix = suffixes.get(suffixCount);
    suffix.number = suffixCount++;
    suffix.rest = rest;
    suffix.arc = arc;
    suffix.node = node;
    suffix.cost = cost;
    suffix.hops = rest == null ? 0 : rest.hops + 1;
    suffix.delay = delay;
    suffix.segments = null;
    return suffix;
  }

  /** The newer of two equals is the deeper, and so the nearer to a whole path. */
  private int compare(Suffix one, Suffix other) {
    int order = compareBounds(one, other);
    return order != 0 ? order : Integer.compare(other.number, one.number);
  }

  private int compareBounds(Suffix one, Suffix other) {
    return one.score != other.score
        ? Long.compare(one.score, other.score)
        : Long.signum(
            goal.order.tieBreak(
                one.leastCost - other.leastCost,
                one.leastHops - other.leastHops,
                one.leastDelay - other.leastDelay));
  }
}
