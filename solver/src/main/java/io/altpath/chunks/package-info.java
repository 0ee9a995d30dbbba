/** An immutable list that is cheap to change in a few places. */
@NullMarked
package io.altpath.chunks;

import org.jspecify.annotations.NullMarked;
