/** Chooses first and second paths for all demands together. */
@NullMarked
package io.altpath.planning.heuristics;

import org.jspecify.annotations.NullMarked;
