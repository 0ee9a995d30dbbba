package io.altpath.daemon.feed.bgpls;

import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.linkstate.events.PeerHealth;
import io.altpath.daemon.linkstate.events.PeerHealth.State;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.wire.bgp.BgpSession;
import io.altpath.daemon.wire.bgp.Jitter;
import io.altpath.daemon.wire.bgp.LinkStateUpdate;
import io.altpath.daemon.wire.bgp.Notification;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A configured speaker, across its sessions: when to connect, and what its sessions mean for the
 * RIB. It knows no socket. One thread calls, but any may ask for the status.
 */
final class BgpPeer {
  private static final long FIRST_RETRY_NS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long MAX_RETRY_NS = TimeUnit.SECONDS.toNanos(30);

  /** A pause that ends the first routes of a peer that sends no End-of-RIB. */
  private static final long QUIET_NS = TimeUnit.SECONDS.toNanos(1);

  /** A connection to the peer. */
  interface Connection {
    void send(byte[] message);

    void close();
  }

  final BgpLsSettings.Peer settings;

  private final BgpLsSettings common;
  private final int index;
  private final LinkStateRib rib;
  private final PeerHealth health;
  private final LongSupplier clockNs;

  private volatile boolean skippedUpdate;

  private @Nullable BgpSession session;
  private boolean resetsOnBadUpdate = true;
  private boolean complete;
  private long establishedNs;
  private long updatedNs;

  private long retryPauseNs = FIRST_RETRY_NS;
  private long retryNs;

  BgpPeer(
      BgpLsSettings common,
      int index,
      LinkStateRib rib,
      EventHistory events,
      LongSupplier clockNs) {
    this.common = common;
    this.settings = common.peers().get(index);
    this.index = index;
    this.rib = rib;
    this.health = new PeerHealth(BgpLsSettings.NAME, settings.common(), settings.address(), events);
    this.clockNs = clockNs;

    this.retryNs = clockNs.getAsLong();
  }

  boolean wantsConnection() {
    return session == null && clockNs.getAsLong() - retryNs >= 0;
  }

  void connected(Connection connection) {
    health.enter(State.OPENING);
    BgpSession.Terms terms =
        new BgpSession.Terms(
            common.localAs(),
            common.routerId(),
            settings.as(),
            common.holdSeconds(),
            resetsOnBadUpdate);
    session = new BgpSession(terms, new SessionListener(connection), clockNs.getAsLong());
  }

  void receive(ByteBuffer bytes) {
    if (session != null) {
      session.receive(bytes, clockNs.getAsLong());
    }
  }

  /** Runs the timers, and returns whether the RIB may have changed. */
  boolean tick() {
    long nowNs = clockNs.getAsLong();
    State before = health.state();
    if (session != null) {
      session.tick(nowNs);
    }
    if (health.isEstablished() && !complete) {
      if (nowNs - establishedNs >= Math.max(QUIET_NS, common.feed().settle().toNanos())) {
        markComplete();
      } else if (rib.count(index) > 0 && nowNs - updatedNs >= QUIET_NS) {
        markUp();
      }
    }
    return health.state() != before;
  }

  /** Takes the news that a connection could not be made, or has broken. */
  void disconnected(String why) {
    long nowNs = clockNs.getAsLong();
    boolean wasEstablished = health.isEstablished();
    if (wasEstablished) {
      rib.lose(index, nowNs);
    }
    if (session != null) {
      // The peer would send it again in every session, so one reset is all that it gets.
      resetsOnBadUpdate = wasEstablished ? !session.hadBadUpdate() : resetsOnBadUpdate;
    }
    if (wasEstablished && nowNs - establishedNs >= retryPauseNs * 2) {
      retryPauseNs = FIRST_RETRY_NS;
    }
    retryNs = nowNs + Jitter.shorten(retryPauseNs);
    retryPauseNs = Math.min(2 * retryPauseNs, MAX_RETRY_NS);
    session = null;
    complete = false;
    skippedUpdate = false;
    health.goDown(why);
  }

  /** Ends its session, if it has one. */
  void close(Notification notification, String why) {
    if (session != null) {
      session.close(notification, why);
    }
  }

  /** Adds its status, and its problems to those of the feed. */
  void addTo(StatusResponse.Builder status, PartStatus.Builder part) {
    int count = rib.count(index);
    health
        .addTo(
            status,
            part,
            skippedUpdate ? "has sent an unreadable UPDATE, so its routes may be wrong" : "")
        .setSummary(count + (count == 1 ? " NLRI" : " NLRIs"));
  }

  private void markUp() {
    if (health.state() != State.UP) {
      rib.markUp(index, clockNs.getAsLong());
      health.enter(State.UP);
    }
  }

  private void markComplete() {
    complete = true;
    rib.markComplete(index);
    markUp();
  }

  private final class SessionListener implements BgpSession.Listener {
    private final Connection connection;

    SessionListener(Connection connection) {
      this.connection = connection;
    }

    @Override
    public void send(byte[] message) {
      health.countSent();
      connection.send(message);
    }

    @Override
    public void received() {
      health.countReceived(1);
    }

    @Override
    public void established() {

      establishedNs = clockNs.getAsLong();
      health.enter(State.SYNCHRONIZING);
    }

    @Override
    public void update(LinkStateUpdate update) {
      updatedNs = clockNs.getAsLong();
      if (!update.faults().isEmpty()) {
        health.fault(update.lastFault());
      }
      if (update.reset() != null) {
        skippedUpdate = true;
      }
      try {
        rib.apply(index, update);
      } catch (LimitExceededException e) {
        close(Notification.OUT_OF_RESOURCES, String.valueOf(e.getMessage()));
        return;
      }
      if (update.endOfRib() && !complete) {
        markComplete();
      }
    }

    @Override
    public void closed(String why, boolean byError) {
      if (byError) {
        health.countError();
      }
      disconnected(why);
      connection.close();
    }
  }
}
