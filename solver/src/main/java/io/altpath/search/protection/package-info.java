/** Finds the ways round the risks of a route. */
@NullMarked
package io.altpath.search.protection;

import org.jspecify.annotations.NullMarked;
