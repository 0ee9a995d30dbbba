package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.model.commands.BookingChange;
import io.altpath.daemon.model.reservations.Booked;
import io.altpath.daemon.model.reservations.ReservationRecord;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The records of calls and paths that have changed or ended since the journal last heard. */
final class UnsavedRecords {
  /** Null for one that has ended. */
  private Map<String, @Nullable ReservationRecord> byId = new LinkedHashMap<>();

  void put(ReservationRecord record) {
    byId.put(record.id(), record);
  }

  void remove(String id) {
    byId.put(id, null);
  }

  boolean isEmpty() {
    return byId.isEmpty();
  }

  /** A map that is only cleared would cost every later round as much as its greatest size. */
  void clear() {
    byId = new LinkedHashMap<>();
  }

  /** Returns them as a command that also carries the links' bookings, and forgets them. */
  BookingChange take(Map<String, Booked> booked) {
    List<String> released = new ArrayList<>();
    List<ReservationRecord> changed = new ArrayList<>();
    byId.forEach(
        (id, record) -> {
          if (record == null) {
            released.add(id);
          } else {
            changed.add(record);
          }
        });
    clear();
    return new BookingChange(released, changed, booked);
  }
}
