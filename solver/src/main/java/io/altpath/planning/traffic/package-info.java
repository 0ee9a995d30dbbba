/** Calls offered to a network, the paths planned for them, and how they fare. */
@NullMarked
package io.altpath.planning.traffic;

import org.jspecify.annotations.NullMarked;
