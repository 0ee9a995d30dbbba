package io.altpath.search.segments;

import io.altpath.graph.Network;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import io.altpath.search.core.Blocks;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.PathPool;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.segments.SegmentFrontier.Figures;
import io.altpath.search.segments.SuffixSearch.Goal;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Finds the paths that fit a class's limit on segments, from one source at a time. Ranking and
 * protection turn to it when the paths that they find without the limit do not fit.
 *
 * <p>A search can do without a {@link SegmentFrontier}, or with that of the intact network, but
 * then wastes work. So each frontier is grown once the searches have wasted about its price.
 */
public final class SegmentLimit {
  /** Growing a frontier takes about as long as this many suffixes for each node. */
  private static final int SUFFIXES_PER_NODE = 4;

  /** A suffix takes about as long as this many steps of a frontier. */
  private static final int STEPS_PER_SUFFIX = 20;

  private static final int MIN_SUFFIXES = 32;

  private static final PrefixBounds NO_BOUNDS =
      new PrefixBounds() {
        @Override
        public long cost(int node) {
          return 0;
        }

        @Override
        public long delay(int node) {
          return 0;
        }
      };

  private final SearchGraph graph;
  private final TrafficClass trafficClass;
  private final int limit;
  private final Budget budget;
  private final PathPool pool;
  private final SegmentLists lists;
  private final Frontier unlimited;
  private final Exclusions noExclusions;
  private final SegmentFrontier intact;
  private final SegmentFrontier surviving;
  private final Goal ranked;
  private final Goal anyPath;
  private final SuffixSearch search;
  private final IntArrayList walk = new IntArrayList();
  private final int[] arcs;
  private final int[] positions;
  private long unguidedLeft;
  private long spentOnFailure;
  private boolean hasSurviving;
  private boolean truncated;

  /** Takes the frontier without the limit, which must be grown before each {@link #startAt}. */
  public SegmentLimit(
      SearchGraph graph,
      TrafficClass trafficClass,
      Blocks blocks,
      Budget budget,
      PathPool pool,
      SegmentLists lists,
      Frontier unlimited,
      FigureOrder order) {
    this.graph = graph;
    this.trafficClass = trafficClass;
    this.budget = budget;
    this.pool = pool;
    this.lists = lists;
    this.unlimited = unlimited;
    limit = trafficClass.maxSegments();
    noExclusions = new Exclusions(graph);
    boolean boundsHops = trafficClass.maxHops() != TrafficClass.ANY_HOPS;
    boolean boundsDelay = trafficClass.maxDelayNs() != TrafficClass.ANY_DELAY;
    Figures byCost = new Figures(true, boundsHops, boundsDelay, TrafficClass.ANY_HOPS);
    // Under a delay bound, a prefix of many hops may be the only one that leaves enough time.
    Figures byRank =
        new Figures(
            true,
            boundsHops
                || trafficClass.hopSlack() != TrafficClass.ANY_HOPS
                || trafficClass.objectives().contains(Objective.HOPS),
            graph.tracksDelay(),
            boundsDelay ? TrafficClass.ANY_HOPS : trafficClass.hopSlack());
    intact = frontier(byCost);
    surviving = frontier(byCost);
    ranked =
        new Goal(
            order, byRank.equals(byCost) ? intact : frontier(byRank), feasible(), noExclusions);
    Figures byBounds = new Figures(false, boundsHops, boundsDelay, TrafficClass.ANY_HOPS);
    anyPath = new Goal(PlainOrder.ANY, frontier(byBounds), NO_BOUNDS, noExclusions);
    search = new SuffixSearch(graph, trafficClass, blocks, budget, lists, unlimited, ranked);
    arcs = new int[graph.nodes()];
    positions = new int[graph.nodes()];
  }

  /** Moves to the source of the frontier without the limit. */
  public void startAt() {
    lists.startAt(graph.network(), unlimited.source());
    intact.reset();
    ranked.guide().reset();
    anyPath.guide().reset();
    unguidedLeft = (long) SUFFIXES_PER_NODE * graph.nodes();
  }

  /** Whether a range of arcs from the source fits. */
  public boolean fits(int[] path, int start, int end) {
    return lists.fits(path, start, end, limit);
  }

  /** Whether the pool's last path fits. If not, it is taken out. */
  public boolean keepLastIfItFits() {
    int last = pool.size() - 1;
    boolean fits = fits(pool.arcs(), pool.start(last), pool.end(last));
    pool.truncate(fits ? last + 1 : last);
    return fits;
  }

  /** Adds the first paths that fit to the pool, in the order and with no region. */
  public void addRanked(int target, int hopLimit) {
    int first = pool.size();
    if (!ranked.guide().isGrown()) {
      addRanked(target, hopLimit, unguidedLeft);
      unguidedLeft -= search.work();
      if (!truncated) {
        return;
      }
      pool.truncate(first);
      grow(ranked.guide(), noExclusions);
    }
    addRanked(target, hopLimit, Long.MAX_VALUE);
  }

  /** Adds the cheapest path that fits to the pool, whatever its hop slack, if there is one. */
  public void addCheapest(int target) {
    grow(intact, noExclusions);
    add(
        cheapest(
            new Goal(PlainOrder.CHEAPEST, intact, NO_BOUNDS, noExclusions),
            target,
            Long.MAX_VALUE));
  }

  /** Takes note that {@link #addDetour} will be given other exclusions. */
  public void nextFailure() {
    spentOnFailure = 0;
    hasSurviving = false;
  }

