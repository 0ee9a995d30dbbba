/** Finds the paths and labels that meet the constraints of a delegated path. */
@NullMarked
package io.altpath.daemon.policy.delegation.search;

import org.jspecify.annotations.NullMarked;
