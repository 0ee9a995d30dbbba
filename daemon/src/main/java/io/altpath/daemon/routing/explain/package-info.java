/** Says why a path is in use, and what keeps another out. */
@NullMarked
package io.altpath.daemon.routing.explain;

import org.jspecify.annotations.NullMarked;
