/** Answers "which path now?" from the tables, and searches when they hold no usable path. */
@NullMarked
package io.altpath.daemon.routing.lookup;

import org.jspecify.annotations.NullMarked;