  /** Adds the cheapest path that fits and keeps off some failed links, if there is one. */
  public void addDetour(int target, Exclusions failed, PrefixBounds bounds) {
    int hops = SuffixSearch.GAVE_UP;
    Goal byIntact = new Goal(PlainOrder.CHEAPEST, intact, bounds, failed);
    if (!intact.isGrown()) {
      hops = cheapest(byIntact, target, unguidedLeft);
      unguidedLeft -= search.work();
    }
    if (hops == SuffixSearch.GAVE_UP && !hasSurviving) {
      grow(intact, noExclusions);
      long left = Math.max(MIN_SUFFIXES, intact.work() / STEPS_PER_SUFFIX - spentOnFailure);
      hops = cheapest(byIntact, target, left);
      spentOnFailure += search.work();
    }
    if (hops == SuffixSearch.GAVE_UP) {
      if (!hasSurviving) {
        surviving.reset();
        grow(surviving, failed);
        hasSurviving = true;
      }
      hops =
          cheapest(
              new Goal(PlainOrder.CHEAPEST, surviving, bounds, failed), target, Long.MAX_VALUE);
    }
    add(hops);
  }

  /** Whether the last search ran out of budget. */
  public boolean isTruncated() {
    return truncated;
  }

  /** Says why no path to a node fits, though some are within the bounds, or null if one may. */
  public @Nullable NoPath explain(int target) {
    SegmentFrontier reach = anyPath.guide();
    budget.openSearch();
    int least = 1;
    for (reach.grow(least, noExclusions);
        reach.covers(least) && reach.fewestSegments(target) > least && least < graph.nodes();
        reach.grow(least, noExclusions)) {
      least = reach.covers(SuffixSegments.NEVER) ? reach.fewestSegments(target) : least + 1;
    }
    boolean isExact = reach.covers(least);
    // That is the count of a walk, which a loop may have shortened.
    budget.openOptional();
    while (isExact && !lists.graph().isUniform && least < graph.nodes()) {
      search.start(anyPath, target, least, trafficClass.maxHops(), true);
      int hops = search.next(Long.MAX_VALUE, walk);
      isExact = hops != SuffixSearch.GAVE_UP;
      if (hops != 0) {
        break;
      }
      reach.grow(++least, noExclusions);
    }
    Network network = graph.network();
    String none =
        "no path from " + network.nodeId(unlimited.source()) + " to " + network.nodeId(target);
    if (least >= graph.nodes()) {
      return new NoPath(
          NoPath.Reason.SEGMENTS,
          none + " can be written as segments, whatever the limit: links or nodes lack SIDs");
    }
    return least <= limit
        ? null
        : new NoPath(
            NoPath.Reason.SEGMENTS,
            "%s fits the limit of %d segment%s; the shortest list has %s%d"
                .formatted(none, limit, limit == 1 ? "" : "s", isExact ? "" : "at least ", least));
  }

  private void addRanked(int target, int hopLimit, long suffixLimit) {
    budget.openSearch();
    search.start(ranked, target, limit, hopLimit, true);
    int hops = 1;
    for (int found = 0; found < trafficClass.paths() && hops > 0; found++) {
      hops = search.next(suffixLimit, walk);
      add(hops > 0 ? withoutLoops() : hops);
    }
  }

  /** The cheapest walk is quick to find, and nearly always fits without its loops too. */
  private int cheapest(Goal goal, int target, long suffixLimit) {
    budget.openSearch();
    int walked = cheapestWalk(goal, target, suffixLimit);
    int hops = walked > 0 ? withoutLoops() : walked;
    if (hops == walked || fits(arcs, 0, hops)) {
      return hops;
    }
    search.start(goal, target, limit, trafficClass.maxHops(), true);
    walked = search.next(suffixLimit, walk);
    return walked > 0 ? withoutLoops() : walked;
  }

  /** The guide's own walk is the cheapest, unless it runs into a failure. */
  private int cheapestWalk(Goal goal, int target, long suffixLimit) {
    search.start(goal, target, limit, trafficClass.maxHops(), false);
    if (goal.guide().covers(limit)) {
      if (!goal.guide().traceCheapest(target, walk)) {
        return 0;
      } else if (isClearOf(goal.exclusions())) {
        return walk.size();
      }
    }
    return search.next(suffixLimit, walk);
  }

  private boolean isClearOf(Exclusions exclusions) {
    for (int i = 0; i < walk.size(); i++) {
      if (exclusions.forbids(walk.getInt(i), graph.network().head(walk.getInt(i)))) {
        return false;
      }
    }
    return true;
  }

  /** Copies the walk to the arcs, and returns how many are left. */
  private int withoutLoops() {
    Network network = graph.network();
    int hops = 0;
    for (int i = 0; i < walk.size(); i++) {
      int head = network.head(walk.getInt(i));
      if (positions[head] < hops && network.head(arcs[positions[head]]) == head) {
        hops = positions[head] + 1;
      } else {
        positions[head] = hops;
        arcs[hops++] = walk.getInt(i);
      }
    }
    return hops;
  }

  private void add(int hops) {
    truncated = hops == SuffixSearch.GAVE_UP;
    if (hops > 0) {
      pool.add(arcs, 0, hops, graph.cost(arcs, 0, hops), null);
    }
  }

  /** A frontier that runs out of budget guides less well, which makes no answer wrong. */
  private void grow(SegmentFrontier frontier, Exclusions exclusions) {
    if (!frontier.isGrown()) {
      budget.openSearch();
      frontier.grow(limit, exclusions);
    }
  }

  private SegmentFrontier frontier(Figures figures) {
    return new SegmentFrontier(graph, trafficClass, figures, budget, lists, unlimited);
  }

  /** These hold only for the prefixes of paths within the hop slack. */
  private PrefixBounds feasible() {
    return new PrefixBounds() {
      @Override
      public long cost(int node) {
        return unlimited.leastCost(node);
      }

      @Override
      public long delay(int node) {
        return unlimited.leastDelay(node);
      }
    };
  }
}
