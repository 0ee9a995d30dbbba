package io.altpath.daemon.output.pcep;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.net.InetAddresses;
import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.linkstate.events.PeerHealth;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.tcp.PeerSettings;
import io.altpath.daemon.wire.pcep.PcepSession.State;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * A configured PCC, across its sessions. The event loop writes, and any thread reads its status.
 */
final class PcepPeer {

  final PeerSettings settings;
  final PeerHealth health;
  final LongAdder updates = new LongAdder();

  /** That of its session. */
  @Nullable PccConnection connection;

  /** Counts those that are closing too. */
  int sockets;

  private final Multiset<LspState> pathCounts = ConcurrentHashMultiset.create();

  PcepPeer(PeerSettings settings, EventHistory events) {
    this.settings = settings;
    this.health =
        new PeerHealth("pcep", settings, InetAddresses.toAddrString(settings.address()), events);
  }

  String name() {
    return settings.name();
  }

  boolean isUp() {
    return health.state() == PeerHealth.State.UP;
  }

  int nextSessionId() {
    return (int) (health.sessions() & 0xFF);
  }

  void enter(State next, String why) {
    switch (next) {
      case OPEN_WAIT, KEEP_WAIT -> health.enter(PeerHealth.State.OPENING);
      case SYNCHRONIZING -> health.enter(PeerHealth.State.SYNCHRONIZING);
      case UP -> health.enter(PeerHealth.State.UP);
      case CLOSED -> health.goDown(why);
    }
  }

  void fault(String what) {
    health.fault(what);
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
    Map<String, Integer> paths = new LinkedHashMap<>();
    List<String> counts = new ArrayList<>();
    int lacking = 0;
    for (LspState state : LspState.values()) {
      int count = pathCounts.count(state);
      paths.put(EnumWords.of(state), count);
      if (count > 0) {
        counts.add(count + " " + EnumWords.of(state));
        lacking += state.compareTo(LspState.NO_PATH) >= 0 ? count : 0;
      }
    }
    health
        .addTo(
            status,
            part,
            lacking == 0 ? "" : "lacks " + lacking + " of its paths; see 'altpath peers'")
        .setPathUpdates(updates.sum())
        .putAllPaths(paths)
        .setSummary(counts.isEmpty() ? "no paths" : "paths: " + String.join(", ", counts));
  }
}
