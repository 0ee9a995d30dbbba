package io.altpath.daemon.model.reservations;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A call that has been admitted.
 *
 * @param since when it first was; no two have the same
 * @param until the end of its lease, or null
 * @param links the ids of those that it holds bandwidth on, from the source; none while it is
 *     stranded
 */
public record ReservationRecord(
    String id, CallTerms terms, Instant since, @Nullable Instant until, List<String> links) {
  public boolean isStranded() {
    return links.isEmpty();
  }

  public ReservationRecord over(List<String> newLinks) {
    return new ReservationRecord(id, terms, since, until, newLinks);
  }
}
