package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.model.reservations.CallTerms;

/** Hears of the traffic that is offered. The conductor's thread calls. */
@FunctionalInterface
public interface CallListener {
  /** For a call whose end is of no interest. */
  Runnable UNCOUNTED = () -> {};

  /** A new call has been admitted, or blocked. Returns what to run when an admitted one ends. */
  Runnable offered(CallTerms terms, boolean admitted);
}
