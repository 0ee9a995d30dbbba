package io.altpath.daemon.schema;

import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.graph.Units;
import io.altpath.v1.Path;
import io.altpath.v1.ReservationStatus;
import java.util.List;

/** Converts a reservation to and from its message. Of the path, that has only the links. */
public final class ReservationMessages {
  private ReservationMessages() {}

  public static ReservationStatus.Builder toMessage(ReservationRecord reservation) {
    CallTerms terms = reservation.terms();
    ReservationStatus.Builder message =
        ReservationStatus.newBuilder()
            .setId(reservation.id())
            .setFrom(terms.from())
            .setTo(terms.to())
            .setBandwidthMbps(Units.mbps(terms.bandwidthBps()))
            .setStranded(reservation.isStranded())
            .setClassName(terms.className())
            .setService(terms.service())
            .setSince(TimeMessages.toMessage(reservation.since()));
    if (!reservation.isStranded()) {
      message.setPath(Path.newBuilder().addAllLinks(reservation.links()));
    }
    if (reservation.until() != null) {
      message.setUntil(TimeMessages.toMessage(reservation.until()));
    }
    return message;
  }

  public static ReservationRecord toRecord(ReservationStatus message) {
    long bps = Units.bps(Quantity.BANDWIDTH.require("bandwidth_mbps", message.getBandwidthMbps()));
    return new ReservationRecord(
        message.getId(),
        new CallTerms(
            message.getFrom(), message.getTo(), message.getClassName(), message.getService(), bps),
        TimeMessages.toInstant(message.getSince()),
        message.hasUntil() ? TimeMessages.toInstant(message.getUntil()) : null,
        List.copyOf(message.getPath().getLinksList()));
  }
}
