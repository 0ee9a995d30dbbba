package io.altpath.daemon.support.memory;

/** The holder of a grant that can do without it. Any thread calls, so nothing may block. */
@FunctionalInterface
public interface Revocable {
  /** What {@link #stalledNs} returns while the memory cannot be given up. */
  long NOT_NOW = -1;

  /** Drops what the grant covered. The grant is already closed. */
  void revoke();

  /** How long it has been waiting for a client. Called under the account's lock, so takes none. */
  default long stalledNs() {
    return 0;
  }
}
