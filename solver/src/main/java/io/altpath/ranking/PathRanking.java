package io.altpath.ranking;

import static io.altpath.search.Labels.NONE;

import io.altpath.qos.Cost;
import io.altpath.qos.TrafficClass;
import io.altpath.search.Adjacency;
import io.altpath.search.Bans;
import io.altpath.search.Budget;
import io.altpath.search.Frontier;
import io.altpath.search.Graph;
import io.altpath.search.Labels;
import io.altpath.search.Marks;

/**
 * Lists the loopless paths from a frontier's source to one target, in the order of a {@link Scale}.
 *
 * <p>The paths not yet listed are partitioned by their suffixes, as in Lawler's "A procedure for
 * computing the K best solutions to discrete optimization problems". The frontier holds the best
 * way to the start of any suffix, its witness, and the scale is monotone; so a branch ranks no
 * better than its witness. If the best branch's witness does not cross its suffix, the two make the
 * next path, and what is left of the branch is split at each node of the witness.
 *
 * <p>A witness that does cross is dealt with in one of two ways. In haste the branch is split by
 * its next arc, which nearly always ends the matter at once but can wander through a dead end for
 * exponential time. With care a new frontier, grown round the suffix, gives the true witness or
 * shows that there is none.
 */
public final class PathRanking {
  private final Graph graph;
  private final Adjacency in;
  private final Scale scale;
  private final Budget budget;
  private final Frontier detour;
  private final Labels suffixes = new Labels();
  private final Labels trueWitnesses = new Labels();
  private final Branches branches;
  private final Bans bans;
  private final long maxDelay;
  private final int[] arcs;
  private Frontier frontier;
  private int maxHops;
  private int hasteLimit;
  private int listed;
  private int hops;
  private boolean truncated;

  /**
   * Makes a workspace.
   *
   * @param detour a frontier to overwrite when taking care
   * @param bannedLinks links that no path may use, though the frontier may
   */
  public PathRanking(
      Graph graph, Scale scale, long maxDelayNs, Budget budget, Frontier detour, Marks bannedLinks) {
    this.graph = graph;
    this.in = graph.in();
    this.scale = scale;
    this.maxDelay = maxDelayNs;
    this.budget = budget;
    this.detour = detour;
    this.frontier = detour;
    branches = new Branches(scale);
    bans = new Bans(new Marks(graph.nodes()), bannedLinks);
    arcs = new int[graph.nodes()];
  }

  /** Begins a list that gives up, as truncated, once it has made this many labels. */
  public void startInHaste(Frontier from, int target, int hopLimit, int labelLimit) {
    frontier = from;
    maxHops = hopLimit;
    hasteLimit = labelLimit;
    listed = NONE;
    truncated = false;
    suffixes.clear();
    trueWitnesses.clear();
    branches.clear();
    int root = suffixes.addRoot(target);
    queue(root, from, bestWitness(from, target, 0, 0, 0));
  }

  /** Begins a list that only the budget can cut short. */
  public void startWithCare(Frontier from, int target, int hopLimit) {
    startInHaste(from, target, hopLimit, 0);
  }

