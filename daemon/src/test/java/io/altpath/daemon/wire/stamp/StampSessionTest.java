package io.altpath.daemon.wire.stamp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StampSessionTest {
  private static final long MS = 1_000_000;

  /** Just before NTP's seconds wrap. */
  private static final Instant START = Instant.parse("2036-02-07T06:28:14Z");

  private final StampSender sender = new StampSender((short) 5, Duration.ofMillis(500));
  private final StampReflector reflector = new StampReflector(0);
  private long nowNs;

  @Test
  void aReplyHasTheLayoutOfRfc8762AndCopiesWhatFollows() {
    String probe = "00000007" + "1111111122222222" + "8001" + "0009" + "00".repeat(28) + "80010000";

    ByteBuffer reply =
        reflector.reflect(ByteBuffer.wrap(HexFormat.of().parseHex(probe)), 0, 0x3333333344444444L);

    assertEquals(
        "00000007 3333333344444444 1601 0009 3333333344444444 00000007 1111111122222222 8001 0000 ff 000000 80010000"
            .replace(" ", ""),
        HexFormat.of().formatHex(reply.array()));
  }

  @Test
  void delayLeavesOutTheReflectorsTimeInEitherFormatAndAcrossTheWrap() {
    for (int i = 0; i < 6; i++) {
      sender.receive(nextReply(600 * MS), nowNs + 620 * MS);
    }
    assertEquals(10, sender.delayMs().orElseThrow(), 1e-3);

    for (int i = 0; i < 6; i++) {
      ByteBuffer twampLight =
          nextReply(0).putShort(12, (short) 0x4001).putShort(14, (short) 0).limit(41);
      twampLight.putInt(16, -1).putInt(20, 999_000_000).putInt(4, 0).putInt(8, 1_000_000);
      sender.receive(twampLight, nowNs + 8 * MS);
    }
    assertEquals(3, sender.delayMs().orElseThrow(), 1e-3);
  }

  @Test
  void aPauseOfTheReflectorIsNeitherDelayNorLoss() {
    exchange(30);
    List<ByteBuffer> queued = Stream.generate(() -> nextReply(0)).limit(8).toList();
    for (ByteBuffer reply : queued) {
      sender.receive(reply, nowNs + 400 * MS);
      assertEquals(OptionalDouble.of(10), sender.delayMs());
    }
    exchange(5);
    assertEquals(OptionalDouble.of(0), sender.loss());
  }

  @Test
  void probesSlowDownUntilAReplyIsLate() {
    exchange(6);
    assertEquals(List.of(false, false, true), Stream.generate(sender::isDue).limit(3).toList());
    sender.receive(nextReply(0), nowNs + 30 * MS);
    assertEquals(List.of(true, true, true), Stream.generate(sender::isDue).limit(3).toList());
  }

  @Test
  void lossIsCountedAndSilenceMakesBothFiguresUnknown() {
    for (int i = 0; i < 20; i++) {
      nextReply(0);
      exchange(9);
    }
    assertEquals(0.1, sender.loss().orElseThrow(), 0.01);

    for (int i = 0; i < 12; i++) {
      nextReply(0);
    }
    assertEquals(OptionalDouble.empty(), sender.loss());
    assertEquals(OptionalDouble.empty(), sender.delayMs());
  }

  @Test
  void theReflectorCapsItsRateAndNeverEchoesAnotherReflector() {
    ByteBuffer probe = sender.probe(0, 1);
    ByteBuffer back = new StampReflector(0).reflect(reflector.reflect(probe, 0, 77), 0, 88);
    assertNull(reflector.reflect(back, 0, 99));

    long replies =
        LongStream.range(0, 10_000)
            .filter(ms -> reflector.reflect(probe, ms * MS, 5) != null)
            .count();
    assertEquals(11 * StampReflector.MAX_REPLIES_A_SECOND, replies, 2);
  }

  @Test
  void damagedPacketsChangeNoFigureAndDrawNoLargerReply() {
    Random random = new Random(1);
    exchange(30);
    for (int i = 0; i < 20_000; i++) {
      ByteBuffer reply = nextReply(0);
      ByteBuffer damaged =
          ByteBuffer.wrap(
              Arrays.copyOf(reply.array(), random.nextBoolean() ? 44 : 1 + random.nextInt(80)));
      int at = random.nextInt(damaged.limit());
      damaged.put(at, (byte) (damaged.get(at) ^ (1 << random.nextInt(8))));
      sender.receive(damaged, nowNs + 20 * MS);
      sender.receive(reply, nowNs + 20 * MS);
      ByteBuffer answer = reflector.reflect(damaged, nowNs, i + 1);
      assertTrue(answer == null || answer.limit() == damaged.limit());
      exchange(1);
      assertEquals(OptionalDouble.of(10), sender.delayMs());
      assertEquals(OptionalDouble.of(0), sender.loss());
    }
  }

  private void exchange(int probes) {
    for (int i = 0; i < probes; i++) {
      sender.receive(nextReply(0), nowNs + 20 * MS);
    }
  }

  private ByteBuffer nextReply(long residenceNs) {
    nowNs += 500 * MS;
    long sent = StampPacket.ntpTime(START.plusNanos(nowNs));
    return reflector
        .reflect(sender.probe(nowNs, sent), nowNs, sent + 1)
        .putLong(
            StampPacket.TIMESTAMP, StampPacket.ntpTime(START.plusNanos(nowNs + residenceNs)) + 1);
  }
}
