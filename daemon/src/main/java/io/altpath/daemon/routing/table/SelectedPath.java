package io.altpath.daemon.routing.table;

import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where to send a route's traffic: on one path, on two, or nowhere.
 *
 * @param second the other path of a split
 * @param position its place among the listed paths or pairs
 * @param computed whether it was searched for, because nothing listed would do
 */
public record SelectedPath(
    @Nullable Path path,
    @Nullable Path second,
    @Nullable NoPath noPath,
    int position,
    boolean computed) {
  public static SelectedPath listed(Path path, @Nullable Path second, int position) {
    return new SelectedPath(path, second, null, position, false);
  }

  public static SelectedPath none(@Nullable NoPath why) {
    return new SelectedPath(null, null, Objects.requireNonNull(why), 0, false);
  }

  public SelectedPath asComputed() {
    return new SelectedPath(path, second, noPath, 0, true);
  }

  /** Whether its paths are up and each within the class's bounds. */
  public boolean isUsable(Network now, NamedClass namedClass) {
    return path != null
        && path.isUsable(now, namedClass.eachPath())
        && (second == null || second.isUsable(now, namedClass.eachPath()));
  }

  /** Whether it is usable, and has room for the class's whole bandwidth. */
  public boolean carriesAll(Network now, NamedClass namedClass) {
    return isUsable(now, namedClass)
        && bandwidthBps(now) >= namedClass.trafficClass().bandwidthBps();
  }

  /** Returns what the paths of a usable choice can carry together. */
  public long bandwidthBps(Network now) {
    return bandwidthBps(path, now) + bandwidthBps(second, now);
  }

  /** Returns a path's bottleneck in a network in which it is usable. Allocates nothing. */
  static long bandwidthBps(@Nullable Path path, Network now) {
    if (path == null) {
      return 0;
    }
    long least = Units.MAX;
    for (int i = 0; i < path.hops(); i++) {
      int arc = now.arcLike(path.network(), path.arc(i));
      least = Math.min(least, Objects.requireNonNull(now.state(arc)).availableBps());
    }
    return least;
  }
}
