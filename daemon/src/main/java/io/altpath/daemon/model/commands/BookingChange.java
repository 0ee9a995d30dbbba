package io.altpath.daemon.model.commands;

import io.altpath.daemon.model.reservations.Booked;
import io.altpath.daemon.model.reservations.ReservationRecord;
import java.util.List;
import java.util.Map;

/**
 * The ledger's work since its last command.
 *
 * @param released the ids of the reservations that have ended
 * @param held those that are new or changed
 * @param booked by link id, where that has changed. It follows from the reservations, so it is not
 *     saved
 */
public record BookingChange(
    List<String> released, List<ReservationRecord> held, Map<String, Booked> booked)
    implements Command {
  @Override
  public boolean isEmpty() {
    return released.isEmpty() && held.isEmpty() && booked.isEmpty();
  }

  /** Brings reservations by id up to date. */
  public void applyTo(Map<String, ReservationRecord> reservations) {
    released.forEach(reservations::remove);
    held.forEach(reservation -> reservations.put(reservation.id(), reservation));
  }
}
