/** Immutable networks of nodes and links, in fixed-point quantities. */
@NullMarked
package io.altpath.graph;

import org.jspecify.annotations.NullMarked;
