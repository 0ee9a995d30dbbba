/** A source's routes to every other node: computing them, storing them and repairing them. */
@NullMarked
package io.altpath.search.table;

import org.jspecify.annotations.NullMarked;
