/** Sets our planning methods beside published figures. */
@NullMarked
package io.altpath.bench.planning;

import org.jspecify.annotations.NullMarked;
