/** Explains why there is no path. */
@NullMarked
package io.altpath.obstacles;

import org.jspecify.annotations.NullMarked;
