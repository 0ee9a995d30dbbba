package io.altpath.daemon.routing.explain;

import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.route.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Why a route's answer is what it is. The paths are of the snapshot's network.
 *
 * @param reason null if there is no path
 */
public record Explanation(
    LookupResult answer,
    @Nullable Reason reason,
    Map<Objective, Threshold> thresholds,
    List<Alternative> alternatives) {
  /** Why another path is shown. The API spells these names out. */
  public enum Role {
    NAMED,
    CHEAPEST,
    IGP,
    BEST
  }

  /**
   * A path that might have been expected.
   *
   * @param rank from 1, or 0 if it has none
   * @param reasons none if it is the path in use
   */
  public record Alternative(Role role, Path path, int rank, List<Reason> reasons) {}
}
