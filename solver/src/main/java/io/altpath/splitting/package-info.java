/** Finds and selects pairs of disjoint paths that share a demand. */
@NullMarked
package io.altpath.splitting;

import org.jspecify.annotations.NullMarked;
