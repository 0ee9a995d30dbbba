package io.altpath.daemon.schema;

import com.google.protobuf.Timestamp;
import io.altpath.daemon.support.input.BadInputException;
import java.time.DateTimeException;
import java.time.Instant;

/** Converts an instant to and from its message. */
public final class TimeMessages {
  private TimeMessages() {}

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
