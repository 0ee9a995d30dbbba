/** Chooses first and second paths for all demands together. */
@NullMarked
package io.altpath.planning;

import org.jspecify.annotations.NullMarked;
