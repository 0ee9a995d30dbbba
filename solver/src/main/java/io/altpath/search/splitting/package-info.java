/** Finds and selects pairs of disjoint paths that share a demand. */
@NullMarked
package io.altpath.search.splitting;

import org.jspecify.annotations.NullMarked;
