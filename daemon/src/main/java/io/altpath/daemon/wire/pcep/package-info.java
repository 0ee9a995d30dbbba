/** The PCE's side of PCEP (RFC 5440, 8231, 8664): messages, their codec and the session. */
@NullMarked
package io.altpath.daemon.wire.pcep;

import org.jspecify.annotations.NullMarked;
