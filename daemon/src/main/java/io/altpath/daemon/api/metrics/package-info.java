/** The daemon's counters and gauges, served for Prometheus. */
@NullMarked
package io.altpath.daemon.api.metrics;

import org.jspecify.annotations.NullMarked;
