/** Keeps the kernel's routes on the paths that lookups answer. */
@NullMarked
package io.altpath.daemon.policy;

import org.jspecify.annotations.NullMarked;
