/** The packets of STAMP (RFC 8762), and both ends of a session, with no sockets or clocks. */
@NullMarked
package io.altpath.daemon.wire.stamp;

import org.jspecify.annotations.NullMarked;
