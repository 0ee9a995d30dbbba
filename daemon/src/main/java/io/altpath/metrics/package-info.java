/** The daemon's counters and gauges, served for Prometheus. */
@NullMarked
package io.altpath.metrics;

import org.jspecify.annotations.NullMarked;
