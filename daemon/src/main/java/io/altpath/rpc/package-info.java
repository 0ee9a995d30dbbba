/** The gRPC server: its listeners, its calls and its limits. */
@NullMarked
package io.altpath.rpc;

import org.jspecify.annotations.NullMarked;
