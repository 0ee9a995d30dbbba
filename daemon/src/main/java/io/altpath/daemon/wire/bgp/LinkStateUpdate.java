package io.altpath.daemon.wire.bgp;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an UPDATE says of link state. The withdrawals come first.
 *
 * @param attribute of all that is announced
 * @param faults what was wrong in it, and what became of that
 * @param reset the error to end the session with, if the message could not be taken apart
 */
public record LinkStateUpdate(
    List<Nlri> withdrawn,
    List<Nlri> announced,
    LinkStateAttribute attribute,
    boolean endOfRib,
    List<String> faults,
    @Nullable Notification reset) {
  /** Returns the last of its faults, of which it must have one. */
  public String lastFault() {
    return faults.get(faults.size() - 1);
  }
}
