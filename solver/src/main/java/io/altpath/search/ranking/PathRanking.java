package io.altpath.search.ranking;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.Network;
import io.altpath.route.Region;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Labels;
import io.altpath.search.core.PathPool;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import io.altpath.search.ranking.Branch.Bound;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;

/**
 * Lists the loopless paths from a source to one target, in a {@link PathOrder}.
 *
 * <p>The paths not yet listed are partitioned by their suffixes, as in Lawler's "A procedure for
 * computing the K best solutions to discrete optimization problems". A {@link Guide} holds the best
 * prefix for any suffix, and the order is monotone, so no path of a branch ranks before the two
 * joined. If the best branch's prefix does not cross its suffix, they make the next path, and the
 * rest of the branch is split at each node of the prefix. Most of those branches never come first,
 * so they wait under an estimate that takes constant time.
 *
 * <p>A prefix that does cross is dealt with in one of two ways. The lazy loop check moves the
 * branch to a guide without the node crossed, if {@link Guides} has one, or else splits it by its
 * next arc. That nearly always ends the matter at once, but can take exponential time. With exact
 * prefixes, a frontier grown round the whole suffix settles each crossing in one costly step.
 */
final class PathRanking {
  /** What the lazy loop check may spend: crossings for each path wanted, and prices of guides. */
  private static final int CROSSINGS_PER_PATH = 128;

  private static final int GUIDES_PER_TARGET = 4;

  /** A crossing on a path of this many hops takes twice as long as one on a short path. */
  private static final int HOPS_PER_CHARGE = 12;

  /** Each split copies its suffix, so long ones are limited by this. */
  private static final int MAX_COPIED_ARCS = 1 << 22;

  private final SearchGraph graph;
  private final PathOrder pathOrder;
  private final Guides guides;
  private final Budget budget;
  private final Branches branches;
  private final BestPrefix bestPrefix;
  private final Exclusions suffixNodes;
  private final IntArrayList forced = new IntArrayList();
  private final long maxDelay;

  /** The listed paths, whose ends are the suffixes, and the suffixes made by splits. */
  private int[] arcs = new int[256];

  private int arcCount;
  private int maxHops;
  private boolean lazy;
  private int chargeLeft;
  private boolean truncated;

  // The branch that gave the current path, the guide of its prefix, and where the path begins.
  private int listed;
  private Guide listedGuide;
  private int listedStart;

  PathRanking(
      SearchGraph graph, PathOrder pathOrder, Guides guides, Budget budget, long maxDelayNs) {
    this.graph = graph;
    this.pathOrder = pathOrder;
    this.guides = guides;
    this.budget = budget;
    maxDelay = maxDelayNs;
    branches = new Branches(pathOrder);
    bestPrefix = new BestPrefix(graph, pathOrder, branches, budget, maxDelayNs);
    suffixNodes = new Exclusions(graph);
    listedGuide = guides.get(Guides.INTACT);
  }

  /** Begins a list that gives up, as truncated, after the work that so many paths may take. */
  void startWithLazyLoopCheck(int target, int hopLimit, int paths) {
    startLazily(target, hopLimit, paths, NONE);
  }

  /**
   * Begins such a list from that of a neighbour, and says whether there is one. It also gives up
   * when a path that the neighbour left out might be next.
   */
  boolean startFromNeighbour(int target, int hopLimit, int paths, FinishedLists lists) {
    int arc = lists.arcInto(target, hopLimit, guides.get(Guides.INTACT));
    if (arc != NONE) {
      startLazily(target, hopLimit, paths, arc);
      lists.queueExtensions(arc, hopLimit, branches);
    }
    return arc != NONE;
  }

  /** Begins a list that only the budget can cut short. */
  void startWithExactPrefixes(int target, int hopLimit) {
    lazy = false;
    start(target, hopLimit, NONE);
  }

  /** Moves to the next path, and says whether there is one. */
  boolean next() {
    branchFromListed();
    while (listed == NONE && !branches.isEmpty()) {
      int number = branches.poll();
      Branch branch = branches.get(number);
      if (branch.bound == Bound.ESTIMATE) {
        queueByPrefix(number);
        continue;
      } else if (branch.bound == Bound.EXTENSION) {
        listed = number;
        break;
      } else if (branch.bound == Bound.UNLISTED) {
        truncated = true;
        break;
      }
      markSuffix(branch);
      Guide guide = guides.get(branch.guide);
      if (branch.bound == Bound.EXACT) {
        // Its frontier has been overwritten since, and only a few such branches come first.
        guide = guides.temporary(suffixNodes);
        if (!findExactPrefix(branch, guide)) {
          continue;
        }
      }
      int crossed = writePath(branch, guide.frontier().labels());
      if (crossed == NONE) {
        listed = number;
        listedGuide = guide;
        listedStart = arcCount;
        arcCount += branch.hops;
      } else if (mayBranch()) {
        resolveCrossing(number, crossed);
      }
    }
    return listed != NONE;
  }

