package io.altpath.daemon.policy.delegation.search;

import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Owners;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.LabelBlock;
import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.route.Path;
import io.altpath.route.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What the labels of a path's segments are, and whether they still are. */
public final class LabelLists {
  private LabelLists() {}

  /**
   * Returns an encoded path with a list that any head end can push. FRR finds the next hop by the
   * first label, but pushes that label unswapped unless it would pop it. So where the next hop
   * reads another label for the first node segment, the hop to it becomes a segment of its own.
   */
  static Path pushable(LinkState state, Path path) {
    if (path.segments().isEmpty() || isPushable(state, path, path.segments().get(0))) {
      return path;
    }
    List<Segment> segments = new ArrayList<>(path.segments());
    Segment adjacency = new Segment(0, 1, false);
    segments.set(0, new Segment(1, segments.get(0).end(), true));
    segments.add(
        0,
        state.segments().label(path, adjacency).isPresent() ? adjacency : new Segment(0, 1, true));
    return path.withSegments(segments);
  }

  private static boolean isPushable(LinkState state, Path path, Segment first) {
    return readAlike(state, path.node(0), path.node(1), path.node(first.end()));
  }

  /** Whether a head end's own label for a node still leads there from a next hop. */
  static boolean readAlike(LinkState state, int headEnd, int nextHop, int target) {
    return nextHop == target
        || nodeLabel(state, headEnd, target).equals(nodeLabel(state, nextHop, target));
  }

  /** Returns the labels of an encoded path, or null if one is unknown. */
  static @Nullable ImmutableIntArray of(LinkState state, Path path) {
    ImmutableIntArray.Builder labels = ImmutableIntArray.builder(path.segments().size());
    for (Segment segment : path.segments()) {
      OptionalInt label = state.segments().label(path, segment);
      if (label.isEmpty()) {
        return null;
      }
      labels.add(label.getAsInt());
    }
    return labels.build();
  }

  /**
   * Returns the IGP's length of a node segment, or -1 unless the IGP would carry it all the way.
   */
  public static long igpLength(Path path, Segment segment) {
    SegmentView view = path.network().segmentView();
    long length = 0;
    for (int hop = segment.start(); hop < segment.end(); hop++) {
      int arc = path.arc(hop);
      if (view == null
          || view.metric(arc) == SegmentView.NONE
          || !view.carries(arc, path.node(segment.end()))
          || (hop > segment.start() && view.isOverloaded(path.node(hop)))) {
        return -1;
      }
      length += view.metric(arc);
    }
    return length;
  }

  /** Likewise for all the node segments of a list together. */
  static long igpLength(Path path, List<Segment> segments) {
    long total = 0;
    for (Segment segment : segments) {
      long length = segment.isNode() ? igpLength(path, segment) : 0;
      if (length < 0) {
        return -1;
      }
      total += length;
    }
    return total;
  }

  /**
   * Whether nothing on a path itself has made its list wrong. {@code IgpShortcuts} covers the rest
   * of the network. A feed that has merely lost its source changes nothing.
   */
  static boolean holds(Snapshot snapshot, Path path, LabeledPath list) {
    for (int i = 0; i < list.segments().size(); i++) {
      if (snapshot.state().segments().label(path, list.segments().get(i)).orElse(-1)
          != list.labels().get(i)) {
        return false;
      }
    }
    return isPushable(snapshot.state(), path, list.segments().get(0))
        && (lacksIgp(snapshot, Network.linkOf(path.arc(0)))
            || igpLength(path, list.segments()) == list.igpLength());
  }

  /** Whether a link comes from a feed that cannot say at present how the IGP routes. */
  public static boolean lacksIgp(Snapshot snapshot, int link) {
    return snapshot.igp() == null
        && Owners.isFeed(snapshot.state().layers().links().get(link).owner());
  }

  /** Returns the label on which one router sends packets to another by the IGP's own way. */
  static OptionalInt nodeLabel(LinkState state, int reader, int destination) {
    OptionalLong index = state.node(destination).sidIndex();
    return index.isEmpty()
        ? OptionalInt.empty()
        : LabelBlock.label(state.node(reader).srgb(), index.getAsLong());
  }
}
