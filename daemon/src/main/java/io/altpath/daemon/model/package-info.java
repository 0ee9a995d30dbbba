/** The records of nodes and links, and the commands that change them. Plain, immutable data. */
@NullMarked
package io.altpath.daemon.model;

import org.jspecify.annotations.NullMarked;
