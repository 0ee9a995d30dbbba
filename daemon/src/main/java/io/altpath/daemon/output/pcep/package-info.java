/** The stateful PCE: gives routers their SR-MPLS paths over PCEP. */
@NullMarked
package io.altpath.daemon.output.pcep;

import org.jspecify.annotations.NullMarked;
