package io.altpath.daemon.schema;

import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.ElementId;
import io.altpath.v1.DrainStatus;

/** Converts a drain to and from its message. */
public final class DrainMessages {
  private DrainMessages() {}

  public static DrainStatus toMessage(Drain drain) {
    DrainStatus.Builder message =
        toMessage(drain.subject())
            .setReason(drain.reason())
            .setBy(drain.by())
            .setSince(TimeMessages.toMessage(drain.since()));
    if (drain.until() != null) {
      message.setUntil(TimeMessages.toMessage(drain.until()));
    }
    return message.build();
  }

  public static DrainStatus.Builder toMessage(ElementId subject) {
    DrainStatus.Builder message = DrainStatus.newBuilder();
    return subject.isLink() ? message.setLink(subject.id()) : message.setNode(subject.id());
  }

  public static Drain toDrain(DrainStatus message) {
    return new Drain(
        message.hasLink() ? ElementId.link(message.getLink()) : ElementId.node(message.getNode()),
        message.getReason(),
        message.getBy(),
        TimeMessages.toInstant(message.getSince()),
        message.hasUntil() ? TimeMessages.toInstant(message.getUntil()) : null);
  }
}
