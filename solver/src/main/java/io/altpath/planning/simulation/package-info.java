/** Discrete-event simulation of calls, to check the loss model and compare ways of routing. */
@NullMarked
package io.altpath.planning.simulation;

import org.jspecify.annotations.NullMarked;
