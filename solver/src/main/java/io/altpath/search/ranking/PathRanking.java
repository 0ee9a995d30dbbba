package io.altpath.search.ranking;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.qos.TrafficClass;
import io.altpath.search.core.Adjacency;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.Labels;
import io.altpath.search.core.ParetoSets;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import java.util.Arrays;

/**
 * Lists the loopless paths from a frontier's source to one target, in the order of a {@link
 * PathOrder}.
 *
 * <p>The paths not yet listed are partitioned by their suffixes, as in Lawler's "A procedure for
 * computing the K best solutions to discrete optimization problems". The frontier holds the best
 * way to the start of any suffix, its best prefix, and the order is monotone; so a branch ranks no
 * better than its best prefix. If the best branch's best prefix does not cross its suffix, the two
 * make the next path, and what is left of the branch is split at each node of the best prefix. Of
 * the branches at one node only the best is queued, and the next when that one is taken.
 *
 * <p>A best prefix that does cross is dealt with in one of two ways. With the lazy loop check the
 * branch is split by its next arc, which nearly always ends the matter at once but can wander
 * through a dead end for exponential time. With exact prefixes a new frontier, grown round the
 * suffix, gives the exact prefix or shows that there is none.
 */
public final class PathRanking {
  private final SearchGraph graph;
  private final Adjacency in;
  private final Budget budget;
  private final Frontier detour;
  private final Labels suffixes = new Labels();
  private final Labels exactPrefixes = new Labels();
  private final Branches branches;
  private final CutNodes cutNodes;
  private final BestPrefix prefix;
  private final ParetoSets split;
  private final Exclusions exclusions;
  private final long maxDelay;
  private final int[] arcs;

  /** For each suffix, the one with the same parent that was queued before it. */
  private int[] previousSiblings = new int[64];

  private Frontier frontier;
  private int maxHops;
  private int lazyLabelLimit;
  private boolean wantsOne;
  private int listed;
  private int hops;
  private boolean truncated;

  /**
   * Makes a workspace.
   *
   * @param detour a frontier to overwrite for exact prefixes
   * @param excludedLinks links that no path may use, though the frontier may
   */
  public PathRanking(
      SearchGraph graph,
      PathOrder pathOrder,
      long maxDelayNs,
      Budget budget,
      Frontier detour,
      StampedIntSet excludedLinks) {
    this.graph = graph;
    this.in = graph.in();
    this.maxDelay = maxDelayNs;
    this.budget = budget;
    this.detour = detour;
    this.frontier = detour;
    branches = new Branches(pathOrder);
    cutNodes = new CutNodes(graph);
    prefix = new BestPrefix(pathOrder, maxDelayNs);
    split = new ParetoSets(graph.nodes());
    exclusions = new Exclusions(new StampedIntSet(graph.nodes()), excludedLinks);
    arcs = new int[graph.nodes()];
  }

  /** Begins a list that gives up, as truncated, once it has made this many labels. */
  public void startWithLazyLoopCheck(Frontier from, int target, int hopLimit, int labelLimit) {
    frontier = from;
    cutNodes.searchFrom(from.source());
    maxHops = hopLimit;
    lazyLabelLimit = labelLimit;
    wantsOne = false;
    listed = NONE;
    truncated = false;
    suffixes.clear();
    exactPrefixes.clear();
    branches.clear();
    prefix.clear(hopLimit);
    if (prefix.improve(from, target, 0, 0, 0)) {
      branches.add(suffixes.addRoot(target), prefix.label, prefix);
    }
  }

  /**
   * Begins a lazily checked list of which only the first path, by cost alone, is wanted. Unless
   * hops are bounded, a suffix can then be dropped if one as cheap and as fast has been split at
   * its node.
   */
  public void startForCheapest(Frontier from, int target, int hopLimit, int labelLimit) {
    startWithLazyLoopCheck(from, target, hopLimit, labelLimit);
    wantsOne = hopLimit == TrafficClass.ANY_HOPS;
    split.clear();
  }

  /** Begins a list that only the budget can cut short. */
  public void startWithExactPrefixes(Frontier from, int target, int hopLimit) {
    startWithLazyLoopCheck(from, target, hopLimit, 0);
  }

  /** Moves to the next path, and says whether there is one. */
  public boolean next() {
    if (listed != NONE && mayBranch()) {
      queueSibling(listed);
      branchAlong(listed);
    }
    listed = NONE;
    while (!branches.isEmpty()) {
      int suffix = branches.poll();
      int label = branches.prefix(suffix);
      excludeSuffix(suffix);
      if (label < 0) {
        return list(suffix, exactPrefixes, ~label);
      } else if (!frontier.labels().crosses(label, exclusions)) {
        return list(suffix, frontier.labels(), label);
      } else if (mayBranch()) {
        queueSibling(suffix);
        if (lazyLabelLimit == 0) {
          queueExactPrefix(suffix);
        } else if (!wantsOne
            || split.add(suffixes.node(suffix), suffixes.cost(suffix), suffixes.delay(suffix))) {
          queueChild(suffix, NONE);
        }
      }
    }
    return false;
  }

