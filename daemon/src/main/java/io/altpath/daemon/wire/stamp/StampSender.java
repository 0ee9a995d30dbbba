package io.altpath.daemon.wire.stamp;

import com.google.common.collect.EvictingQueue;
import com.google.common.math.LongMath;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/**
 * A session-sender, which finds a link's delay and loss. Its windows count probes and not time, so
 * a pause of this process ages nothing. Any thread may call.
 */
public final class StampSender {
  /** A later reply is no loss, but says nothing of delay: one end has paused. */
  private static final Duration TIMEOUT = Duration.ofSeconds(2);

  /** While nothing changes, only one turn in this many sends a probe. */
  private static final int TURNS_A_STEADY_PROBE = 3;

  private static final long NOISE_NS = TimeUnit.MICROSECONDS.toNanos(500);
  private static final double STEADY_SHARE = 1.1;

  private static final int MIN_DELAY_WINDOW = 6;
  private static final int KEPT_PROBES = 128;
  private static final int MIN_PROBES_FOR_LOSS = 20;

  /** After this many probes past their timeout, there is taken to be no reflector. */
  private static final int SILENT_PROBES = 6;

  private record RoundTrip(long totalNs, long residenceNs) {}

  private final short ssid;
  private final int probesInTimeout;
  private final EvictingQueue<RoundTrip> roundTrips;
  private final long[] sentNs = new long[KEPT_PROBES];
  private final long[] sentNtp = new long[KEPT_PROBES];
  private final boolean[] answered = new boolean[KEPT_PROBES];
  private long sent;
  private int turnsSkipped;
  private boolean steady;
  private long firstAnswered = -1;
  private long lastAnswered = -1;

  /** Takes a session id other than 0, and the time between probes: 100 ms or more. */
  public StampSender(short ssid, Duration interval) {
    this.ssid = ssid;
    this.probesInTimeout = (int) Math.max(1, TIMEOUT.dividedBy(interval));
    // The replies that one pause delays, up to the timeout, must not fill the window.
    long delayable = LongMath.divide(TIMEOUT.toNanos(), interval.toNanos(), RoundingMode.CEILING);
    this.roundTrips = EvictingQueue.create((int) Math.max(MIN_DELAY_WINDOW, delayable + 1));
  }

  /** Takes a turn, once in each interval, and says whether to probe in it. */
  public synchronized boolean isDue() {
    boolean atRest = isSilent() || (steady && lastAnswered == sent - 1);
    turnsSkipped = atRest ? (turnsSkipped + 1) % TURNS_A_STEADY_PROBE : 0;
    return turnsSkipped == 0;
  }

  /** Returns the next probe, which must be sent at once. */
  public synchronized ByteBuffer probe(long nowNs, long ntpTime) {
    if (isSilent()) {
      firstAnswered = -1;
      roundTrips.clear();
    }
    int slot = slot(sent);
    sentNs[slot] = nowNs;
    sentNtp[slot] = ntpTime;
    answered[slot] = false;
    return ByteBuffer.allocate(StampPacket.BYTES)
        .putInt(StampPacket.SEQUENCE, (int) sent++)
        .putLong(StampPacket.TIMESTAMP, ntpTime)
        .putShort(StampPacket.ERROR_ESTIMATE, StampPacket.OWN_ERROR_ESTIMATE)
        .putShort(StampPacket.SSID, ssid);
  }

  /** Takes a reply, unless it is not the first to quote a probe's sequence number and time. */
  public synchronized void receive(ByteBuffer reply, long nowNs) {
    if (reply.limit() < StampPacket.MIN_BYTES) {
      return;
    }
    long age = Integer.toUnsignedLong((int) sent - reply.getInt(StampPacket.SENDER_SEQUENCE));
    long probe = sent - age;
    int slot = slot(probe);
    if (age == 0
        || age > Math.min(sent, KEPT_PROBES)
        || answered[slot]
        || reply.getLong(StampPacket.SENDER_TIMESTAMP) != sentNtp[slot]) {
      return;
    }
    answered[slot] = true;
    firstAnswered = firstAnswered < 0 ? probe : firstAnswered;
    lastAnswered = Math.max(lastAnswered, probe);
    long totalNs = nowNs - sentNs[slot];
    long residenceNs = StampPacket.residenceNs(reply);
    if (totalNs <= TIMEOUT.toNanos() && residenceNs >= 0 && residenceNs <= totalNs) {
      roundTrips.add(new RoundTrip(totalNs, residenceNs));
      steady = roundTrips.remainingCapacity() == 0;
      for (RoundTrip earlier : roundTrips) {
        steady &=
            totalNs - residenceNs
                <= STEADY_SHARE * (earlier.totalNs - earlier.residenceNs) + NOISE_NS;
      }
    }
  }

  /** Returns half the least of the latest round trips, which leaves out queues and pauses. */
  public synchronized OptionalDouble delayMs() {
    if (roundTrips.remainingCapacity() > 0) {
      return OptionalDouble.empty();
    }
    // A minimum believes the wrong timestamp that flatters most, so none counts beyond the median.
    long[] residencesNs = roundTrips.stream().mapToLong(RoundTrip::residenceNs).sorted().toArray();
    long medianNs = residencesNs[(residencesNs.length - 1) / 2];
    return roundTrips.stream()
        .mapToDouble(trip -> (trip.totalNs - Math.min(trip.residenceNs, medianNs)) / 2e6)
        .min();
  }

  /** Returns the share of the latest probes that were lost on the way there or back. */
  public synchronized OptionalDouble loss() {
    long first = Math.max(firstAnswered, sent - KEPT_PROBES);
    // Silence at the end may be a reflector that has stopped.
    long end = Math.min(lastAnswered + 1, sent - probesInTimeout);
    return firstAnswered < 0 || end - first < MIN_PROBES_FOR_LOSS
        ? OptionalDouble.empty()
        : LongStream.range(first, end).mapToInt(probe -> answered[slot(probe)] ? 0 : 1).average();
  }

  private boolean isSilent() {
    return sent - lastAnswered > probesInTimeout + SILENT_PROBES;
  }

  private static int slot(long probe) {
    return Math.floorMod(probe, KEPT_PROBES);
  }
}
