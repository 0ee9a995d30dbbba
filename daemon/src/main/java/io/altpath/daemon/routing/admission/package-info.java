/** Chooses the paths of calls. */
@NullMarked
package io.altpath.daemon.routing.admission;

import org.jspecify.annotations.NullMarked;
