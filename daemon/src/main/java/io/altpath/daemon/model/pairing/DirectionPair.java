package io.altpath.daemon.model.pairing;

import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.Overlay;

/** A link whose ends have each stated their own direction. */
public record DirectionPair(
    String id,
    String from,
    String to,
    Overlay<LinkDirection> forward,
    Overlay<LinkDirection> back) {
  public LinkRecord toRecord() {
    return new LinkRecord(
        id,
        from,
        to,
        forward.values().clamped(),
        back.values().clamped(),
        false,
        new LinkRecord.ReverseForm(true, true, back.attributes()));
  }
}
