/** Threads that do one duty and park between rounds. */
@NullMarked
package io.altpath.agents;

import org.jspecify.annotations.NullMarked;
