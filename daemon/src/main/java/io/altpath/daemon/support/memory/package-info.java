/** The one account of the daemon's memory. */
@NullMarked
package io.altpath.daemon.support.memory;

import org.jspecify.annotations.NullMarked;
