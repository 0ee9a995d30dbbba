/** Benchmarks of the daemon's tables. */
@NullMarked
package io.altpath.bench.lookup;

import org.jspecify.annotations.NullMarked;
