/** Calls a running daemon. */
@NullMarked
package io.altpath.client;

import org.jspecify.annotations.NullMarked;
