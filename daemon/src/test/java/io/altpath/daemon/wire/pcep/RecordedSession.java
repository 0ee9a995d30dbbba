package io.altpath.daemon.wire.pcep;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.daemon.wire.pcep.PcepMessage.Report;
import io.altpath.daemon.wire.pcep.PcepMessage.Request;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A session on a clock of its own, with all that it sends and tells. */
final class RecordedSession implements PcepSession.Connection, PcepSession.Listener {
  final PcepSession session = new PcepSession(this, this, 0, 0);
  final List<String> sentHex = new ArrayList<>();
  final List<Object> heard = new ArrayList<>();
  long nowNs;

  private final List<String> untaken = new ArrayList<>();
  private final ByteBuf stream = Unpooled.buffer();

  RecordedSession() {
    session.start(0);
  }

  static RecordedSession up() {
    RecordedSession up = new RecordedSession();
    assertEquals(
        "open; keepalive",
        up.take(PccMessages.open(8) + PccMessages.KEEPALIVE + PccMessages.END_OF_SYNC));
    assertEquals(PcepSession.State.UP, up.session.state());
    up.heard.clear();
    return up;
  }

  /** Feeds some bytes, and returns what has been sent since the last time. */
  String take(String hex) {
    session.receive(stream.writeBytes(HexFormat.of().parseHex(hex)), nowNs);
    String sent = String.join("; ", untaken);
    untaken.clear();
    return sent;
  }

  String after(int seconds) {
    for (int i = 0; i < seconds; i++) {
      nowNs += TimeUnit.SECONDS.toNanos(1);
      session.tick(nowNs);
    }
    return take("");
  }

  <T> T last(Class<T> type) {
    return type.cast(heard.get(heard.size() - 1));
  }

  @Override
  public void send(ByteBuf message) {
    sentHex.add(ByteBufUtil.hexDump(message));
    untaken.add(PccMessages.summary(message));
  }

  @Override
  public void enter(PcepSession.State state, String why) {
    heard.add(state);
  }

  @Override
  public void fault(String what) {}

  @Override
  public void request(Request request) {
    heard.add(request);
  }

  @Override
  public void cancel(long requestNumber) {
    heard.add("cancel " + requestNumber);
  }

  @Override
  public void report(Report report) {
    heard.add(report);
  }

  @Override
  public void updateRefused(int plspId, PcepError error) {
    heard.add(plspId + " " + error);
  }
}
