package io.altpath.daemon.feed.measure;

import io.altpath.daemon.linkstate.LinkLayers;
import io.altpath.daemon.model.Attribute;
import io.altpath.daemon.model.Measurement;
import io.altpath.v1.MeasurementStatus;
import java.util.Objects;

/** Says what is measured of a link, and which of its figures come from that. */
public final class MeasurementStatuses {

  private MeasurementStatuses() {}

  /** Takes a link that has a measurement. */
  public static MeasurementStatus of(LinkLayers link) {
    Measurement measured = Objects.requireNonNull(link.measurement());
    MeasurementStatus.Builder status =
        MeasurementStatus.newBuilder().setLink(link.id()).setFrom(measured.tail());
    measured.delayMs().ifPresent(status::setDelayMs);
    measured.loss().ifPresent(status::setLossRatio);
    measured.loadMbps().ifPresent(status::setLoadMbps);
    measured.rateMbps().ifPresent(status::setRateMbps);
    return status
        .setCapacityOrigin(link.origin(measured.tail(), Attribute.CAPACITY))
        .setAvailableOrigin(link.origin(measured.tail(), Attribute.AVAILABLE))
        .setDelayOrigin(link.origin(measured.tail(), Attribute.DELAY))
        .build();
  }
}
