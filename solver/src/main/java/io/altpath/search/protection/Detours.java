package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.qos.TrafficClass;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.PathPool;
import io.altpath.search.core.Risks;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import io.altpath.search.segments.PrefixBounds;
import io.altpath.search.segments.SegmentLimit;
import java.util.function.IntConsumer;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cheapest path within a class's absolute bounds that avoids one risk. Four methods are
 * tried in order of price, and each is exact when it answers:
 *
 * <ol>
 *   <li>the repaired tree of cheapest paths, if its path happens to meet the delay and hop bounds;
 *   <li>the repaired tree of fastest paths, which shows when none meets the delay bound;
 *   <li>a short search back from the target, guided by the frontier of the intact network;
 *   <li>a new frontier without the risk, which then serves all its targets.
 * </ol>
 *
 * <p>If that path needs more segments than the class allows, {@link SegmentLimit} searches on.
 */
final class Detours implements PrefixBounds {
  /** A label of a guided search takes about as long as this many of a frontier. */
  private static final int GUIDED_LABEL_PRICE = 1;

  private static final int MIN_LABELS = 32;

  private final SearchGraph graph;
  private final TrafficClass trafficClass;
  private final Risks risks;
  private final Budget budget;
  private final PathPool pool;
  private final Exclusions noExclusions;
  private final Exclusions exclusions;
  private final IntArrayList failedLinks = new IntArrayList();
  private final IntConsumer failLink = this::failLink;
  private final RepairedTree cheapest;
  private final @Nullable RepairedTree fastest;
  private final Frontier intact;
  private final Frontier surviving;
  private final DetourSearch guided;
  private final @Nullable SegmentLimit segmentLimit;
  private final int[] arcs;
  private int source;
  private int guidedLabels;
  private boolean hasIntact;
  private boolean hasSurviving;
  private boolean truncated;

  Detours(
      SearchGraph graph,
      TrafficClass trafficClass,
      Risks risks,
      Budget budget,
      PathPool pool,
      Frontier scratch,
      @Nullable SegmentLimit segmentLimit) {
    this.segmentLimit = segmentLimit;
    this.graph = graph;
    this.trafficClass = trafficClass;
    this.risks = risks;
    this.budget = budget;
    this.pool = pool;
    noExclusions = new Exclusions(graph);
    exclusions = new Exclusions(graph);
    StampedIntSet failed = exclusions.links();
    cheapest = new RepairedTree(graph, false, failed, failedLinks);
    boolean boundsDelay = trafficClass.maxDelayNs() != TrafficClass.ANY_DELAY;
    fastest = boundsDelay ? new RepairedTree(graph, true, failed, failedLinks) : null;
    intact = new Frontier(graph, budget);
    surviving = scratch;
    guided = new DetourSearch(graph, trafficClass, budget, failed, intact, cheapest, fastest);
    arcs = new int[graph.nodes()];
  }

  /** Takes a source, and may keep what was grown for it before the graph's last losses. */
  void startAt(int from, boolean mayKeep) {
    source = from;
    hasIntact &= mayKeep && intact.differsOnlyByLosses(from);
    cheapest.startAt(from, mayKeep);
    if (fastest != null) {
      fastest.startAt(from, mayKeep);
    }
  }

  /** Lets a risk fail, in place of the last one. */
  void fail(int risk) {
    budget.openSearch();
    failedLinks.clear();
    exclusions.links().clear();
    risks.forEachLink(risk, failLink);
    cheapest.nextFailure();
    if (fastest != null) {
      fastest.nextFailure();
    }
    guided.nextFailure();
    if (segmentLimit != null) {
      segmentLimit.nextFailure();
    }
    hasSurviving = false;
    guidedLabels = 0;
  }

  /** Adds the way to a target to the pool and returns its number, or NONE if there is none. */
  int find(int target) {
    int path = findWithinBounds(target);
    if (path == NONE || segmentLimit == null || segmentLimit.keepLastIfItFits()) {
      return path;
    }
    segmentLimit.addDetour(target, exclusions, this);
    truncated = segmentLimit.isTruncated();
    return path < pool.size() ? path : NONE;
  }

  @Override
  public long cost(int node) {
    return cheapest.distance(node);
  }

  @Override
  public long delay(int node) {
    return fastest == null ? 0 : fastest.distance(node);
  }

  private int findWithinBounds(int target) {
    truncated = false;
    int hops = cheapest.trace(target);
    if (hops == 0) {
      return NONE;
    } else if (hops <= trafficClass.maxHops()
        && graph.delay(cheapest.path(), 0, hops) <= trafficClass.maxDelayNs()) {
      return pool.add(cheapest.path(), 0, hops, cheapest.distance(target), null);
    } else if (fastest != null && fastest.distance(target) > trafficClass.maxDelayNs()) {
      return NONE;
    }
    hops = hasSurviving ? DetourSearch.GAVE_UP : searchGuided(target);
    if (hops == DetourSearch.GAVE_UP) {
      hops = readSurviving(target);
    }
    return hops == 0 ? NONE : pool.add(arcs, 0, hops, graph.cost(arcs, 0, hops), null);
  }

  /** Whether the last way found may not be the cheapest, for want of budget. */
  boolean isTruncated() {
    return truncated;
  }

  private int searchGuided(int target) {
    if (!hasIntact) {
      grow(intact, noExclusions);
      guided.reset();
      hasIntact = true;
    }
    if (!intact.isExactWithin(trafficClass.maxHops())) {
      return DetourSearch.GAVE_UP;
    }
    budget.openSearch();
    // Guided searches go on until together they have cost about as much as a new frontier.
    int limit = Math.max(MIN_LABELS, intact.labels().size() / GUIDED_LABEL_PRICE - guidedLabels);
    int hops = guided.find(target, limit, arcs);
    guidedLabels += guided.labels();
    return hops;
  }

  private int readSurviving(int target) {
    if (!hasSurviving) {
      grow(surviving, exclusions);
      hasSurviving = true;
    }
    int label = surviving.cheapest(target, trafficClass.maxHops());
    truncated = label != NONE && !surviving.isExactWithin(trafficClass.maxHops());
    return label == NONE ? 0 : surviving.labels().trace(label, arcs);
  }

  private void failLink(int link) {
    failedLinks.addInt(link);
    exclusions.links().add(link);
  }

  private void grow(Frontier frontier, Exclusions without) {
    budget.openSearch();
    int maxHops = trafficClass.maxHops();
    if (maxHops == TrafficClass.ANY_HOPS) {
      frontier.growIgnoringHops(source, trafficClass.maxDelayNs(), without);
    } else {
      frontier.grow(source, maxHops, trafficClass.maxDelayNs(), TrafficClass.ANY_HOPS, without);
    }
  }
}
