package io.altpath.daemon.feed.bgpls;

import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.schema.TimeMessages;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.wire.bgp.BgpSession;
import io.altpath.daemon.wire.bgp.LinkStateUpdate;
import io.altpath.daemon.wire.bgp.Notification;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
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

  private static final long BETWEEN_FAULTS_TOLD_NS = TimeUnit.SECONDS.toNanos(1);

  /** A connection to the peer. */
  interface Connection {
    void send(byte[] message);

    void close();
  }

  private enum State {
    DOWN,
    OPENING,
    SYNCHRONIZING,
    UP
  }

  private record Since(State state, Instant time) {}

  final BgpLsSettings.Peer settings;

  private final BgpLsSettings common;
  private final int index;
  private final LinkStateRib rib;
  private final EventHistory events;
  private final LongSupplier clockNs;
  private final LongAdder sessions = new LongAdder();
  private final LongAdder messagesReceived = new LongAdder();
  private final LongAdder messagesSent = new LongAdder();
  private final LongAdder errors = new LongAdder();
  private volatile Since since;
  private volatile String lastError = "";
  private volatile boolean skippedUpdate;

  private @Nullable BgpSession session;
  private boolean resetsOnBadUpdate = true;
  private boolean complete;
  private long establishedNs;
  private long updatedNs;
  private long faultToldNs;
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
    this.events = events;
    this.clockNs = clockNs;
    this.since = new Since(State.DOWN, events.now());
    this.retryNs = clockNs.getAsLong();
    this.faultToldNs = retryNs - BETWEEN_FAULTS_TOLD_NS;
  }

  boolean wantsConnection() {
    return session == null && clockNs.getAsLong() - retryNs >= 0;
  }

  void connected(Connection connection) {
    since = new Since(State.OPENING, events.now());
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
    Since before = since;
    if (session != null) {
      session.tick(nowNs);
    }
    if (isEstablished() && !complete) {
      if (nowNs - establishedNs >= Math.max(QUIET_NS, common.feed().settle().toNanos())) {
        markComplete();
      } else if (rib.count(index) > 0 && nowNs - updatedNs >= QUIET_NS) {
        markUp();
      }
    }
    return !before.equals(since);
  }

  /** Takes the news that a connection could not be made, or has broken. */
  void disconnected(String why) {
    long nowNs = clockNs.getAsLong();
    boolean wasEstablished = isEstablished();
    if (wasEstablished) {
      rib.lose(index, nowNs);
    }
    if (session != null) {
      // The peer would send it again in every session, so one reset is all that it gets.
      resetsOnBadUpdate = wasEstablished ? !session.hadBadUpdate() : resetsOnBadUpdate;
      since = new Since(State.DOWN, events.now());
    }
    if (wasEstablished && nowNs - establishedNs >= retryPauseNs * 2) {
      retryPauseNs = FIRST_RETRY_NS;
    }
    retryNs = nowNs + retryPauseNs;
    retryPauseNs = Math.min(2 * retryPauseNs, MAX_RETRY_NS);
    session = null;
    complete = false;
    skippedUpdate = false;
    if (wasEstablished || !why.equals(lastError)) {
      lastError = why;
      Log.warn(tell("is down: " + why));
    }
  }

  /** Ends its session, if it has one. */
  void close(Notification notification, String why) {
    if (session != null) {
      session.close(notification, why);
    }
  }

  /** Adds its status, and its problems to those of the feed. */
  void addTo(StatusResponse.Builder status, PartStatus.Builder part) {
    Since now = since;
    String name = settings.common().name();
    String state = EnumWords.of(now.state);
    int count = rib.count(index);
    status
        .addPeersBuilder()
        .setProtocol(BgpLsSettings.NAME)
        .setName(name)
        .setAddress(settings.address())
        .setTcpMd5(settings.common().key().isPresent())
        .setState(state)
        .setSince(TimeMessages.toMessage(now.time))
        .setSummary(count + (count == 1 ? " NLRI" : " NLRIs"))
        .setLastError(lastError)
        .setSessions(sessions.sum())
        .setMessagesReceived(messagesReceived.sum())
        .setMessagesSent(messagesSent.sum())
        .setErrors(errors.sum());
    if (now.state != State.UP) {
      part.addProblems(
          "peer " + name + " is " + state + (lastError.isEmpty() ? "" : ": " + lastError));
    } else if (skippedUpdate) {
      part.addProblems(
          "peer " + name + " has sent an unreadable UPDATE, so its routes may be wrong");
    }
  }

  private boolean isEstablished() {
    return since.state == State.SYNCHRONIZING || since.state == State.UP;
  }

  private void markUp() {
    if (since.state != State.UP) {
      rib.markUp(index, clockNs.getAsLong());
      since = new Since(State.UP, events.now());
      Log.info(tell("is up"));
    }
  }

  private void markComplete() {
    complete = true;
    rib.markComplete(index);
    markUp();
  }

  private void fault(String what, long nowNs) {
    errors.increment();
    lastError = what;
    if (nowNs - faultToldNs >= BETWEEN_FAULTS_TOLD_NS) {
      faultToldNs = nowNs;
      Log.warn(tell("has an error: " + what));
    }
  }

  private String tell(String news) {
    String name = settings.common().name();
    String line = BgpLsSettings.NAME + " peer " + name + " " + news;
    events.record(EventKind.PEER, name, BgpLsSettings.NAME, line);
    return line;
  }

  private final class SessionListener implements BgpSession.Listener {
    private final Connection connection;

    SessionListener(Connection connection) {
      this.connection = connection;
    }

    @Override
    public void send(byte[] message) {
      messagesSent.increment();
      connection.send(message);
    }

    @Override
    public void received() {
      messagesReceived.increment();
    }

    @Override
    public void established() {
      sessions.increment();
      establishedNs = clockNs.getAsLong();
      since = new Since(State.SYNCHRONIZING, events.now());
    }

    @Override
    public void update(LinkStateUpdate update) {
      updatedNs = clockNs.getAsLong();
      if (!update.faults().isEmpty()) {
        fault(update.lastFault(), updatedNs);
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
        errors.increment();
      }
      disconnected(why);
      connection.close();
    }
  }
}
