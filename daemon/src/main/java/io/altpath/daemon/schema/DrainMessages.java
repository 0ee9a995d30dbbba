package io.altpath.daemon.schema;

import com.google.protobuf.Timestamp;
import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.DrainStatus;
import java.time.DateTimeException;
import java.time.Instant;

/** Converts a drain to and from its message. */
public final class DrainMessages {
  private DrainMessages() {}

  public static DrainStatus toMessage(Drain drain) {
    DrainStatus.Builder message =
        toMessage(drain.subject())
            .setReason(drain.reason())
            .setBy(drain.by())
            .setSince(toMessage(drain.since()));
    if (drain.until() != null) {
      message.setUntil(toMessage(drain.until()));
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
        toInstant(message.getSince()),
        message.hasUntil() ? toInstant(message.getUntil()) : null);
  }

  public static Timestamp toMessage(Instant time) {
    return Timestamp.newBuilder()
        .setSeconds(time.getEpochSecond())
        .setNanos(time.getNano())
        .build();
  }

  public static Instant toInstant(Timestamp time) {
    try {
      return Instant.ofEpochSecond(time.getSeconds(), time.getNanos());
    } catch (DateTimeException | ArithmeticException e) {
      throw new BadInputException("a time is out of range", e);
    }
  }
}