  /** Moves to the next path, and says whether there is one. */
  public boolean next() {
    if (listed != NONE && mayBranch()) {
      branchAlong(listed);
    }
    listed = NONE;
    while (!branches.isEmpty()) {
      int suffix = branches.poll();
      int witness = branches.witness(suffix);
      banSuffix(suffix);
      if (witness < 0) {
        return list(suffix, trueWitnesses, ~witness);
      } else if (!frontier.labels().crosses(witness, bans)) {
        return list(suffix, frontier.labels(), witness);
      } else if (!mayBranch()) {
        continue;
      }
      if (hasteLimit > 0) {
        branch(suffix, NONE);
      } else {
        findTrueWitness(suffix);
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

  public long score() {
    return branches.score(listed);
  }

  /** Whether branches were dropped, so that the paths since may not be the best. */
  public boolean isTruncated() {
    return truncated;
  }

  private boolean mayBranch() {
    truncated |= budget.isSpent() || (hasteLimit > 0 && suffixes.size() > hasteLimit);
    return !truncated;
  }

  private boolean list(int suffix, Labels pool, int witness) {
    hops = pool.trace(witness, arcs);
    for (int at = suffix; suffixes.parent(at) != NONE; at = suffixes.parent(at)) {
      arcs[hops++] = suffixes.arc(at);
    }
    listed = suffix;
    return true;
  }

  private void banSuffix(int suffix) {
    bans.nodes().clear();
    for (int at = suffix; at != NONE; at = suffixes.parent(at)) {
      bans.nodes().add(suffixes.node(at));
    }
    budget.spendSteps(suffixes.hops(suffix));
  }

  /** Queues every way of leaving the path just listed, before the suffix that it came from. */
  private void branchAlong(int suffix) {
    int trunk = suffix;
    for (int i = hops - suffixes.hops(suffix) - 1; i >= 0; i--) {
      int arc = arcs[i];
      int node = graph.network().tail(arc);
      branch(trunk, arc);
      long cost = Cost.sum(suffixes.cost(trunk), graph.cost(arc));
      long delay = Cost.sum(suffixes.delay(trunk), graph.delay(arc));
      trunk = suffixes.add(trunk, arc, node, cost, delay);
      bans.nodes().add(node);
    }
  }

  /** Queues a suffix with each arc, bar one, that could come before it. */
  private void branch(int suffix, int takenArc) {
    int head = suffixes.node(suffix);
    int hopCount = suffixes.hops(suffix) + 1;
    int before = suffixes.size();
    for (int edge = in.start(head), end = in.end(head); edge < end; edge++) {
      int arc = in.arc(edge);
      int node = in.neighbour(edge);
      if (arc != takenArc && !bans.forbids(arc, node) && graph.passes(node, frontier.source())) {
        long cost = Cost.sum(suffixes.cost(suffix), in.cost(edge));
        long delay = Cost.sum(suffixes.delay(suffix), in.delay(edge));
        int witness = bestWitness(frontier, node, cost, hopCount, delay);
        if (witness != NONE) {
          queue(suffixes.add(suffix, arc, node, cost, delay), frontier, witness);
        }
      }
    }
    budget.spendLabels(suffixes.size() - before);
  }

  private void findTrueWitness(int suffix) {
    int node = suffixes.node(suffix);
    int hopCount = suffixes.hops(suffix);
    long delay = suffixes.delay(suffix);
    bans.nodes().remove(node);
    detour.grow(frontier.source(), maxHops - hopCount, maxDelay - delay, TrafficClass.ANY_HOPS, bans);
    truncated |= !detour.isExactWithin(maxHops - hopCount);
    queue(suffix, detour, bestWitness(detour, node, suffixes.cost(suffix), hopCount, delay));
  }

  /** Returns the label of a node that ranks best when a suffix of these figures follows it. */
  private int bestWitness(Frontier from, int node, long cost, int hopCount, long delay) {
    Labels labels = from.labels();
    int best = NONE;
    long bestScore = Long.MAX_VALUE;
    int steps = 0;
    for (int label = from.first(node); label != NONE; label = from.next(label), steps++) {
      int totalHops = hopCount + labels.hops(label);
      long totalDelay = Cost.sum(delay, labels.delay(label));
      if (totalHops <= maxHops && totalDelay <= maxDelay) {
        long score = scale.score(Cost.sum(cost, labels.cost(label)), totalHops, totalDelay);
        if (score < bestScore || (score == bestScore && winsTie(labels, label, best))) {
          best = label;
          bestScore = score;
        }
      }
    }
    budget.spendSteps(steps);
    return best;
  }

  private boolean winsTie(Labels labels, int a, int b) {
    long costGap = labels.cost(a) - labels.cost(b);
    long delayGap = labels.delay(a) - labels.delay(b);
    return scale.tieBreak(costGap, labels.hops(a) - labels.hops(b), delayGap) < 0;
  }

  /** A true witness outlives its frontier as a copy, whose label is stored inverted. */
  private void queue(int suffix, Frontier from, int witness) {
    if (witness == NONE) {
      return;
    }
    Labels labels = from.labels();
    long cost = Cost.sum(suffixes.cost(suffix), labels.cost(witness));
    int hopCount = suffixes.hops(suffix) + labels.hops(witness);
    long delay = Cost.sum(suffixes.delay(suffix), labels.delay(witness));
    int stored = from == frontier ? witness : ~trueWitnesses.addCopy(labels, witness);
    branches.add(suffix, stored, scale.score(cost, hopCount, delay), cost, hopCount, delay);
  }
}