  /** The arcs of the current path, from the source, until the next call to {@link #next}. */
  public int[] arcs() {
    return arcs;
  }

  public int hops() {
    return hops;
  }

  /** How many labels the list has taken so far. */
  public int labels() {
    return suffixes.size();
  }

  public long score() {
    return branches.score(listed);
  }

  /** Whether branches were dropped, so that the paths since may not be the best. */
  public boolean isTruncated() {
    return truncated;
  }

  private boolean mayBranch() {
    truncated |= budget.isSpent() || (lazyLabelLimit > 0 && suffixes.size() > lazyLabelLimit);
    return !truncated;
  }

  private boolean list(int suffix, Labels pool, int label) {
    hops = pool.trace(label, arcs);
    for (int at = suffix; suffixes.parent(at) != NONE; at = suffixes.parent(at)) {
      arcs[hops++] = suffixes.arc(at);
    }
    listed = suffix;
    return true;
  }

  private void excludeSuffix(int suffix) {
    exclusions.nodes().clear();
    for (int at = suffix; at != NONE; at = suffixes.parent(at)) {
      exclusions.nodes().add(suffixes.node(at));
    }
    budget.spendSteps(suffixes.hops(suffix));
  }

  /** Queues the best way of leaving the path just listed at each node before its suffix. */
  private void branchAlong(int suffix) {
    int parent = suffix;
    for (int i = hops - suffixes.hops(suffix) - 1; i >= 0; i--) {
      int child = addChild(parent, arcs[i], NONE);
      queueChild(parent, child);
      exclusions.nodes().add(suffixes.node(child));
      parent = child;
    }
  }

  /** Queues the next in line after a branch that is taken from the queue for the first time. */
  private void queueSibling(int suffix) {
    if (suffixes.parent(suffix) != NONE && branches.prefix(suffix) >= 0) {
      exclusions.nodes().remove(suffixes.node(suffix));
      queueChild(suffixes.parent(suffix), suffix);
      exclusions.nodes().add(suffixes.node(suffix));
    }
  }

  /** Queues a suffix with the best arc before it that none of its children has taken yet. */
  private void queueChild(int suffix, int lastChild) {
    // One bit for each arc taken, modulo 64, spares most arcs the walk along the children.
    long taken = 0;
    for (int child = lastChild; child != NONE; child = previousSiblings[child]) {
      taken |= 1L << suffixes.arc(child);
    }
    int head = suffixes.node(suffix);
    int hopCount = suffixes.hops(suffix) + 1;
    int bestArc = NONE;
    prefix.clear(maxHops);
    for (int edge = in.start(head), end = in.end(head); edge < end; edge++) {
      int node = in.neighbour(edge);
      long cost = Costs.sum(suffixes.cost(suffix), in.cost(edge));
      long delay = Costs.sum(suffixes.delay(suffix), in.delay(edge));
      if (prefix.mayImprove(frontier, node, cost, hopCount, delay)
          && (((taken >>> in.arc(edge)) & 1) == 0 || !isTaken(in.arc(edge), lastChild))
          && isOpen(in.arc(edge), node, head)
          && prefix.improve(frontier, node, cost, hopCount, delay)) {
        bestArc = in.arc(edge);
      }
    }
    budget.spendSteps((long) prefix.looks() + in.end(head) - in.start(head));
    if (bestArc != NONE) {
      budget.spendLabel(suffixes.size());
      branches.add(addChild(suffix, bestArc, lastChild), prefix.label, prefix);
    }
  }

  private boolean isTaken(int arc, int lastChild) {
    int child = lastChild;
    while (child != NONE && suffixes.arc(child) != arc) {
      child = previousSiblings[child];
    }
    return child != NONE;
  }

  private boolean isOpen(int arc, int node, int head) {
    return !cutNodes.isBehind(node, head)
        && !exclusions.forbids(arc, node)
        && graph.passes(node, frontier.source());
  }

  private int addChild(int suffix, int arc, int previousSibling) {
    long cost = Costs.sum(suffixes.cost(suffix), graph.cost(arc));
    long delay = Costs.sum(suffixes.delay(suffix), graph.delay(arc));
    int child = suffixes.add(suffix, arc, graph.network().tail(arc), cost, delay);
    if (child == previousSiblings.length) {
      previousSiblings = Arrays.copyOf(previousSiblings, 2 * child);
    }
    previousSiblings[child] = previousSibling;
    return child;
  }

  /** An exact prefix outlives its frontier as a copy, whose label is stored inverted. */
  private void queueExactPrefix(int suffix) {
    int node = suffixes.node(suffix);
    int hopsLeft = maxHops - suffixes.hops(suffix);
    long delay = suffixes.delay(suffix);
    exclusions.nodes().remove(node);
    detour.grow(frontier.source(), hopsLeft, maxDelay - delay, TrafficClass.ANY_HOPS, exclusions);
    truncated |= !detour.isExactWithin(hopsLeft);
    prefix.clear(maxHops);
    if (prefix.improve(detour, node, suffixes.cost(suffix), suffixes.hops(suffix), delay)) {
      branches.add(suffix, ~exactPrefixes.addCopy(detour.labels(), prefix.label), prefix);
    }
  }
}
