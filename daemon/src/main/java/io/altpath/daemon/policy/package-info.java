/** Chooses and encodes each policy's path and standby, and hands them to an output. */
@NullMarked
package io.altpath.daemon.policy;

import org.jspecify.annotations.NullMarked;
