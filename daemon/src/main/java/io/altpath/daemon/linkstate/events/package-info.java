/** The bounded history of what has happened. */
@NullMarked
package io.altpath.daemon.linkstate.events;

import org.jspecify.annotations.NullMarked;
