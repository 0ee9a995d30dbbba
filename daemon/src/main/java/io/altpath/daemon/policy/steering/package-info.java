/** Chooses and encodes the path and standby of each of this router's policies. */
@NullMarked
package io.altpath.daemon.policy.steering;

import org.jspecify.annotations.NullMarked;
