package io.altpath.search.table;

import io.altpath.graph.Risk;
import io.altpath.route.NoPath;
import io.altpath.route.Region;
import io.altpath.route.Segment;
import io.altpath.search.core.PathPool;
import io.altpath.search.core.StampedIntSet;
import io.altpath.search.ranking.Ranker;
import io.altpath.search.segments.SegmentLists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A route in one array of stable arcs, with what a repair needs to know of how it was found. It
 * refers to no network, so tables of later networks can share it. Immutable.
 */
@SuppressWarnings("EnumOrdinal") // It is never stored.
final class PackedRoute {

  // This object with its array's header, and a NoPath with its string's.
  private static final int OBJECT_BYTES = 96;
  private static final int NO_PATH_BYTES = 64;

  private static final Region[] REGIONS = Region.values();
  private static final int REGION_BITS = 4;
  private static final int NO_REGION = (1 << REGION_BITS) - 1;

  /**
   * A {@link LinkFilter}; then each path, as its hops and region in one int and then its arcs; then
   * the risks, as {@link Protector#listRisks} writes them.
   */
  private final int[] data;

  private final int pathsStart;
  private final int risksStart;

  /** For each path, the end of each segment, inverted for an adjacency. Null without a limit. */
  private final int @Nullable [] segmentEnds;

  final int rankedCount;
  final int pathCount;
  final boolean truncated;
  final @Nullable NoPath noPath;
  final long idealCost;
  final int idealHops;

  /** For a route with no path, what {@link RouteFinder#excessiveDelay} said. */
  final long idealDelay;

  /** See {@link Ranker#worstScore}. */
  final long worstScore;

  /** The cost of the costliest backup, or -1. */
  final long worstBackupCost;

  /** Packs a route. If an earlier one has the same paths, their array serves again. */
  PackedRoute(
      RouteDraft draft,
      RouteFinder finder,
      LinkNumbering numbering,
      @Nullable PackedRoute earlier) {
    Ranker ranker = finder.ranker();
    PathPool pool = draft.pool;
    rankedCount = draft.rankedCount;
    pathCount = draft.paths.size();
    truncated = draft.truncated;
    noPath = draft.noPath;
    idealCost = pathCount == 0 ? 0 : ranker.idealCost(draft.target);
    idealHops = pathCount == 0 ? 0 : ranker.idealHops(draft.target);
    idealDelay =
        pathCount == 0 ? finder.excessiveDelay(draft.target) : ranker.idealDelay(draft.target);
    worstScore = draft.worstScore;
    worstBackupCost = pathCount > rankedCount ? pool.cost(draft.paths.getInt(pathCount - 1)) : -1;
    int arcs = 0;
    for (int i = 0; i < pathCount; i++) {
      arcs += pool.hops(draft.paths.getInt(i));
    }
    pathsStart = LinkFilter.lengthFor(arcs);
    risksStart = pathsStart + pathCount + arcs;
    segmentEnds = draft.lists == null ? null : packSegments(draft, draft.lists);
    int length = risksStart + draft.risks.size();
    int[] packed = draft.scratch(length);
    Arrays.fill(packed, 0, pathsStart, 0);
    for (int i = 0, at = pathsStart; i < pathCount; i++) {
      at = pack(pool, draft.paths.getInt(i), numbering, packed, at);
    }
    for (int i = 0; i < draft.risks.size(); i++) {
      packed[risksStart + i] = draft.risks.getInt(i);
    }
    data =
        earlier != null && Arrays.equals(packed, 0, length, earlier.data, 0, earlier.data.length)
            ? earlier.data
            : Arrays.copyOf(packed, length);
  }

  /** Whether it was packed from an earlier route's array, and differs in nothing else either. */
  boolean repeats(PackedRoute earlier) {
    return data == earlier.data
        && Arrays.equals(segmentEnds, earlier.segmentEnds)
        && pathsStart == earlier.pathsStart
        && rankedCount == earlier.rankedCount
        && pathCount == earlier.pathCount
        && truncated == earlier.truncated
        && Objects.equals(noPath, earlier.noPath)
        && idealCost == earlier.idealCost
        && idealHops == earlier.idealHops
        && idealDelay == earlier.idealDelay
        && worstScore == earlier.worstScore
        && worstBackupCost == earlier.worstBackupCost;
  }

