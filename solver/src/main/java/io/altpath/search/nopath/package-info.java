/** Explains why there is no path. */
@NullMarked
package io.altpath.search.nopath;

import org.jspecify.annotations.NullMarked;
