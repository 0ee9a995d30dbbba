/** Costs as whole numbers, so that their sums and ties are exact. */
@NullMarked
package io.altpath.arithmetic;

import org.jspecify.annotations.NullMarked;
