package io.altpath.daemon.output.pcep;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.net.InetAddresses;
import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.schema.TimeMessages;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.tcp.PeerSettings;
import io.altpath.daemon.wire.pcep.PcepSession.State;
import io.altpath.v1.PartStatus;
import io.altpath.v1.PeerStatus;
import io.altpath.v1.StatusResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * A configured PCC, across its sessions. The event loop writes, and any thread reads its status.
 */
final class PcepPeer {
  private static final Duration BETWEEN_FAULTS_TOLD = Duration.ofSeconds(1);

  private record Since(String state, Instant time) {}

  final PeerSettings settings;
  final LongAdder messagesReceived = new LongAdder();
  final LongAdder messagesSent = new LongAdder();
  final LongAdder updates = new LongAdder();

  /** That of its session. */
  @Nullable PccConnection connection;

  /** Counts those that are closing too. */
  int sockets;

  private final EventHistory events;
  private final Multiset<LspState> pathCounts = ConcurrentHashMultiset.create();
  private final LongAdder sessions = new LongAdder();
  private final LongAdder errors = new LongAdder();
  private volatile Since since;
  private volatile String lastError = "";
  private Instant lastFaultTold = Instant.MIN;

  PcepPeer(PeerSettings settings, EventHistory events) {
    this.settings = settings;
    this.events = events;
    this.since = new Since("down", events.now());
  }

  String name() {
    return settings.name();
  }

  boolean isUp() {
    return since.state.equals("up");
  }

  int nextSessionId() {
    return sessions.intValue() & 0xFF;
  }

  void enter(State next, String why) {
    boolean wasOpening = since.state.equals("opening");
    String state =
        switch (next) {
          case OPEN_WAIT, KEEP_WAIT -> "opening";
          case SYNCHRONIZING, UP -> EnumWords.of(next);
          case CLOSED -> "down";
        };
    since = new Since(state, events.now());
    if (wasOpening && (next == State.SYNCHRONIZING || next == State.UP)) {
      sessions.increment();
    }
    if (next == State.UP) {
      Log.info(tell("is up"));
    } else if (next == State.CLOSED && !(wasOpening && why.equals(lastError))) {
      lastError = why;
      Log.warn(tell("is down: " + why));
    }
  }

  void fault(String what) {
    errors.increment();
    lastError = what;
    Instant now = events.now();
    if (Duration.between(lastFaultTold, now).abs().compareTo(BETWEEN_FAULTS_TOLD) >= 0) {
      lastFaultTold = now;
      Log.warn(tell("has an error: " + what));
    }
  }

  /** Moves one path between the counts. Null stands for a path that comes or goes. */
  void count(@Nullable LspState from, @Nullable LspState to) {
    if (from != null) {
      pathCounts.remove(from);
    }
    if (to != null) {
      pathCounts.add(to);
    }
  }

  /** Adds its status, and its problems to those of the PCE. */
  void addTo(StatusResponse.Builder status, PartStatus.Builder part) {
    Since now = since;
    PeerStatus.Builder peer =
        status
            .addPeersBuilder()
            .setProtocol("pcep")
            .setName(name())
            .setAddress(InetAddresses.toAddrString(settings.address()))
            .setTcpMd5(settings.key().isPresent())
            .setState(now.state)
            .setSince(TimeMessages.toMessage(now.time))
            .setLastError(lastError)
            .setSessions(sessions.sum())
            .setMessagesReceived(messagesReceived.sum())
            .setMessagesSent(messagesSent.sum())
            .setErrors(errors.sum())
            .setPathUpdates(updates.sum());
    List<String> counts = new ArrayList<>();
    int lacking = 0;
    for (LspState state : LspState.values()) {
      int count = pathCounts.count(state);
      peer.putPaths(EnumWords.of(state), count);
      if (count > 0) {
        counts.add(count + " " + EnumWords.of(state));
        lacking += state.compareTo(LspState.NO_PATH) >= 0 ? count : 0;
      }
    }
    peer.setSummary(counts.isEmpty() ? "no paths" : "paths: " + String.join(", ", counts));
    if (!now.state.equals("up")) {
      part.addProblems(
          "peer " + name() + " is " + now.state + (lastError.isEmpty() ? "" : ": " + lastError));
    } else if (lacking > 0) {
      part.addProblems(
          "peer " + name() + " lacks " + lacking + " of its paths; see 'altpath peers'");
    }
  }

  private String tell(String news) {
    String line = "pcep peer " + name() + " " + news;
    events.record(EventKind.PEER, name(), "pcep", line);
    return line;
  }
}
