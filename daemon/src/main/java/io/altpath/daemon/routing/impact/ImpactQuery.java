package io.altpath.daemon.routing.impact;

import io.altpath.daemon.analysis.load.OfferedTraffic;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.graph.Risk;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Asks what some failures, all together, would do. Nodes and risks go by a snapshot's indices.
 *
 * @param sources with {@code classes}, the routes to examine
 * @param traffic null unless link loads are wanted
 * @param trafficClass the class whose paths the traffic takes; one of {@code classes}
 */
public record ImpactQuery(
    List<Risk> failures,
    List<Integer> sources,
    List<NamedClass> classes,
    @Nullable OfferedTraffic traffic,
    NamedClass trafficClass) {}
