/** Calls offered to a network, the paths planned for them, and their blocking. */
@NullMarked
package io.altpath.planning.traffic;

import org.jspecify.annotations.NullMarked;
