/** The reservations, which the conductor checks and books in one step. */
@NullMarked
package io.altpath.daemon.linkstate.ledger;

import org.jspecify.annotations.NullMarked;
