package io.altpath.daemon.model.reservations;

/** The bandwidth that reservations hold on a link's two directions. */
public record Booked(long forwardBps, long backBps) {
  public static final Booked NOTHING = new Booked(0, 0);
}
