/** Counts the traffic that the kernel steers for each policy. */
@NullMarked
package io.altpath.daemon.output.counters;

import org.jspecify.annotations.NullMarked;
