/** Calls a running daemon. */
@NullMarked
package io.altpath.daemon.api.client;

import org.jspecify.annotations.NullMarked;
