/** Keeps a network-wide plan in force as the network and its traffic change. */
@NullMarked
package io.altpath.replanning;

import org.jspecify.annotations.NullMarked;
