package io.altpath.daemon.policy.delegation.search;

import java.util.List;
import java.util.Map;

/**
 * What a router asks of a path.
 *
 * @param bounds inclusive
 * @param includeAny admin groups, as in a class
 */
public record PathConstraints(
    PathMetric objective,
    Map<PathMetric, Long> bounds,
    long bandwidthBps,
    int maxSegments,
    List<String> includeAny,
    List<String> includeAll,
    List<String> excludeAny) {
  /** Any path will do that has the room. */
  public static PathConstraints ofBandwidth(long bps) {
    return new PathConstraints(
        PathMetric.HOPS, Map.of(), bps, Integer.MAX_VALUE, List.of(), List.of(), List.of());
  }

  /** No path will do, which leaves only the IGP's own way. */
  public static PathConstraints unattainable(int maxSegments) {
    return new PathConstraints(
        PathMetric.HOPS,
        Map.of(PathMetric.HOPS, 0L),
        0,
        maxSegments,
        List.of(),
        List.of(),
        List.of());
  }

  /** Lists the bounded metrics that a search must carry beside its objective and the hops. */
  public List<PathMetric> sideBounds() {
    return bounds.keySet().stream()
        .filter(metric -> metric != objective && metric != PathMetric.HOPS)
        .sorted()
        .toList();
  }

  long bound(PathMetric metric) {
    return bounds.getOrDefault(metric, Long.MAX_VALUE);
  }

  public boolean needsDelay() {
    return objective == PathMetric.DELAY || bounds.containsKey(PathMetric.DELAY);
  }

  PathConstraints withoutBandwidth() {
    return new PathConstraints(
        objective, bounds, 0, maxSegments, includeAny, includeAll, excludeAny);
  }

  PathConstraints withMaxSegments(int most) {
    return new PathConstraints(
        objective, bounds, bandwidthBps, most, includeAny, includeAll, excludeAny);
  }
}
