package io.altpath.daemon.wire.stamp;

import java.nio.ByteBuffer;
import java.time.Instant;

/**
 * The layout of unauthenticated STAMP packets (RFC 8762, sections 4.2.1 and 4.3.1), which
 * TWAMP-Light shares. A packet is what lies between 0 and its buffer's limit.
 */
public final class StampPacket {
  static final int BYTES = 44;

  /** A TWAMP-Light reply lacks the last three, which are zero. */
  static final int MIN_BYTES = 41;

  // In both packets. In a reply the timestamp is T3.
  static final int SEQUENCE = 0;
  static final int TIMESTAMP = 4;
  static final int ERROR_ESTIMATE = 12;
  static final int SSID = 14;

  // In a reply.
  static final int RECEIVE_TIMESTAMP = 16;
  static final int SENDER_SEQUENCE = 24;
  static final int SENDER_TIMESTAMP = 28;
  static final int SENDER_ERROR_ESTIMATE = 36;
  static final int SENDER_TTL = 40;

  /** Not synchronised, NTP format, and good to 2^-10 s. */
  static final short OWN_ERROR_ESTIMATE = 0x1601;

  private static final int PTP_FORMAT = 0x4000;
  private static final long SECONDS_FROM_1900_TO_1970 = 2_208_988_800L;
  private static final long NS_A_SECOND = 1_000_000_000;

  private StampPacket() {}

  /** Returns seconds since 1900, modulo 2^32, over a fraction of 32 bits. */
  public static long ntpTime(Instant time) {
    return ((time.getEpochSecond() + SECONDS_FROM_1900_TO_1970) << Integer.SIZE)
        | (((long) time.getNano() << Integer.SIZE) / NS_A_SECOND);
  }

  /** Returns T3 - T2 of a reply, in either format and across the wrap of the seconds. */
  static long residenceNs(ByteBuffer reply) {
    long sent = reply.getLong(TIMESTAMP);
    long received = reply.getLong(RECEIVE_TIMESTAMP);
    if ((reply.getShort(ERROR_ESTIMATE) & PTP_FORMAT) == 0) {
      return Math.round(Math.scalb((double) (sent - received), -Integer.SIZE) * NS_A_SECOND);
    }
    int seconds = (int) (sent >>> Integer.SIZE) - (int) (received >>> Integer.SIZE);
    return seconds * NS_A_SECOND
        + Integer.toUnsignedLong((int) sent)
        - Integer.toUnsignedLong((int) received);
  }
}
