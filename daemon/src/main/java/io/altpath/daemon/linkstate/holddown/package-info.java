/** Hold-down: restored links and nodes wait before they carry traffic again. */
@NullMarked
package io.altpath.daemon.linkstate.holddown;

import org.jspecify.annotations.NullMarked;
