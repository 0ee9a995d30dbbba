/** Policies that a router hands over at run time, each with its own constraints and backups. */
@NullMarked
package io.altpath.daemon.policy.delegation;

import org.jspecify.annotations.NullMarked;
