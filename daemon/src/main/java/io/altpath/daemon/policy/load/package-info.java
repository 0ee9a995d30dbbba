/** Keeps policies from chasing the load that they cause themselves. */
@NullMarked
package io.altpath.daemon.policy.load;

import org.jspecify.annotations.NullMarked;
