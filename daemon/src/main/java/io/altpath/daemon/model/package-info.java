/** The records of nodes and links. Plain, immutable data. */
@NullMarked
package io.altpath.daemon.model;

import org.jspecify.annotations.NullMarked;
