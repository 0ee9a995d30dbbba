package io.altpath.daemon.linkstate.events;

import com.google.common.collect.Iterables;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.log.Log;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Writes the failures, returns and drains to the log, where the other components write their own
 * news. It has its own thread, since the log may block, and a flood gets a few lines a second.
 */
public final class EventLogger implements Component {
  static final int MAX_LINES_A_SECOND = 20;
  private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);
  private static final Set<EventKind> FAILURES = Set.of(EventKind.LINK_DOWN, EventKind.NODE_DOWN);
  private static final Set<EventKind> OTHER_NEWS =
      Set.of(
          EventKind.LINK_UP,
          EventKind.NODE_UP,
          EventKind.NODE_OVERLOAD,
          EventKind.TOPOLOGY,
          EventKind.MEASUREMENT,
          EventKind.DRAIN,
          EventKind.UNDRAIN);

  private final EventHistory history;
  private final LongSupplier clockNs;
  private final AgentThread thread = new AgentThread("events", this::work);
  private final Runnable stopListening;
  private volatile boolean saturated;
  private long last;
  private long secondStartNs;
  private int lines;

  EventLogger(EventHistory history, LongSupplier clockNs) {
    this.history = history;
    this.clockNs = clockNs;
    this.secondStartNs = clockNs.getAsLong();
    this.stopListening = history.onEvent(this::wake);
  }

  public static EventLogger start(EventHistory history) {
    EventLogger logger = new EventLogger(history, System::nanoTime);
    logger.thread.start();
    return logger;
  }

  @Override
  public void close() {
    stopListening.run();
    thread.close();
    work();
  }

  long work() {
    long nowNs = clockNs.getAsLong();
    if (nowNs - secondStartNs >= SECOND_NS) {
      secondStartNs = nowNs;
      lines = 0;
      saturated = false;
    }
    if (!saturated) {
      EventHistory.Page page = history.after(last, Integer.MAX_VALUE);
      last = page.last();
      write(page.events().stream().filter(event -> isLogged(event.kind())).toList());
    }
    return saturated ? secondStartNs + SECOND_NS - nowNs : AgentThread.UNTIL_WOKEN;
  }

  private void write(List<Event> events) {
    int room = MAX_LINES_A_SECOND - lines;
    for (Event event : Iterables.limit(events, room)) {
      String line = event.message() + " (" + event.cause() + ")";
      if (FAILURES.contains(event.kind())) {
        Log.warn(line);
      } else {
        Log.info(line);
      }
    }
    lines += events.size();
    saturated = events.size() >= room;
    if (events.size() > room) {
      Log.warn("too many events to log; 'altpath events' has the latest");
    }
  }

  private static boolean isLogged(EventKind kind) {
    return FAILURES.contains(kind) || OTHER_NEWS.contains(kind);
  }

  private void wake(EventKind kind) {
    if (!saturated && isLogged(kind)) {
      thread.wake();
    }
  }
}
