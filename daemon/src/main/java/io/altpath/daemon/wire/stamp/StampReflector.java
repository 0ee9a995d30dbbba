package io.altpath.daemon.wire.stamp;

import static io.altpath.daemon.wire.stamp.StampPacket.BYTES;
import static io.altpath.daemon.wire.stamp.StampPacket.ERROR_ESTIMATE;
import static io.altpath.daemon.wire.stamp.StampPacket.MIN_BYTES;
import static io.altpath.daemon.wire.stamp.StampPacket.OWN_ERROR_ESTIMATE;
import static io.altpath.daemon.wire.stamp.StampPacket.RECEIVE_TIMESTAMP;
import static io.altpath.daemon.wire.stamp.StampPacket.SENDER_ERROR_ESTIMATE;
import static io.altpath.daemon.wire.stamp.StampPacket.SENDER_SEQUENCE;
import static io.altpath.daemon.wire.stamp.StampPacket.SENDER_TIMESTAMP;
import static io.altpath.daemon.wire.stamp.StampPacket.SENDER_TTL;
import static io.altpath.daemon.wire.stamp.StampPacket.SEQUENCE;
import static io.altpath.daemon.wire.stamp.StampPacket.SSID;
import static io.altpath.daemon.wire.stamp.StampPacket.TIMESTAMP;

import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A stateless session-reflector for one neighbour, with a token bucket. For one thread. */
public final class StampReflector {
  static final int MAX_REPLIES_A_SECOND = 100;

  private static final long BUCKET_NS = TimeUnit.SECONDS.toNanos(1);
  private static final long NS_A_REPLY = BUCKET_NS / MAX_REPLIES_A_SECOND;

  /** What TWAMP writes when the TTL that arrived cannot be read. */
  private static final byte UNKNOWN_TTL = (byte) 255;

  private long emptyAtNs;
  private long lastSentNtp = -1;

  public StampReflector(long nowNs) {
    this.emptyAtNs = nowNs - BUCKET_NS;
  }

  /**
   * Returns a reply of the probe's own length, or null for none.
   *
   * @param ntpTime stands for both T2 and T3, since the reply leaves at once
   */
  public @Nullable ByteBuffer reflect(ByteBuffer probe, long nowNs, long ntpTime) {
    // A reply is a valid probe too, so two reflectors could otherwise echo for ever.
    if (probe.limit() < MIN_BYTES
        || probe.getLong(SENDER_TIMESTAMP) == lastSentNtp
        || nowNs - emptyAtNs < NS_A_REPLY) {
      return null;
    }
    emptyAtNs = nowNs - Math.min(nowNs - emptyAtNs, BUCKET_NS) + NS_A_REPLY;
    lastSentNtp = ntpTime;
    ByteBuffer reply =
        ByteBuffer.allocate(probe.limit())
            .putInt(SEQUENCE, probe.getInt(SEQUENCE))
            .putLong(TIMESTAMP, ntpTime)
            .putShort(ERROR_ESTIMATE, OWN_ERROR_ESTIMATE)
            .putShort(SSID, probe.getShort(SSID))
            .putLong(RECEIVE_TIMESTAMP, ntpTime)
            .putInt(SENDER_SEQUENCE, probe.getInt(SEQUENCE))
            .putLong(SENDER_TIMESTAMP, probe.getLong(TIMESTAMP))
            .putShort(SENDER_ERROR_ESTIMATE, probe.getShort(ERROR_ESTIMATE))
            .put(SENDER_TTL, UNKNOWN_TTL);
    return probe.limit() > BYTES ? reply.put(BYTES, probe, BYTES, probe.limit() - BYTES) : reply;
  }
}
