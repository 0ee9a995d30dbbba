/** The state of the network, and the one thread that changes it. */
@NullMarked
package io.altpath.linkstate;

import org.jspecify.annotations.NullMarked;
