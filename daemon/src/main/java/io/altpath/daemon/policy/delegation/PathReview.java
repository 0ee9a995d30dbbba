package io.altpath.daemon.policy.delegation;

import com.google.common.base.Suppliers;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.graph.Distances;
import io.altpath.daemon.model.graph.WaysThrough;
import io.altpath.daemon.policy.delegation.SearchJobs.Standing;
import io.altpath.daemon.policy.delegation.search.DelegatedClass;
import io.altpath.daemon.policy.delegation.search.LabelLists;
import io.altpath.daemon.policy.delegation.search.LabeledPath;
import io.altpath.daemon.policy.delegation.search.PathMetric;
import io.altpath.daemon.policy.delegation.search.ReadyPaths;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.route.Path;
import io.altpath.route.Segment;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells which delegated paths a new search could change, without searching. For one thread. */
final class PathReview {
  private record BoundKey(PathMetric objective, Improvements.Kind kind) {}

  private final Snapshot snapshot;
  private final Network settled;
  private final Improvements improvements;
  private final Supplier<@Nullable WaysThrough> overShortcuts;

  private final Map<BoundKey, WaysThrough> ways = new HashMap<>();

  PathReview(Snapshot snapshot, Improvements improvements, IgpShortcuts shortcuts) {
    this.snapshot = snapshot;
    this.settled = snapshot.settled();
    this.improvements = improvements;
    SegmentView view = settled.segmentView();
    this.overShortcuts =
        Suppliers.memoize(
            () -> view == null || shortcuts.isEmpty() ? null : shortcuts.in(settled, view));
  }

  /**
   * Whether the IGP may now have another way, as short or shorter, for one of its node segments.
   */
  boolean mayBeDiverted(ReadyPaths ends, LabeledPath list) {
    WaysThrough shortcuts = overShortcuts.get();
    if (shortcuts == null) {
      return false;
    }
    Path path = list.in(settled, ends.headEnd(), ends.destination());
    // One that is broken now may be whole again later, so it counts too.
    for (Segment segment : list.segments()) {
      if (segment.isNode()) {
        long length = path == null ? -1 : LabelLists.igpLength(path, segment);
        if (path == null
            || length < 0
            || shortcuts.leastCost(path.node(segment.start()), path.node(segment.end()))
                <= length) {
          return true;
        }
      }
    }
    return false;
  }

  boolean isOutdated(Standing standing) {
    DelegatedClass wanted = standing.path().wanted;
    ReadyPaths ready = standing.ready();
    LabeledPath inUse = standing.inUse();
    if (inUse == null
        || ready.paths().isEmpty()
        || !inUse.equals(
            ready.select(snapshot, wanted, standing.own(), inUse, standing.tolerance()))) {
      return true;
    }
    Network view = standing.own().addedTo(settled, wanted);
    for (LabeledPath path : ready.paths()) {
      if (ready.cost(snapshot, view, wanted, path) != path.cost()) {
        return true;
      }
    }
    long dearest =
        ready.fullyProtected()
            ? ready.paths().get(ready.paths().size() - 1).cost()
            : Distances.NONE;
    int headEnd = settled.nodeIndex(ready.headEnd());
    int destination = settled.nodeIndex(ready.destination());
    for (Improvements.Kind kind : Improvements.Kind.values()) {
      Set<String> links = improvements.links(kind, wanted.constraints);
      if (!links.isEmpty()
          && through(links, new BoundKey(wanted.constraints.objective(), kind))
                  .leastCost(headEnd, destination)
              < dearest) {
        return true;
      }
    }
    return false;
  }

  private WaysThrough through(Set<String> links, BoundKey wanted) {
    return ways.computeIfAbsent(
        wanted,
        key ->
            new WaysThrough(
                new WaysThrough.Edges(
                    settled.nodes().size(),
                    2 * settled.links().size(),
                    settled::tail,
                    settled::head,
                    arc -> weight(key.objective, arc)),
                links.stream()
                    .mapToInt(settled::linkIndex)
                    .filter(link -> link != Network.ABSENT)
                    .flatMap(link -> IntStream.of(2 * link, 2 * link + 1))));
  }

  private long weight(PathMetric objective, int arc) {
    ArcState state = settled.state(arc);
    return state == null || state.down() ? -1 : objective.weight(snapshot.state(), arc);
  }
}
