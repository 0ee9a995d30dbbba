package io.altpath.search.table;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.search.core.NetworkDifference;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import java.util.BitSet;
import java.util.Objects;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/** What a class sees of the difference between a table's network and a later one. */
final class ArcChanges {
  /** Past this many changed links, reading a route is quicker than asking its filter for each. */
  private static final int MAX_FILTERED_LINKS = 16;

  private final NetworkDifference difference = new NetworkDifference();

  /** A stable arc of each link that has one among the changed. */
  private final IntArrayList changedLinks = new IntArrayList();

  private final IntArrayList improved = new IntArrayList();
  private LinkNumbering numbering = LinkNumbering.IDENTITY;
  private StampedIntSet changed = new StampedIntSet(0);
  private int capacity;
  private int[] candidates = {};
  private boolean keepsIndices;
  private boolean keepsCuts;

  /** Compares a table with the graph of its class, in which its source has a new index. */
  void compare(SourceRoutes table, SearchGraph graph, int source) {
    int stableArcs = table.numbering().stableArcs(table.network());
    if (capacity < stableArcs) {
      capacity = stableArcs;
      changed = new StampedIntSet(capacity);
    }
    changed.clear();
    changedLinks.clear();
    improved.clear();
    numbering = table.numbering();
    keepsIndices = difference.compare(table.network(), graph.network());
    keepsCuts = keepsIndices && difference.nodes().isEmpty();
    if (keepsIndices) {
      for (int i = 0; i < difference.links().size(); i++) {
        int link = difference.links().getInt(i);
        compareLink(table, link, graph, link, source);
        keepsCuts &=
            staysCut(table.network(), graph.network(), 2 * link)
                && staysCut(table.network(), graph.network(), 2 * link + 1);
      }
    } else {
      compareByIds(table, graph, source);
    }
  }

  /** Whether nodes and links have the same indices in both networks. */
  boolean keepsIndices() {
    return keepsIndices;
  }

  /**
   * Whether a node that was cut off, by missing links or by what was down, is so for the same
   * reason.
   */
  boolean keepsCuts() {
    return keepsCuts;
  }

  /** The numbers of the later network's links. */
  LinkNumbering numbering() {
    return numbering;
  }

  boolean isEmpty() {
    return changedLinks.isEmpty() && improved.isEmpty();
  }

  /** Adds to a set the targets whose routes have an arc that is gone, or differs. */
  void findTouched(@Nullable PackedRoute[] routes, StampedIntSet targets) {
    if (changedLinks.size() > MAX_FILTERED_LINKS) {
      for (int target = 0; target < routes.length; target++) {
        addIfTouched(routes[target], target, targets);
      }
      return;
    }
    if (candidates.length < routes.length) {
      candidates = new int[routes.length];
    }
    for (int link = 0; link < changedLinks.size(); link++) {
      for (int i = listCandidates(routes, changedLinks.getInt(link)) - 1; i >= 0; i--) {
        addIfTouched(routes[candidates[i]], candidates[i], targets);
      }
    }
  }

  /** Whether a route's path at one of a range of positions has an arc that is gone, or differs. */
  boolean touches(PackedRoute route, int fromPosition, int toPosition) {
    return route.usesAny(fromPosition, toPosition, changed);
  }

  /** Whether a stable arc of the table is gone, or differs. */
  boolean has(int stableArc) {
    return changed.has(stableArc);
  }

  /** The arcs of the later network that are new, cheaper or faster, or in other SRLGs. */
  IntArrayList improved() {
    return improved;
  }

  /** With no branch on what it reads, this loop waits for many cache misses at once. */
  private int listCandidates(@Nullable PackedRoute[] routes, int stableArc) {
    int count = 0;
    for (int target = 0; target < routes.length; target++) {
      PackedRoute route = routes[target];
      candidates[count] = target;
      count += route == null ? 0 : route.mayUse(stableArc);
    }
    return count;
  }

  private void addIfTouched(@Nullable PackedRoute route, int target, StampedIntSet targets) {
    if (route != null && !targets.has(target) && touches(route, 0, route.pathCount)) {
      targets.add(target);
    }
  }

  private void compareByIds(SourceRoutes table, SearchGraph graph, int source) {
    Network before = table.network();
    int[] earlier = new int[graph.links()];
    BitSet kept = new BitSet();
    for (int link = 0; link < earlier.length; link++) {
      earlier[link] = indexOf(graph.network().link(link), before);
      compareLink(table, earlier[link], graph, link, source);
      if (earlier[link] != Network.ABSENT) {
        kept.set(earlier[link]);
      }
    }
    for (int arc = 0; arc < 2 * before.links().size(); arc++) {
      if (!kept.get(Network.linkOf(arc))) {
        addChanged(numbering.stable(arc));
      }
    }
    numbering = numbering.followedBy(earlier);
  }

  private void compareLink(SourceRoutes table, int old, SearchGraph graph, int link, int source) {
    Network before = table.network();
    for (int way = 0; way < 2; way++) {
      int arc = 2 * link + way;
      int oldArc = 2 * old + way;
      boolean was = old != Network.ABSENT && isUsable(table, oldArc);
      boolean is = graph.has(arc) && graph.passes(graph.network().tail(arc), source);
      boolean better = is;
      boolean differs = was;
      if (was && is) {
        ArcState state = Objects.requireNonNull(before.state(oldArc));
        long costGap = graph.cost(arc) - Costs.units(table.trafficClass().cost(), state);
        long delayGap = graph.tracksDelay() ? graph.delay(arc) - state.delayNs() : 0;
        boolean regrouped = !before.link(old).srlgs().equals(graph.network().link(link).srlgs());
        better = costGap < 0 || delayGap < 0 || regrouped;
        differs = better || costGap > 0 || delayGap > 0;
      }
      if (differs) {
        addChanged(numbering.stable(oldArc));
      }
      if (better) {
        improved.addInt(arc);
      }
    }
  }

  private void addChanged(int stableArc) {
    if (!changed.has(stableArc ^ 1)) {
      changedLinks.addInt(stableArc);
    }
    changed.add(stableArc);
  }

  /** Whether an arc has neither come up, nor begun or ceased to exist. */
  private static boolean staysCut(Network before, Network after, int arc) {
    ArcState was = before.state(arc);
    ArcState is = after.state(arc);
    return was == null ? is == null : is != null && (is.down() || !was.down());
  }

  private static boolean isUsable(SourceRoutes table, int arc) {
    Network network = table.network();
    int tail = network.tail(arc);
    return table.trafficClass().admits(network, arc)
        && (tail == table.source() || !network.node(tail).overloaded());
  }

  /** A link that has changed its ends, or turned round, counts as another. */
  private static int indexOf(Link link, Network network) {
    int index = network.linkIndex(link.id());
    return index != Network.ABSENT
            && network.link(index).from().equals(link.from())
            && network.link(index).to().equals(link.to())
        ? index
        : Network.ABSENT;
  }
}
