package io.altpath.route;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.graph.SegmentView;
import io.altpath.qos.Cost;
import io.altpath.qos.TrafficClass;
import io.altpath.staleness.ViewChanges;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable sequence of arcs. Its indices and figures are those of its {@link #network()}. */
public final class Path {
  private final Network network;
  private final int[] arcs;
  private final @Nullable Region region;
  private final List<Segment> segments;

  private Path(Network network, int[] arcs, @Nullable Region region, List<Segment> segments) {
    this.segments = segments;
    this.network = network;
    this.arcs = arcs;
    this.region = region;
  }

  /** Makes a path of the first {@code hops} arcs, which must follow on from each other. */
  public static Path of(Network network, int[] arcs, int hops, @Nullable Region region) {
    Objects.checkIndex(hops - 1, arcs.length);
    for (int i = 1; i < hops; i++) {
      if (network.head(arcs[i - 1]) != network.tail(arcs[i])) {
        throw new IllegalArgumentException("arc " + arcs[i] + " does not follow " + arcs[i - 1]);
      }
    }
    return new Path(network, Arrays.copyOf(arcs, hops), region, List.of());
  }

  /** Returns a copy with a segment list, which is taken to hold in its network's view. */
  public Path withSegments(List<Segment> list) {
    int covered = 0;
    for (Segment segment : list) {
      boolean isWhole = segment.isNode() ? segment.end() > covered : segment.end() == covered + 1;
      covered = segment.start() == covered && isWhole ? segment.end() : Integer.MAX_VALUE;
    }
    if (!list.isEmpty() && covered != arcs.length) {
      throw new IllegalArgumentException("the segments " + list + " do not cover the path " + this);
    }
    return new Path(network, arcs, region, List.copyOf(list));
  }

  /** Returns its shortest segment list, or none if it was not encoded. */
  public List<Segment> segments() {
    return segments;
  }

  public Network network() {
    return network;
  }

  public int hops() {
    return arcs.length;
  }

  /** Returns the arc at a position from 0 to {@code hops() - 1}. */
  public int arc(int position) {
    return arcs[position];
  }

  /** Returns a copy of the arcs. */
  public int[] arcs() {
    return arcs.clone();
  }

  /** Returns the node at a position from 0, the source, to {@code hops()}, the destination. */
  public int node(int position) {
    return position == 0 ? network.tail(arcs[0]) : network.head(arcs[position - 1]);
  }

  /** Returns the region, or null if the path was not ranked. */
  public @Nullable Region region() {
    return region;
  }

  public double cost(Cost cost) {
    return costUnits(cost) / Costs.unitsInOne(cost);
  }

  /** Returns the cost as a whole number, for exact comparison. Its unit may change in a release. */
  public long costUnits(Cost cost) {
    long total = 0;
    for (int arc : arcs) {
      total = Costs.sum(total, Costs.units(cost, state(network, arc)));
    }
    return total;
  }

  /** Returns the total delay, or {@link ArcState#UNKNOWN_DELAY} if that of any arc is unknown. */
  public long delayNs() {
    long total = 0;
    for (int arc : arcs) {
      long delayNs = state(network, arc).delayNs();
      if (delayNs == ArcState.UNKNOWN_DELAY) {
        return delayNs;
      }
      total = Costs.sum(total, delayNs);
    }
    return total;
  }

  /** Returns the least available bandwidth on the way. */
  public long bandwidthBps() {
    long least = Long.MAX_VALUE;
    for (int arc : arcs) {
      least = Math.min(least, state(network, arc).availableBps());
    }
    return least;
  }

  /** Returns the links, then the transit nodes, then the SRLGs, each in the order of the path. */
  public List<Risk> risks() {
    List<Risk> risks = new ArrayList<>();
    for (int arc : arcs) {
      risks.add(new Risk(Risk.Kind.LINK, Network.linkOf(arc)));
    }
    for (int i = 1; i < arcs.length; i++) {
      risks.add(new Risk(Risk.Kind.NODE, node(i)));
    }
    Arrays.stream(arcs)
        .mapToObj(arc -> network.link(Network.linkOf(arc)).srlgs())
        .flatMap(List::stream)
        .distinct()
        .forEach(srlg -> risks.add(new Risk(Risk.Kind.SRLG, srlg)));
    return risks;
  }

  /**
   * Whether the path is up and within a class's absolute bounds in a later state of the network.
   * Under a limit on segments, its list must fit too, and be sure to hold still. Allocates nothing.
   */
  public boolean isUsable(Network now, TrafficClass trafficClass) {
    // Two loops, since in one as short as this the processor fetches all the arcs' states at once.
    long delayNs = 0;
    for (int own : arcs) {
      int arc = now.arcLike(network, own);
      ArcState state = arc == Network.ABSENT ? null : now.state(arc);
      if (state == null) {
        return false;
      }
      delayNs = Costs.sum(delayNs, state.delayNs());
    }
    for (int i = 0; i < arcs.length; i++) {
      int arc = now.arcLike(network, arcs[i]);
      if (!trafficClass.admits(now, arc) || (i > 0 && now.node(now.tail(arc)).overloaded())) {
        return false;
      }
    }
    return arcs.length <= trafficClass.maxHops()
        && delayNs <= trafficClass.maxDelayNs()
        && (!trafficClass.limitsSegments()
            || (segments.size() <= trafficClass.maxSegments() && keepsSegments(now)));
  }

  /**
   * Returns the same links in a later state of the network, or null if one of them is gone. Its
   * segment list is dropped unless that is sure to hold still.
   */
  public @Nullable Path in(Network now) {
    int[] moved = new int[arcs.length];
    for (int i = 0; i < arcs.length; i++) {
      moved[i] = now.arcLike(network, arcs[i]);
      if (moved[i] == Network.ABSENT || now.state(moved[i]) == null) {
        return null;
      }
    }
    return new Path(now, moved, region, keepsSegments(now) ? segments : List.of());
  }

  /** Whether another path, perhaps of another network, runs over the same links the same way. */
  public boolean hasSameLinks(Path other) {
    if (arcs.length != other.arcs.length) {
      return false;
    }
    for (int i = 0; i < arcs.length; i++) {
      if (network.arcLike(other.network, other.arcs[i]) != arcs[i]) {
        return false;
      }
    }
    return true;
  }

  public List<String> nodeIds() {
    return IntStream.rangeClosed(0, hops()).mapToObj(i -> network.nodeId(node(i))).toList();
  }

  public List<String> linkIds() {
    return Arrays.stream(arcs).mapToObj(arc -> network.linkId(Network.linkOf(arc))).toList();
  }

  /** Whether the other is a path of the very same network, with the same arcs and region. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Path path
        && network == path.network
        && region == path.region
        && Arrays.equals(arcs, path.arcs);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(arcs);
  }

  @Override
  public String toString() {
    return linkIds().toString();
  }

  /** Takes a network that has all its arcs. */
  @SuppressWarnings("ReferenceEquality") // A view is replaced only when it differs.
  private boolean keepsSegments(Network now) {
    SegmentView before = network.segmentView();
    SegmentView view = now.segmentView();
    if (segments.isEmpty() || before == null || view == null) {
      return false;
    }
    for (int i = 0; i < segments.size() && view != before; i++) {
      Segment segment = segments.get(i);
      int end = now.head(now.arcLike(network, arcs[segment.end() - 1]));
      for (int hop = segment.start(); hop < segment.end(); hop++) {
        int arc = now.arcLike(network, arcs[hop]);
        boolean holds =
            segment.isNode()
                ? ViewChanges.keepSegmentOn(
                    before, view, arcs[hop], arc, hop == segment.start(), end)
                : view.hasAdjacencySid(arc);
        if (!holds) {
          return false;
        }
      }
    }
    return true;
  }

  private static ArcState state(Network network, int arc) {
    return Objects.requireNonNull(network.state(arc), "the link is one-way");
  }
}
