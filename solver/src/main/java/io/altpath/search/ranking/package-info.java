/** Orders paths by priority region and distance to a reference point. */
@NullMarked
package io.altpath.search.ranking;

import org.jspecify.annotations.NullMarked;
