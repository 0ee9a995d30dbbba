/** Keeps a network-wide plan in force as the network and its traffic change. */
@NullMarked
package io.altpath.daemon.routing.plan;

import org.jspecify.annotations.NullMarked;
