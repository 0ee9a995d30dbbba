/** Finds the ways round the risks of a route. */
@NullMarked
package io.altpath.protection;

import org.jspecify.annotations.NullMarked;
