/** Admission of connections, calls and messages, so that no client can exhaust the daemon. */
@NullMarked
package io.altpath.daemon.api.transport;

import org.jspecify.annotations.NullMarked;
