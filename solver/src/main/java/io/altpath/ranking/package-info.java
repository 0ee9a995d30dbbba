/** Orders paths by priority region and distance to a reference point. */
@NullMarked
package io.altpath.ranking;

import org.jspecify.annotations.NullMarked;
