package io.altpath.search.table;

import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.search.core.ListBuilder;
import io.altpath.search.core.PathPool;
import io.altpath.search.segments.SegmentLists;
import java.util.List;
import java.util.Map;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/** One route while it is still in the finder's workspace. It is overwritten by the next. */
final class RouteDraft {
  private static final Risk.Kind[] KINDS = Risk.Kind.values();

  final PathPool pool;

  /** Numbers in the pool: the ranked paths, then the backups. */
  final IntArrayList paths = new IntArrayList();

  /** As {@link Protector#listRisks} writes them. */
  final IntArrayList risks = new IntArrayList();

  int target;
  int rankedCount;
  long worstScore;
  boolean truncated;
  @Nullable NoPath noPath;

  private final ListBuilder<Path> pathList = new ListBuilder<>();
  private final ListBuilder<Risk> riskList = new ListBuilder<>();
  private int[] scratch = {};

  /** Null unless paths carry their segment lists. */
  final @Nullable SegmentLists lists;

  RouteDraft(PathPool pool, @Nullable SegmentLists lists) {
    this.lists = lists;
    this.pool = pool;
  }

  /** Decodes a risk of a route to its index, given the arc at its position if it has one. */
  static int riskIndex(Network network, Risk.Kind kind, int arcOrSrlg) {
    return switch (kind) {
      case LINK -> Network.linkOf(arcOrSrlg);
      case NODE -> network.head(arcOrSrlg);
      case SRLG -> arcOrSrlg;
    };
  }

  static Risk.Kind kind(int ordinal) {
    return KINDS[ordinal];
  }

  /** Begins a route with a range of the pool's paths. */
  void start(int newTarget, int firstPath, int endPath) {
    target = newTarget;
    rankedCount = endPath - firstPath;
    paths.clear();
    risks.clear();
    for (int path = firstPath; path < endPath; path++) {
      paths.addInt(path);
    }
  }

  /** Returns an array of at least some length, which the next call may return again. */
  int[] scratch(int length) {
    scratch = scratch.length < length ? new int[2 * length] : scratch;
    return scratch;
  }

  Route toRoute(Network network, int source, Map<Objective, Threshold> thresholds) {
    for (int i = 2 * (paths.size() - rankedCount); i < risks.size(); i += 2) {
      Risk.Kind kind = kind(risks.getInt(i));
      int value = risks.getInt(i + 1);
      if (kind != Risk.Kind.SRLG) {
        value = pool.arcs()[pool.start(paths.getInt(0)) + value];
      }
      riskList.items().add(new Risk(kind, riskIndex(network, kind, value)));
    }
    return new Route(
        source,
        target,
        toPaths(network, 0, rankedCount),
        toPaths(network, rankedCount, paths.size()),
        riskList.build(),
        thresholds,
        truncated,
        noPath);
  }

  private List<Path> toPaths(Network network, int from, int to) {
    for (int i = from; i < to; i++) {
      int path = paths.getInt(i);
      int[] arcs = scratch(pool.hops(path));
      System.arraycopy(pool.arcs(), pool.start(path), arcs, 0, pool.hops(path));
      Path made = Path.of(network, arcs, pool.hops(path), pool.region(path));
      pathList
          .items()
          .add(lists == null ? made : made.withSegments(lists.of(arcs, 0, made.hops())));
    }
    return pathList.build();
  }
}
