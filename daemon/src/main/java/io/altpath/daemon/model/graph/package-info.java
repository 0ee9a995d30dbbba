/** Adjacency lists and shortest distances, on any numbered edges. */
@NullMarked
package io.altpath.daemon.model.graph;

import org.jspecify.annotations.NullMarked;
