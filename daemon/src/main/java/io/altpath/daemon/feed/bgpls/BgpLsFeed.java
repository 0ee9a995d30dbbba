package io.altpath.daemon.feed.bgpls;

import io.altpath.daemon.feed.Feed;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.daemon.support.tcp.PeerTransport;
import io.altpath.daemon.wire.bgp.BgpSession;
import io.altpath.daemon.wire.bgp.Notification;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import io.netty.util.concurrent.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** The sessions with BGP-LS speakers, and the feed that they fill. */
public final class BgpLsFeed implements Component {
  private static final long TICK_MS = 100;
  private static final long EXPIRY_MS = 500;

  /** A session's buffer for one message, and as much for the socket's. */
  private static final long SESSION_BYTES = 2L * BgpSession.MAX_MESSAGE_BYTES;

  private final MemoryGrant buffers;
  private final LinkStateRib rib;
  private final Feed feed;
  private final PeerTransport transport;
  private final List<BgpPeer> peers = new ArrayList<>();
  private final List<Future<?>> timers = new ArrayList<>();

  /** Starts connecting. */
  public BgpLsFeed(BgpLsSettings settings, Conductor conductor, LongSupplier clockNs) {
    int count = settings.peers().size();
    buffers = conductor.memory().open(MemoryUse.ADVERTISEMENTS);
    buffers.resize(count * SESSION_BYTES, "the sessions of BGP-LS");
    rib = new LinkStateRib(count, settings.feed().settle(), conductor.memory());
    feed =
        new Feed(
            settings.feed(),
            new BgpLsSource(settings, rib, clockNs),
            conductor,
            self -> {},
            clockNs);
    transport = new PeerTransport("bgp");
    for (int index = 0; index < count; index++) {
      BgpPeer peer = new BgpPeer(settings, index, rib, conductor.events(), clockNs);
      peers.add(peer);
      repeat(new PeerConnector(peer, transport, feed::wake)::tick, TICK_MS);
    }
    repeat(() -> rib.expire(clockNs.getAsLong()), EXPIRY_MS);
    feed.start();
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    feed.addTo(status);
    PartStatus.Builder part = status.getPartsBuilder(status.getPartsCount() - 1);
    peers.forEach(peer -> peer.addTo(status, part));
  }

  @Override
  public void close() {
    feed.close();
    timers.forEach(timer -> timer.cancel(false));
    transport
        .loop()
        .submit(
            () -> peers.forEach(peer -> peer.close(Notification.SHUTDOWN, "the feed is stopping")))
        .awaitUninterruptibly();
    // The notifications are written by tasks that are queued by now.
    transport.loop().submit(() -> {}).awaitUninterruptibly();
    transport.close();
    rib.close();
    buffers.close();
  }

  private void repeat(Runnable task, long periodMs) {
    timers.add(transport.loop().scheduleWithFixedDelay(task, 0, periodMs, TimeUnit.MILLISECONDS));
  }
}
