/** Finds the single failures that break routes. */
@NullMarked
package io.altpath.daemon.analysis.audit;

import org.jspecify.annotations.NullMarked;
