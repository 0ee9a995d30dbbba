/** Threads that do one duty and park between rounds. */
@NullMarked
package io.altpath.daemon.support.agent;

import org.jspecify.annotations.NullMarked;
