package io.altpath.daemon.linkstate.events;

import com.google.common.base.Ascii;
import com.google.common.collect.Streams;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The most recent events, in bounded memory. Any thread may call, and none waits for long. */
public final class EventHistory {
  /** For each topic. That is about 4,000 events of the usual size. */
  private static final int MAX_BYTES = 1 << 20;

  private static final int EVENT_BYTES = 150;
  private static final int MAX_TEXT_CHARS = 1000;

  /**
   * The events after some number, oldest first.
   *
   * @param events with one of the kind {@code DROPPED} if some are no longer kept
   * @param last the number to read on from
   */
  public record Page(List<Event> events, long last) {}

  private static final class Ring {
    final Deque<Event> events = new ArrayDeque<>();
    long bytes;
  }

  private final Map<EventKind.Topic, Ring> rings = new EnumMap<>(EventKind.Topic.class);
  private final List<Consumer<EventKind>> listeners = new CopyOnWriteArrayList<>();
  private final InstantSource clock;
  private final LongSupplier generation;
  private long count;
  private long dropped;
  private @Nullable Event lastDropped;

  /** Stamps each event with the time, and by default with the present generation. */
  public EventHistory(InstantSource clock, LongSupplier generation) {
    this.clock = clock;
    this.generation = generation;
  }

  public void record(EventKind kind, String subject, String cause, String message) {
    record(generation.getAsLong(), kind, subject, cause, message);
  }

  public void record(
      long inGeneration, EventKind kind, String subject, String cause, String message) {
    synchronized (this) {
      Event event =
          new Event(
              ++count, clock.instant(), inGeneration, kind, cut(subject), cut(cause), cut(message));
      Ring ring = rings.computeIfAbsent(kind.topic, topic -> new Ring());
      ring.events.add(event);
      ring.bytes += bytes(event);
      while (ring.bytes > MAX_BYTES) {
        Event oldest = ring.events.remove();
        ring.bytes -= bytes(oldest);
        dropped++;
        lastDropped =
            lastDropped == null || oldest.number() > lastDropped.number() ? oldest : lastDropped;
      }
    }
    listeners.forEach(listener -> listener.accept(kind));
  }

  /** Returns the first events that are numbered above {@code number}. */
  public synchronized Page after(long number, int limit) {
    List<Event> all = new ArrayList<>();
    for (Ring ring : rings.values()) {
      Streams.stream(ring.events.descendingIterator())
          .takeWhile(event -> event.number() > number)
          .forEach(all::add);
    }
    all.sort(Comparator.comparingLong(Event::number));
    List<Event> events = new ArrayList<>(all.subList(0, Math.min(limit, all.size())));
    long last = events.isEmpty() ? count : events.get(events.size() - 1).number();
    long missing = last - number - events.size();
    if (missing > 0) {
      Event latest = Objects.requireNonNull(lastDropped);
      Event bound = latest.number() < last ? latest : events.get(events.size() - 1);
      String message = missing + " events up to this time are no longer kept";
      events.add(
          new Event(
              bound.number(),
              bound.time(),
              bound.generation(),
              EventKind.DROPPED,
              "",
              "a full history",
              message));
      events.sort(Comparator.comparingLong(Event::number));
    }
    return new Page(events, last);
  }

  /** Counts all events, the dropped ones too. */
  public synchronized long count() {
    return count;
  }

  /** Returns the latest event of the network or of the operator's, if there is one. */
  public synchronized @Nullable Event latestChange() {
    return Stream.of(EventKind.Topic.NETWORK, EventKind.Topic.OPERATOR)
        .filter(rings::containsKey)
        .map(topic -> Objects.requireNonNull(rings.get(topic)).events.getLast())
        .max(Comparator.comparingLong(Event::number))
        .orElse(null);
  }

  public synchronized long dropped() {
    return dropped;
  }

  public Instant now() {
    return clock.instant();
  }

  /** Calls a listener, which may only wake a thread, after each event. Returns its removal. */
  public Runnable onEvent(Consumer<EventKind> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  private static String cut(String text) {
    return Ascii.truncate(text, MAX_TEXT_CHARS, "...");
  }

  private static long bytes(Event event) {
    return EVENT_BYTES
        + event.subject().length()
        + event.cause().length()
        + 2L * event.message().length();
  }
}
