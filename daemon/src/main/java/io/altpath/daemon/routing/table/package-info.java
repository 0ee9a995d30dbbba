/** The precomputed routes of each source and class, and the threads that keep them fresh. */
@NullMarked
package io.altpath.daemon.routing.table;

import org.jspecify.annotations.NullMarked;
