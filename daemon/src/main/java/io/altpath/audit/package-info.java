/** Finds the single failures that break routes. */
@NullMarked
package io.altpath.audit;

import org.jspecify.annotations.NullMarked;
