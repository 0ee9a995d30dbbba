package io.altpath.route;

import io.altpath.graph.Risk;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The paths between two nodes, with the indices of the network that they were computed on.
 *
 * @param paths best first
 * @param backups ways round the first path's risks that no other path avoids, cheapest first
 * @param unprotected the first path's risks that no path within the absolute bounds avoids
 * @param thresholds those that ranked the paths, fixed or automatic
 * @param truncated whether a search ran out of budget, so that better paths may exist
 * @param noPath set exactly when there are no paths
 */
public record Route(
    int source,
    int destination,
    List<Path> paths,
    List<Path> backups,
    List<Risk> unprotected,
    Map<Objective, Threshold> thresholds,
    boolean truncated,
    @Nullable NoPath noPath) {}
