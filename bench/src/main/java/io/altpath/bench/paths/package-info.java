/** The path solver beside JGraphT. */
@NullMarked
package io.altpath.bench.paths;

import org.jspecify.annotations.NullMarked;
