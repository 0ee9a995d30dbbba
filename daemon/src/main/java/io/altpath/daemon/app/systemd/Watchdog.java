package io.altpath.daemon.app.systemd;

import io.altpath.daemon.support.log.Log;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/** Decides whether systemd's watchdog may be pinged. One thread calls. */
final class Watchdog {
  /** One check without progress may be no more than a long pause. */
  private static final int MISSES_TO_REPORT = 2;

  private final Map<String, LongSupplier> progress;
  private final Map<String, Long> progressAtLastPing = new HashMap<>();
  private int misses;

  Watchdog(Map<String, LongSupplier> progress) {
    this.progress = progress;
    rememberProgress();
  }

  /** Returns whether every agent has moved on since this last returned true. */
  boolean allAdvanced() {
    List<String> stalled =
        progress.entrySet().stream()
            .filter(this::isStalled)
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    if (stalled.isEmpty()) {
      misses = 0;
      rememberProgress();
    } else if (++misses == MISSES_TO_REPORT) {
      Log.error("no progress in " + String.join(" and ", stalled) + "; the watchdog is not pinged");
    }
    return stalled.isEmpty();
  }

  private boolean isStalled(Map.Entry<String, LongSupplier> agent) {
    return Long.valueOf(agent.getValue().getAsLong())
        .equals(progressAtLastPing.get(agent.getKey()));
  }

  private void rememberProgress() {
    progress.forEach((agent, counter) -> progressAtLastPing.put(agent, counter.getAsLong()));
  }
}
