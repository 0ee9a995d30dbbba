/** BGP for a speaker that only receives link state: its messages, and the state of a session. */
@NullMarked
package io.altpath.daemon.wire.bgp;

import org.jspecify.annotations.NullMarked;
