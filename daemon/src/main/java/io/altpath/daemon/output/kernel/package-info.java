/** Puts policies' paths into the Linux kernel, through iproute2. */
@NullMarked
package io.altpath.daemon.output.kernel;

import org.jspecify.annotations.NullMarked;
