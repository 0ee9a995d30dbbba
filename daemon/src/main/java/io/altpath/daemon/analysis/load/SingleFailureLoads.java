package io.altpath.daemon.analysis.load;

import io.altpath.graph.Risk;
import java.util.Map;

/**
 * A traffic matrix's link loads, and how each single failure would change them.
 *
 * @param changes lacks the failures that move no traffic
 */
public record SingleFailureLoads(long offeredBps, LinkLoads before, Map<Risk, LinkLoads> changes) {}
