/** Policies, and what passes between their agents and their outputs. */
@NullMarked
package io.altpath.daemon.policy;

import org.jspecify.annotations.NullMarked;
