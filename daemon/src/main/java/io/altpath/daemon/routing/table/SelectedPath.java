package io.altpath.daemon.routing.table;

import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.qos.SplitRules;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where to send a route's traffic: on one path, on two, or nowhere.
 *
 * @param second the other path of a split
 * @param position its index among the listed paths or pairs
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

  /** Returns the same paths in a network in which they are usable. */
  SelectedPath in(Network now) {
    return new SelectedPath(
        path == null ? null : path.in(now),
        second == null ? null : second.in(now),
        noPath,
        position,
        computed);
  }

  /**
   * Whether its paths are up, each within the class's absolute bounds, and as disjoint as it asks.
   */
  public boolean isUsable(Network now, NamedClass namedClass) {
    return path != null
        && path.isUsable(now, namedClass.eachPath())
        && (second == null
            || (second.isUsable(now, namedClass.eachPath())
                && areDisjoint(path, second, now, namedClass)));
  }

  /** Whether it is usable, and has room for the class's whole bandwidth. */
  public boolean carriesAll(Network now, NamedClass namedClass) {
    return isUsable(now, namedClass)
        && bandwidthBps(now) >= namedClass.trafficClass().bandwidthBps();
  }

  /** Returns what the paths can carry together, in a network in which they are usable. */
  public long bandwidthBps(Network now) {
    return bandwidthBps(path, now) + bandwidthBps(second, now);
  }

  /** Whether the usable paths of a pair are still disjoint. Only their SRLGs can have changed. */
  static boolean areDisjoint(Path one, Path other, Network now, NamedClass namedClass) {
    for (int i = 0; namedClass.disjoint() == SplitRules.Disjoint.SRLG && i < one.hops(); i++) {
      List<Integer> srlgs = srlgs(one, i, now);
      for (int k = 0; !srlgs.isEmpty() && k < other.hops(); k++) {
        if (!Collections.disjoint(srlgs, srlgs(other, k, now))) {
          return false;
        }
      }
    }
    return true;
  }

  private static List<Integer> srlgs(Path path, int hop, Network now) {
    return now.link(Network.linkOf(now.arcLike(path.network(), path.arc(hop)))).srlgs();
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
