/** The state of the network, and the one thread that changes it. */
@NullMarked
package io.altpath.daemon.linkstate;

import org.jspecify.annotations.NullMarked;
