package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.model.reservations.CallTerms;

/** Hears of the traffic that is offered. The conductor's thread calls. */
public interface CallListener {
  /** A new call has been admitted, or blocked. */
  void offered(CallTerms terms, boolean admitted);

  /** An admitted call has been released, or its lease has ended. */
  void ended(CallTerms terms);
}
