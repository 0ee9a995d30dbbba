package io.altpath.search.protection;

import io.altpath.arithmetic.Costs;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.Labels;
import io.altpath.search.core.Risks;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.ranking.PathOrder;
import io.altpath.search.ranking.PathRanking;
import java.util.List;
import java.util.function.IntConsumer;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cheapest path within a class's absolute bounds that avoids one risk. Three methods are
 * tried in order of price, and each is exact when it answers:
 *
 * <ol>
 *   <li>the repaired tree, if its path happens to meet the delay and hop bounds;
 *   <li>a short search back from the target, guided by the frontier of the intact network;
 *   <li>a new frontier without the risk, which then serves all its targets.
 * </ol>
 */
final class Detours {
  /** A label of a guided search takes about as long as this many of a frontier. */
  private static final int GUIDED_LABEL_PRICE = 16;

  private static final int FEWEST_LABELS = 32;

  private final SearchGraph graph;
  private final TrafficClass trafficClass;
  private final Risks risks;
  private final Budget budget;
  private final Exclusions noExclusions;
  private final Exclusions exclusions;
  private final IntArrayList failedLinks = new IntArrayList();
  private final IntConsumer failLink = this::failLink;
  private final RepairedTree tree;
  private final Frontier intact;
  private final Frontier surviving;
  private final PathRanking guided;
  private final int[] arcs;
  private int source;
  private int guidedLabels;
  private boolean hasIntact;
  private boolean hasSurviving;
  private boolean truncated;

  Detours(
      SearchGraph graph, TrafficClass trafficClass, Risks risks, Budget budget, Frontier scratch) {
    this.graph = graph;
    this.trafficClass = trafficClass;
    this.risks = risks;
    this.budget = budget;
    noExclusions = new Exclusions(graph);
    exclusions = new Exclusions(graph);
    tree = new RepairedTree(graph, exclusions.links());
    intact = new Frontier(graph, budget);
    surviving = scratch;
    PathOrder byCost =
        new PathOrder(TrafficClass.builder().objectives(List.of(Objective.COST)).build());
    guided =
        new PathRanking(
            graph, byCost, trafficClass.maxDelayNs(), budget, scratch, exclusions.links());
    arcs = new int[graph.nodes()];
  }

  void startAt(int from) {
    source = from;
    hasIntact = false;
    tree.grow(from);
  }

  /** Lets a risk fail, in place of the last one. */
  void fail(int risk) {
    budget.openSearch();
    failedLinks.clear();
    exclusions.links().clear();
    risks.forEachLink(risk, failLink);
    tree.cut(failedLinks);
    hasSurviving = false;
    guidedLabels = 0;
  }

  /** Returns the way to a target, or null if there is none. */
  @Nullable Path find(int target) {
    truncated = false;
    int hops = tree.trace(target, arcs);
    if (hops == 0) {
      return null;
    } else if (isWithinBounds(hops)) {
      return Path.of(graph.network(), arcs, hops, null);
    } else if (!hasSurviving) {
      if (!hasIntact) {
        grow(intact, noExclusions);
        hasIntact = true;
      }
      budget.openSearch();
      // Guided searches go on until together they have cost about as much as a new frontier.
      int labelLimit =
          Math.max(FEWEST_LABELS, intact.labels().size() / GUIDED_LABEL_PRICE - guidedLabels);
      guided.startForCheapest(intact, target, trafficClass.maxHops(), labelLimit);
      boolean found = guided.next();
      guidedLabels += guided.labels();
      if (!guided.isTruncated() && intact.isExactWithin(trafficClass.maxHops())) {
        return found ? Path.of(graph.network(), guided.arcs(), guided.hops(), null) : null;
      }
      grow(surviving, exclusions);
      hasSurviving = true;
    }
    int label = surviving.cheapest(target, trafficClass.maxHops());
    if (label == Labels.NONE) {
      return null;
    }
    truncated = !surviving.isExactWithin(trafficClass.maxHops());
    return Path.of(graph.network(), arcs, surviving.labels().trace(label, arcs), null);
  }

  /** Whether the last way found may not be the cheapest, for want of budget. */
  boolean isTruncated() {
    return truncated;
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

  private boolean isWithinBounds(int hops) {
    long delay = 0;
    for (int i = 0; i < hops && graph.tracksDelay(); i++) {
      delay = Costs.sum(delay, graph.delay(arcs[i]));
    }
    return hops <= trafficClass.maxHops() && delay <= trafficClass.maxDelayNs();
  }
}
