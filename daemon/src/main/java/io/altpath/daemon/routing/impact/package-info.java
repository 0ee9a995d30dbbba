/** What failures would do to the answers of lookups, and to link loads. */
@NullMarked
package io.altpath.daemon.routing.impact;

import org.jspecify.annotations.NullMarked;
