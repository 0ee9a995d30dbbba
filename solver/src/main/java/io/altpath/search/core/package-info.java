/** The primitive graph, workspaces and searches on which every path computation is built. */
@NullMarked
package io.altpath.search.core;

import org.jspecify.annotations.NullMarked;
