package io.altpath.daemon.support.memory;

/**
 * What memory is reserved for, in falling order of priority. A use may revoke the revocable grants
 * of those after it.
 */
public enum MemoryUse {
  /** The link state, and the next one while it is built. */
  NETWORK(100, 100),
  /** Open calls, and the messages and batches that are arriving or waiting. */
  REQUESTS(50, 100),
  /** BGP-LS sessions and their routes. */
  ADVERTISEMENTS(60, 94),
  /** The ledger of calls. */
  RESERVATIONS(40, 90),

  /** PCEP sessions, their paths, and those paths' backups. */
  DELEGATIONS(60, 94),
  /** Precomputed routes. They leave some of the account free, so that clients are still served. */
  TABLES(60, 88),
  /** Responses not yet read, the old snapshots that they pin, and what watchers were last sent. */
  RESPONSES(50, 100);

  /** The most of the account that this use may hold. */
  final int maxSharePercent;

  /** How full the whole account may be after this use has grown. */
  final int maxFillPercent;

  MemoryUse(int maxSharePercent, int maxFillPercent) {
    this.maxSharePercent = maxSharePercent;
    this.maxFillPercent = maxFillPercent;
  }
}
