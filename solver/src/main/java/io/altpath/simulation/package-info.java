/** Plays out single calls, to check the loss model and compare ways of routing. */
@NullMarked
package io.altpath.simulation;

import org.jspecify.annotations.NullMarked;
