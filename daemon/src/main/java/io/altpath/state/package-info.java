/** Keeps link state on disk, for a warm restart. */
@NullMarked
package io.altpath.state;

import org.jspecify.annotations.NullMarked;