  /** Adds the current path to a pool, and returns its number there. */
  int addTo(PathPool pool) {
    Branch branch = branches.get(listed);
    Region region = PathOrder.region(branch.score);
    return branch.bound == Bound.EXTENSION
        ? pool.addExtended(branch.label, branch.arc, branch.cost, region)
        : pool.add(arcs, listedStart, branch.hops, branch.cost, region);
  }

  /**
   * Ends a lazy list, and adds points to a set so that each path that was not listed is at least
   * one of them in all figures. Says whether it could.
   */
  boolean boundUnlisted(BoundSets into) {
    branchFromListed();
    for (int i = 0; i < branches.waitingCount() && !into.isTooLarge(); i++) {
      Branch branch = branches.waiting(i);
      // An estimate joins the figures of different paths, and would soon come first for a
      // neighbour.
      if (branch.bound == Bound.PREFIX
          || (branch.bound == Bound.ESTIMATE
              && !into.covers(branch.cost, branch.hops, branch.delay))) {
        bestPrefix.bound(branch, guides.get(branch.guide), nextNode(branch), maxHops, into);
      } else {
        into.add(branch.cost, branch.hops, branch.delay);
      }
    }
    return lazy && !truncated && !into.isTooLarge();
  }

  long score() {
    return branches.get(listed).score;
  }

  /** Whether branches were dropped, so that the paths since may not be the best. */
  boolean isTruncated() {
    return truncated;
  }

  private void startLazily(int target, int hopLimit, int paths, int takenArc) {
    lazy = true;
    chargeLeft = CROSSINGS_PER_PATH * paths + GUIDES_PER_TARGET * guides.price();
    start(target, hopLimit, takenArc);
  }

  /** Queues the paths to a target, but for those that end in an arc that is taken. */
  private void start(int target, int hopLimit, int takenArc) {
    maxHops = hopLimit;
    listed = NONE;
    truncated = false;
    arcCount = 0;
    guides.makeRoom();
    branches.clear();
    int root = branches.create(Guides.INTACT, takenArc, NONE);
    branches.get(root).setSuffix(target, 0, 0, 0, 0);
    queueByPrefix(root);
  }

  /** Queues the other paths of the branch that gave the current one. */
  private void branchFromListed() {
    if (listed != NONE && branches.get(listed).bound != Bound.EXTENSION && mayBranch()) {
      queueRest(listed);
      branchAlongPrefix(branches.get(listed));
    }
    listed = NONE;
  }

  private int nextNode(Branch branch) {
    return branch.suffixHops() == 0 ? NONE : graph.network().head(arcs[branch.start]);
  }

  private boolean mayBranch() {
    truncated |= budget.isSpent() || (lazy && (chargeLeft < 0 || arcCount > MAX_COPIED_ARCS));
    return !truncated;
  }

  private void queueByPrefix(int number) {
    Branch branch = branches.get(number);
    if (bestPrefix.find(branch, guides.get(branch.guide), nextNode(branch), maxHops)) {
      branch.bound = Bound.PREFIX;
      branches.queue(number);
    }
  }

  /** Queues what is left of a branch without the arc of its best prefix. */
  private void queueRest(int number) {
    Branch branch = branches.get(number);
    int rest = branches.create(branch.guide, branch.arc, number);
    branches
        .get(rest)
        .setSuffix(branch.node, branch.start, branch.end, branch.suffixCost, branch.suffixDelay);
    budget.spendLabel(branches.count());
    queueByPrefix(rest);
  }

  /** Queues the other ways into each node of the prefix just listed. */
  private void branchAlongPrefix(Branch path) {
    Guide guide = listedGuide;
    Labels labels = guide.frontier().labels();
    if (labels.hops(path.label) == 0) {
      return;
    }
    queueByPrefix(branchAt(path, labels, path.label));
    Sidetracks sidetracks = guide.sidetracks();
    for (int at = sidetracks.nearest(path.label);
        at != NONE;
        at = sidetracks.nearest(labels.parent(at))) {
      long cost = Costs.sum(path.cost, sidetracks.extraCost(at));
      int hops = path.hops + sidetracks.extraHops(at);
      long delay = Costs.sum(path.delay, sidetracks.extraDelay(at));
      if (hops <= maxHops && delay <= maxDelay) {
        int number = branchAt(path, labels, labels.parent(at));
        branches.get(number).setFigures(pathOrder.score(cost, hops, delay), cost, hops, delay);
        branches.queue(number);
      }
    }
    budget.spendLabel(branches.count());
    budget.spendSteps(path.hops);
  }

