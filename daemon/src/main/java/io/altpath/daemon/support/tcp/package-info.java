/** TCP for sessions with routers: the configured peers, their keys, and the sockets. */
@NullMarked
package io.altpath.daemon.support.tcp;

import org.jspecify.annotations.NullMarked;
