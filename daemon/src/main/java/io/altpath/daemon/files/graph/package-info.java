/** The syntax of graph files, which may hold a topology, demands or both. */
@NullMarked
package io.altpath.daemon.files.graph;

import org.jspecify.annotations.NullMarked;
