/** The entry point to ranking, Pareto fronts and splits. */
@NullMarked
package io.altpath.solver;

import org.jspecify.annotations.NullMarked;
