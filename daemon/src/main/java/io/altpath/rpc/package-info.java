/** The gRPC server: its listeners, its calls and its limits. */
@NullMarked
package rpc;

import org.jspecify.annotations.NullMarked;
