package io.altpath.daemon.wire.bgp;

import static io.altpath.daemon.wire.bgp.SpeakerMessages.END_OF_RIB;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.HEX;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.KEEPALIVE;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.OPEN;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.bytes;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.damage;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.message;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.open;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.recorded;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BgpSessionTest {
  private static final long SECOND = 1_000_000_000;
  private static final String LINK_STATE = "010440040047";

  /** A session, and all that it has done. */
  private static final class Recording implements BgpSession.Listener {
    final List<String> sent = new ArrayList<>();
    final List<Object> told = new ArrayList<>();
    final BgpSession session;

    Recording() {
      this(65000, 65000, true);
    }

    Recording(long localAs, long peerAs, boolean resets) {
      session =
          new BgpSession(new BgpSession.Terms(localAs, 0x0a000064, peerAs, 90, resets), this, 0);
    }

    Recording receive(String... messages) {
      session.receive(bytes(messages), 0);
      return this;
    }

    /** From the type on. */
    String lastSent() {
      return Iterables.getLast(sent).substring(36);
    }

    @Override
    public void send(byte[] message) {
      sent.add(HEX.formatHex(message));
    }

    @Override
    public void received() {}

    @Override
    public void established() {
      told.add("established");
    }

    @Override
    public void update(LinkStateUpdate update) {
      told.add(update);
    }

    @Override
    public void closed(String why, boolean byError) {
      told.add(why);
    }
  }

  @Test
  void refusesWithTheCodesOfTheRfcs() {
    Map<String, String> answers = new LinkedHashMap<>();
    answers.put("00".repeat(19), "0101");
    answers.put("ff".repeat(16) + "001204", "01020012");
    answers.put(message(4, "00"), "01020014");
    answers.put(message(9, ""), "010309");
    answers.put(message(1, "04fde8005a0aff00010902"), "0200");
    answers.put(message(1, "03fde8005a0aff000100"), "02010004");
    answers.put(open(65001, 90, "0aff0001", LINK_STATE), "0202");
    answers.put(open(65000, 90, "00000000", LINK_STATE), "0203");
    answers.put(open(65000, 90, "0a000064", LINK_STATE), "0203");
    answers.put(message(1, "04fde8005a0aff0001020100"), "0204");
    answers.put(open(65000, 2, "0aff0001", LINK_STATE), "0206");
    answers.put(open(65000, 90, "0aff0001", "010400010001"), "0207" + LINK_STATE);
    answers.put(KEEPALIVE, "0501");
    answers.put(OPEN + END_OF_RIB, "0502");
    answers.put(OPEN + KEEPALIVE + OPEN, "0503");
    answers.put(OPEN + KEEPALIVE + message(2, "00000009"), "0301");
    answers.put(OPEN + KEEPALIVE + SpeakerMessages.withdraw("00"), "0309900f000440044700");
    answers.forEach(
        (stream, answer) ->
            assertEquals("03" + answer, new Recording().receive(stream, OPEN).lastSent()));
  }

  @Test
  void speaksFourByteAsNumbersAndReadsExtendedParameters() {
    Recording peer = new Recording(4_200_000_000L, 70_000, true);
    assertTrue(peer.lastSent().matches("01045ba0.*4104fa56ea00"), peer.lastSent());
    peer.receive(
        message(1, "045ba0005a0aff0001ffff000f02000c" + LINK_STATE + "410400011170"), KEEPALIVE);
    assertEquals(List.of("established"), peer.told);
  }

  @Test
  void keepsAliveByTheShorterHoldTime() {
    Recording peer = new Recording().receive(open(65000, 9, "0aff0001", LINK_STATE), KEEPALIVE);
    peer.session.tick(9 * SECOND / 4 - 1);
    assertEquals(2, peer.sent.size());
    peer.session.tick(3 * SECOND);
    assertEquals(3, peer.sent.size());
    peer.session.receive(bytes(END_OF_RIB), 5 * SECOND);
    peer.session.tick(14 * SECOND - 1);
    assertEquals("04", peer.lastSent());
    peer.session.tick(14 * SECOND);
    assertEquals("030400", peer.lastSent());

    Recording timeless = new Recording().receive(open(65000, 0, "0aff0001", LINK_STATE), KEEPALIVE);
    timeless.session.tick(9999 * SECOND);
    assertEquals(2, timeless.sent.size());
  }

  @Test
  void variesItsKeepalivesButSendsNoTwoInASecond() {
    assertTrue(keepaliveGapsMs(90).size() > 1);
    assertEquals(Set.of(1000), keepaliveGapsMs(3));
  }

  @Test
  void sendsEndOfRibOnlyToAPeerThatMayWaitForIt() {
    assertEquals("04", new Recording().receive(OPEN, KEEPALIVE).lastSent());
    assertEquals(
        "0200000006800f03400447",
        new Recording().receive(recorded("isis").get(0), KEEPALIVE).lastSent());
  }

  @Test
  void quotesAShutdownMessageAsText() {
    assertEquals(
        List.of("it ended the session: administrative shutdown (6/2): \"a\\nb\""),
        new Recording().receive(message(3, "060203610a62"), OPEN).told);
  }

  @Test
  void doesTheSameWhereverADamagedStreamIsCut() {
    Random random = new Random(1);
    int updates = 0;
    for (int round = 0; round < 200; round++) {
      List<String> messages = new ArrayList<>(recorded("srv6"));
      messages.add(1, KEEPALIVE);
      messages.replaceAll(each -> random.nextInt(4) == 0 ? damage(each, random) : each);
      byte[] stream = HEX.parseHex(String.join("", messages));
      stream[random.nextInt(stream.length)] = (byte) random.nextInt();
      Recording whole = new Recording(65000, 65000, false);
      whole.session.receive(ByteBuffer.wrap(stream), 0);
      Recording cut = new Recording(65000, 65000, false);
      for (int at = 0; at < stream.length; ) {
        int count = Math.min(stream.length - at, 1 + random.nextInt(1 + 3 * round));
        cut.session.receive(ByteBuffer.wrap(stream, at, count), 0);
        at += count;
      }
      assertEquals(whole.told, cut.told);
      assertEquals(whole.sent, cut.sent);
      updates += whole.told.size();
    }
    assertTrue(updates > 4000, "only " + updates);
  }

  private static Set<Integer> keepaliveGapsMs(int holdSeconds) {
    Recording peer = new Recording().receive(open(65000, holdSeconds, "0aff0001", LINK_STATE));
    Set<Integer> gaps = new HashSet<>();
    for (int ms = 100, lastMs = 0; ms < 600_000; ms += 100) {
      int before = peer.sent.size();
      peer.session.receive(bytes(KEEPALIVE), ms * SECOND / 1000);
      peer.session.tick(ms * SECOND / 1000);
      if (peer.sent.size() > before) {
        gaps.add(ms - lastMs);
        lastMs = ms;
      }
    }
    return gaps;
  }
}
