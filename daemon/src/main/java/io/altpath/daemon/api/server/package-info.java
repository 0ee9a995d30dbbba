/** The gRPC server: its listeners, its calls and its limits. */
@NullMarked
package io.altpath.daemon.api.server;

import org.jspecify.annotations.NullMarked;
