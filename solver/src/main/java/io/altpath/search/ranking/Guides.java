package io.altpath.search.ranking;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.qos.TrafficClass;
import io.altpath.search.core.Blocks;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.SearchGraph;
import java.util.Arrays;

/**
 * The guides of one source: that of the intact graph, and a few that leave out the nodes at which
 * its prefixes keep running into their suffixes.
 *
 * <p>Such a node is the near entrance of a region whose other entrances are far away, such as a hub
 * beside the source. Every way into it from the region looks good and has a loop, and it is the
 * same node for many targets. Each crossing is charged to its node, and once the charges equal the
 * price of a frontier, one is grown without the node. So at most half of the work is wasted, and
 * the targets that follow waste none.
 */
final class Guides {
  /** The number of the guide that leaves nothing out. */
  static final int INTACT = 0;

  private static final int CAPACITY = 16;

  /** A crossing takes about as long as this many looks at an arc in growing a frontier. */
  private static final int ARCS_PER_CROSSING = 4;

  /** After a target that needed a guide, the next one likely does too, and gets it sooner. */
  private static final int NEIGHBOURS_DISCOUNT = 8;

  private final SearchGraph graph;
  private final TrafficClass trafficClass;
  private final Blocks blocks;
  private final Budget budget;
  private final Exclusions exclusions;
  private final Guide[] guides = new Guide[CAPACITY];
  private final Guide scratch;

  // Each guide leaves out one node more than its parent.
  private final int[] parents = new int[CAPACITY];
  private final int[] omitted = new int[CAPACITY];

  /** By guide and node: the crossings so far, or the inverted number of the guide without it. */
  private final int[][] crossings = new int[CAPACITY][];

  private int count;
  private int price;

  /** The charges at which a guide is grown for the present target. */
  private int toCharge;

  private boolean hasGrown;

  /** Makes a workspace that may overwrite a scratch frontier. */
  Guides(
      SearchGraph graph,
      TrafficClass trafficClass,
      Blocks blocks,
      Budget budget,
      Frontier intact,
      Frontier scratch) {
    this.graph = graph;
    this.trafficClass = trafficClass;
    this.blocks = blocks;
    this.budget = budget;
    this.scratch = new Guide(graph, blocks, intact, scratch);
    exclusions = new Exclusions(graph);
    guides[INTACT] = new Guide(graph, blocks, intact, intact);
    crossings[INTACT] = new int[graph.nodes()];
  }

  /** Starts again, after the intact frontier has been grown. */
  void reset() {
    guides[INTACT].reset();
    long arcs = (long) intact().labels().size() * graph.in().edges() / graph.nodes();
    price = (int) Math.min(arcs / ARCS_PER_CROSSING, 1 << 20);
    hasGrown = false;
    dropAllButIntact();
  }

  /** Makes room between two targets. Those that follow lie elsewhere, and need other guides. */
  void makeRoom() {
    toCharge = hasGrown ? price / NEIGHBOURS_DISCOUNT : price;
    hasGrown = false;
    if (count == CAPACITY) {
      dropAllButIntact();
    }
  }

  Guide get(int guide) {
    return guides[guide];
  }

  /** How many crossings take as long as growing a guide. */
  int price() {
    return price;
  }

  /**
   * Charges crossings to a node, and returns the guide that leaves it out as well, or NONE.
   *
   * @param charge how many plain crossings this one takes as long as
   */
  int without(int guide, int node, int charge) {
    guides[guide].noteCrossing();
    int[] charged = crossings[guide];
    if (charged[node] >= 0) {
      charged[node] = Math.min(charged[node] + charge, price + 1);
      if (charged[node] > toCharge && count < CAPACITY) {
        hasGrown = true;
        charged[node] = grow(guide, node) ? ~count++ : 0;
      }
    }
    return charged[node] < 0 ? ~charged[node] : NONE;
  }

  /** Returns a guide that keeps to some exclusions. The next call overwrites it. */
  Guide temporary(Exclusions excluded) {
    scratch.frontier().growLike(intact(), excluded);
    scratch.reset();
    return scratch;
  }

  private boolean grow(int parent, int node) {
    if (!intact().isExactWithin(trafficClass.maxHops())) {
      return false;
    }
    if (guides[count] == null) {
      guides[count] = new Guide(graph, blocks, intact(), new Frontier(graph, budget));
      crossings[count] = new int[graph.nodes()];
    }
    parents[count] = parent;
    omitted[count] = node;
    exclusions.nodes().clear();
    for (int guide = count; guide != INTACT; guide = parents[guide]) {
      exclusions.nodes().add(omitted[guide]);
    }
    Frontier frontier = guides[count].frontier();
    frontier.growLike(intact(), exclusions);
    guides[count].reset();
    Arrays.fill(crossings[count], 0);
    return frontier.isExactWithin(trafficClass.maxHops());
  }

  private void dropAllButIntact() {
    count = 1;
    Arrays.fill(crossings[INTACT], 0);
  }

  private Frontier intact() {
    return guides[INTACT].frontier();
  }
}