  /** Returns where a path lies, to give to {@link #hops}, {@link #region} and {@link #arc}. */
  int locate(int position) {
    int path = pathsStart;
    for (int i = Objects.checkIndex(position, pathCount); i > 0; i--) {
      path += 1 + hops(path);
    }
    return path;
  }

  int hops(int path) {
    return data[path] >>> REGION_BITS;
  }

  @Nullable Region region(int path) {
    int ordinal = data[path] & NO_REGION;
    return ordinal == NO_REGION ? null : REGIONS[ordinal];
  }

  /** Returns a stable arc. */
  int arc(int path, int hop) {
    return data[path + 1 + hop];
  }

  long heapBytes() {
    int message = noPath == null ? 0 : NO_PATH_BYTES + noPath.message().length();
    return OBJECT_BYTES
        + (long) Integer.BYTES * (data.length + (segmentEnds == null ? 0 : 4 + segmentEnds.length))
        + message;
  }

  /** Returns the segment list of the path at a position, or none if the class has no limit. */
  List<Segment> segments(int position) {
    if (segmentEnds == null) {
      return List.of();
    }
    List<Segment> list = new ArrayList<>();
    int hops = hops(locate(position));
    for (int at = firstSegment(position), start = 0; start < hops; start = segmentEnd(at++)) {
      list.add(new Segment(start, segmentEnd(at), isNodeSegment(at)));
    }
    return list;
  }

  /** Returns the number of a path's first segment. Its others follow. */
  int firstSegment(int position) {
    int segment = 0;
    for (int path = pathsStart, passed = 0; passed < position; segment++) {
      if (segmentEnd(segment) == hops(path)) {
        path += 1 + hops(path);
        passed++;
      }
    }
    return segment;
  }

  /** Returns the hops of its path up to the end of a segment. */
  int segmentEnd(int segment) {
    int end = Objects.requireNonNull(segmentEnds)[segment];
    return Math.max(end, ~end);
  }

  boolean isNodeSegment(int segment) {
    return Objects.requireNonNull(segmentEnds)[segment] >= 0;
  }

  int backupCount() {
    return pathCount - rankedCount;
  }

  /** How many risks it lists: that of each backup in turn, and then the unprotected ones. */
  int riskCount() {
    return (data.length - risksStart) / 2;
  }

  Risk.Kind riskKind(int index) {
    return RouteDraft.kind(data[risksStart + 2 * index]);
  }

  /** Returns an SRLG's number, or else the risk's position on the first path. */
  int riskValue(int index) {
    return data[risksStart + 2 * index + 1];
  }

  /** Returns 0 if no path can have the link of a stable arc, and else 1. */
  int mayUse(int stableArc) {
    return LinkFilter.mayHave(data, pathsStart, stableArc);
  }

  /** Whether a path at one of a range of positions has one of some stable arcs. */
  boolean usesAny(int fromPosition, int toPosition, StampedIntSet stableArcs) {
    int path = fromPosition < toPosition ? locate(fromPosition) : 0;
    for (int position = fromPosition; position < toPosition; position++, path += 1 + hops(path)) {
      for (int at = path + 1, end = at + hops(path); at < end; at++) {
        if (stableArcs.has(data[at])) {
          return true;
        }
      }
    }
    return false;
  }

  private static int[] packSegments(RouteDraft draft, SegmentLists lists) {
    IntArrayList ends = new IntArrayList();
    PathPool pool = draft.pool;
    for (int i = 0; i < draft.paths.size(); i++) {
      int path = draft.paths.getInt(i);
      for (Segment segment : lists.of(pool.arcs(), pool.start(path), pool.end(path))) {
        ends.addInt(segment.isNode() ? segment.end() : ~segment.end());
      }
    }
    return ends.toIntArray();
  }

  private int pack(PathPool pool, int path, LinkNumbering numbering, int[] into, int start) {
    Region region = pool.region(path);
    int at = start;
    into[at++] = pool.hops(path) << REGION_BITS | (region == null ? NO_REGION : region.ordinal());
    for (int i = pool.start(path), end = pool.end(path); i < end; i++) {
      int arc = numbering.stable(pool.arcs()[i]);
      into[at++] = arc;
      LinkFilter.add(into, pathsStart, arc);
    }
    return at;
  }
}
