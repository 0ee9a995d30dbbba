package io.altpath.daemon.linkstate.ledger;

import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.support.agent.AgentThread;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The way to the ledger for routers' paths. Ids begin with {@link ReservationRecord#PATH_PREFIX}.
 * Any thread may call, and its calls take effect in their order. The conductor's thread answers, so
 * no answer may block.
 */
public final class PathBookings {
  public static final int NO_ROOM = -1;

  /** How long a booking outlasts its router's session, or a restart. The router forwards on. */
  public static final long GRACE_NS = TimeUnit.SECONDS.toNanos(60);

  /**
   * What a path wants in place of its booking, if it has one.
   *
   * @param bandwidthBps more than 0
   * @param ways the links of each, in the order of preference
   * @param isInUse whether the router already forwards on them
   */
  public record Request(
      String id,
      String from,
      String to,
      long bandwidthBps,
      List<List<String>> ways,
      boolean isInUse) {}

  /** An urgent one moves a path, or must not hold up one that does. */
  private record Task(boolean isUrgent, Runnable action) {}

  private final BookedPaths paths;
  private final Runnable wakeConductor;
  private final LongSupplier clockNs;
  private final Queue<Task> tasks = new ConcurrentLinkedQueue<>();

  // These belong to the conductor's thread.
  private final List<Runnable> answers = new ArrayList<>();
  private final Map<String, Long> graceEndsNs = new LinkedHashMap<>();

  PathBookings(BookedPaths paths, Runnable wakeConductor, LongSupplier clockNs) {
    this.paths = paths;
    this.wakeConductor = wakeConductor;
    this.clockNs = clockNs;
    paths.ids().forEach(this::startGrace);
  }

  /** Returns what a path has booked by now. The published state may be one round behind. */
  public @Nullable ReservationRecord held(String id) {
    return paths.get(id);
  }

  /**
   * Books the first way that has room, and keeps the one before until {@link #confirm}. A path that
   * moves hears so at once. Other answers wait until the state shows their cause, and the journal
   * has it.
   *
   * @param answer takes the position of the way, or {@link #NO_ROOM}
   * @param onLost runs if the booking ends because a link's capacity has fallen
   */
  public void book(Request request, IntConsumer answer, Runnable onLost) {
    boolean isMove = held(request.id) != null;
    add(
        isMove,
        () -> {
          int way = paths.book(request, onLost);
          if (isMove && way != NO_ROOM) {
            answer.accept(way);
          } else {
            answers.add(() -> answer.accept(way));
          }
        });
  }

  /** Says that the router has a path on some links, which frees the ways that it was moved from. */
  public void confirm(String id, List<String> links) {
    add(true, () -> paths.confirm(id, links));
  }

  /** Ends a booking, if there is one, and answers once the state shows that. */
  public void release(String id, Runnable answer) {
    change(() -> end(id), answer);
  }

  /** Hands a booking over, in place of any that has the new id. */
  public void rename(String id, String newId, Runnable answer) {
    change(() -> paths.rename(id, newId), answer);
  }

  /** Ends a booking after {@link #GRACE_NS}, unless it is claimed by then. */
  public void abandon(String id) {
    add(false, () -> startGrace(id));
  }

  public void claim(String id) {
    add(false, () -> graceEndsNs.remove(id));
  }

  /** Ends the abandoned bookings whose ids have a prefix, and answers once the state shows that. */
  public void releaseAbandoned(String prefix, Runnable answer) {
    change(
        () ->
            graceEndsNs.keySet().stream()
                .filter(id -> id.startsWith(prefix))
                .toList()
                .forEach(this::end),
        answer);
  }

  boolean hasAnswers() {
    return !answers.isEmpty();
  }

  boolean isIdle() {
    return tasks.isEmpty() && answers.isEmpty();
  }

  /** Serves the paths that move, as far as no other task waits before them. */
  void serveMoves() {
    for (Task next = tasks.peek(); next != null && next.isUrgent; next = tasks.peek()) {
      tasks.remove().action.run();
    }
  }

  /** Serves every task, and returns the ns until the next grace time ends. */
  long serveAll() {
    for (Task next = tasks.poll(); next != null; next = tasks.poll()) {
      next.action.run();
    }
    while (!graceEndsNs.isEmpty()) {
      Map.Entry<String, Long> first = graceEndsNs.entrySet().iterator().next();
      long leftNs = first.getValue() - clockNs.getAsLong();
      if (leftNs > 0) {
        return leftNs;
      }
      end(first.getKey());
    }
    return AgentThread.UNTIL_WOKEN;
  }

  void published() {
    answers.forEach(Runnable::run);
    answers.clear();
    paths.tellLosses();
  }

  private void startGrace(String id) {
    if (held(id) != null) {
      graceEndsNs.putIfAbsent(id, clockNs.getAsLong() + GRACE_NS);
    }
  }

  private void end(String id) {
    graceEndsNs.remove(id);
    paths.release(id);
  }

  private void change(Runnable action, Runnable answer) {
    add(
        false,
        () -> {
          action.run();
          answers.add(answer);
        });
  }

  private void add(boolean isUrgent, Runnable action) {
    tasks.add(new Task(isUrgent, action));
    wakeConductor.run();
  }
}
