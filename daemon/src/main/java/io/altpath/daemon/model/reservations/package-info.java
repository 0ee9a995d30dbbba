/** Calls that hold bandwidth on a path. */
@NullMarked
package io.altpath.daemon.model.reservations;

import org.jspecify.annotations.NullMarked;
