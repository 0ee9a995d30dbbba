package io.altpath.daemon.linkstate.events;

import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.schema.TimeMessages;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.tcp.PeerSettings;
import io.altpath.v1.PartStatus;
import io.altpath.v1.PeerStatus;
import io.altpath.v1.StatusResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.LongAdder;

/**
 * The state and counters of a configured peer across its sessions, whatever the protocol. Changes
 * go to the log and the history. One thread writes, and any may read.
 */
public final class PeerHealth {
  private static final Duration BETWEEN_FAULTS_TOLD = Duration.ofSeconds(1);

  /** How its session stands. The API spells these names out. */
  public enum State {
    DOWN,
    OPENING,
    SYNCHRONIZING,
    UP
  }

  private record Since(State state, Instant time) {}

  private final String protocol;
  private final PeerSettings settings;
  private final String address;
  private final EventHistory events;
  private final LongAdder sessions = new LongAdder();
  private final LongAdder messagesReceived = new LongAdder();
  private final LongAdder messagesSent = new LongAdder();
  private final LongAdder errors = new LongAdder();
  private volatile Since since;
  private volatile String lastError = "";
  private Instant lastFaultTold = Instant.MIN;

  /** Starts down. The address is as it is to be shown. */
  public PeerHealth(String protocol, PeerSettings settings, String address, EventHistory events) {
    this.protocol = protocol;
    this.settings = settings;
    this.address = address;
    this.events = events;
    this.since = new Since(State.DOWN, events.now());
  }

  public State state() {
    return since.state;
  }

  public boolean isEstablished() {
    State state = state();
    return state == State.SYNCHRONIZING || state == State.UP;
  }

  /** Counts the sessions that have been established. */
  public long sessions() {
    return sessions.sum();
  }

  /** Does nothing if it is in that state. */
  public void enter(State next) {
    if (next == state()) {
      return;
    }
    boolean wasEstablished = isEstablished();
    since = new Since(next, events.now());
    if (isEstablished() && !wasEstablished) {
      sessions.increment();
    }
    if (next == State.UP) {
      Log.info(tell("is up"));
    }
  }

  /** Ends a session or an attempt at one. Attempts that fail alike are told of once. */
  public void goDown(String why) {
    if (isEstablished() || !why.equals(lastError)) {
      lastError = why;
      Log.warn(tell("is down: " + why));
    }
    enter(State.DOWN);
  }

  /** Counts an error, and tells of one a second. */
  public void fault(String what) {
    countError();
    lastError = what;
    Instant now = events.now();
    if (Duration.between(lastFaultTold, now).abs().compareTo(BETWEEN_FAULTS_TOLD) >= 0) {
      lastFaultTold = now;
      Log.warn(tell("has an error: " + what));
    }
  }

  public void countError() {
    errors.increment();
  }

  public void countReceived(int messages) {
    messagesReceived.add(messages);
  }

  public void countSent() {
    messagesSent.increment();
  }

  /**
   * Adds its status, for the protocol to complete, and its problem to those of its part.
   *
   * @param problemWhileUp what the peer has or does that is wrong, or empty
   */
  public PeerStatus.Builder addTo(
      StatusResponse.Builder status, PartStatus.Builder part, String problemWhileUp) {
    Since now = since;
    String error = lastError;
    String state = EnumWords.of(now.state);
    String problem =
        now.state == State.UP
            ? problemWhileUp
            : "is " + state + (error.isEmpty() ? "" : ": " + error);
    if (!problem.isEmpty()) {
      part.addProblems("peer " + settings.name() + " " + problem);
    }
    return status
        .addPeersBuilder()
        .setProtocol(protocol)
        .setName(settings.name())
        .setAddress(address)
        .setTcpMd5(settings.key().isPresent())
        .setState(state)
        .setSince(TimeMessages.toMessage(now.time))
        .setLastError(error)
        .setSessions(sessions.sum())
        .setMessagesReceived(messagesReceived.sum())
        .setMessagesSent(messagesSent.sum())
        .setErrors(errors.sum());
  }

  private String tell(String news) {
    String line = protocol + " peer " + settings.name() + " " + news;
    events.record(EventKind.PEER, settings.name(), protocol, line);
    return line;
  }
}
