/** Whether a segment list outlasts a change of the IGP. */
@NullMarked
package io.altpath.staleness;

import org.jspecify.annotations.NullMarked;
