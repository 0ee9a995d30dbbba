/** Measures a running daemon beside a gRPC service that does no work. */
@NullMarked
package io.altpath.bench.load;

import org.jspecify.annotations.NullMarked;