  /** Makes the branch of the paths that join the listed one at a label's node. */
  private int branchAt(Branch path, Labels labels, int label) {
    int start = listedStart + labels.hops(label);
    int end = listedStart + path.hops;
    long cost = path.cost - labels.cost(label);
    long delay = path.delay - labels.delay(label);
    if (Math.max(path.cost, path.delay) == Costs.SATURATED) {
      cost = graph.cost(arcs, start, end);
      delay = graph.delay(arcs, start, end);
    }
    int number = branches.create(path.guide, labels.arc(label), NONE);
    branches.get(number).setSuffix(labels.node(label), start, end, cost, delay);
    return number;
  }

  private void markSuffix(Branch branch) {
    Network network = graph.network();
    StampedIntSet nodes = suffixNodes.nodes();
    nodes.clear();
    nodes.add(branch.node);
    for (int i = branch.start; i < branch.end; i++) {
      nodes.add(network.head(arcs[i]));
    }
    budget.spendSteps(branch.hops);
  }

  /**
   * Writes a branch's prefix and marked suffix past the last arc. Returns the node nearest to the
   * source at which they cross, or NONE.
   */
  private int writePath(Branch branch, Labels labels) {
    // The branch's own hops are only a bound if the prefix has a loop.
    reserve(labels.hops(branch.label) + 1 + branch.suffixHops());
    StampedIntSet nodes = suffixNodes.nodes();
    int crossed = NONE;
    int label = branch.label;
    int join = arcCount + labels.hops(label);
    for (int i = join - 1; i >= arcCount; i--) {
      arcs[i] = labels.arc(label);
      crossed = nodes.has(labels.node(label)) ? labels.node(label) : crossed;
      label = labels.parent(label);
    }
    arcs[join] = branch.arc;
    System.arraycopy(arcs, branch.start, arcs, join + 1, branch.suffixHops());
    return crossed;
  }

  private void resolveCrossing(int number, int crossed) {
    Branch branch = branches.get(number);
    // At a hub, each split must step over all the arcs that earlier ones took.
    int charge = 1 + branch.siblings;
    int refined = guides.without(branch.guide, crossed, charge + branch.hops / HOPS_PER_CHARGE);
    if (refined != NONE) {
      branch.guide = refined;
      queueByPrefix(number);
    } else if (lazy) {
      chargeLeft -= charge;
      split(number);
    } else if (findExactPrefix(branch, guides.temporary(suffixNodes))) {
      branches.queue(number);
    }
  }

  /** Splits a branch into the paths that take the last arc of its prefix, and the rest. */
  private void split(int number) {
    Branch branch = branches.get(number);
    queueRest(number);
    if (!followForcedArcs(branch)) {
      return;
    }
    int start = arcCount;
    reserve(forced.size() + branch.suffixHops());
    for (int i = forced.size() - 1; i >= 0; i--) {
      arcs[arcCount++] = forced.getInt(i);
    }
    long cost = Costs.sum(branch.suffixCost, graph.cost(arcs, start, arcCount));
    long delay = Costs.sum(branch.suffixDelay, graph.delay(arcs, start, arcCount));
    System.arraycopy(arcs, branch.start, arcs, arcCount, branch.suffixHops());
    arcCount += branch.suffixHops();
    int longer = branches.create(branch.guide, NONE, NONE);
    branches.get(longer).setSuffix(graph.network().tail(arcs[start]), start, arcCount, cost, delay);
    queueByPrefix(longer);
  }

  /**
   * Lists the last arc of a branch's prefix, and the arcs before it for as long as there is only
   * one way in. Says whether they keep off the marked suffix.
   */
  private boolean followForcedArcs(Branch branch) {
    Network network = graph.network();
    forced.clear();
    int arc = branch.arc;
    while (arc != NONE) {
      int tail = network.tail(arc);
      if (suffixNodes.nodes().has(tail)) {
        return false;
      }
      suffixNodes.nodes().add(tail);
      forced.addInt(arc);
      arc = guides.get(branch.guide).onlyArcInto(tail, network.head(arc));
    }
    return true;
  }

  private void reserve(int more) {
    if (arcCount + more > arcs.length) {
      arcs = Arrays.copyOf(arcs, 2 * (arcCount + more));
    }
  }

  private boolean findExactPrefix(Branch branch, Guide roundSuffix) {
    truncated |= !roundSuffix.frontier().isExactWithin(maxHops - branch.suffixHops());
    branch.bound = Bound.EXACT;
    return bestPrefix.find(branch, roundSuffix, NONE, maxHops);
  }
}
