package io.altpath.daemon.api.operations;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.events.Event;
import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.schema.TimeMessages;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.graph.Network;
import io.altpath.v1.EventsRequest;
import io.altpath.v1.EventsResponse;
import io.grpc.stub.ServerCallStreamObserver;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * The thread that serves the calls Events. A reader has no queue, only its place in the history.
 */
public final class EventCalls implements AutoCloseable {
  private static final int EVENTS_PER_PART = 200;

  private static final class Reader {
    final ServerCallStreamObserver<EventsResponse> call;
    final Predicate<Event> wanted;

    /** The number of the event to stop after. */
    final long end;

    long last;

    Reader(ServerCallStreamObserver<EventsResponse> call, Predicate<Event> wanted, long end) {
      this.call = call;
      this.wanted = wanted;
      this.end = end;
    }
  }

  private final Conductor conductor;
  private final EventHistory history;
  private final Set<Reader> readers = ConcurrentHashMap.newKeySet();
  private final AgentThread thread = new AgentThread("history", this::work);
  private final Runnable stopListening;

  public EventCalls(Conductor conductor) {
    this.conductor = conductor;
    this.history = conductor.events();
    this.stopListening =
        history.onEvent(
            kind -> {
              if (!readers.isEmpty()) {
                thread.wake();
              }
            });
    thread.start();
  }

  public void add(EventsRequest request, ServerCallStreamObserver<EventsResponse> call) {
    Reader reader =
        new Reader(call, filter(request), request.getFollow() ? Long.MAX_VALUE : history.count());
    call.setOnCancelHandler(() -> readers.remove(reader));
    call.setOnReadyHandler(thread::wake);
    readers.add(reader);
    thread.wake();
  }

  @Override
  public void close() {
    stopListening.run();
    thread.close();
  }

  /** A mark for dropped events matches any subject, since it may stand for one of them. */
  private Predicate<Event> filter(EventsRequest request) {
    InputLimits.requireAtMost(request.getSubjectsCount(), 64, "subjects");
    LinkState state = conductor.state();
    Set<String> subjects = new HashSet<>();
    for (String subject : request.getSubjectsList()) {
      InputLimits.requireId("a subject", subject);
      int node = state.findNode(subject);
      Collections.addAll(
          subjects, subject, node == Network.ABSENT ? subject : state.node(node).id());
    }
    Instant since = request.hasSince() ? TimeMessages.toInstant(request.getSince()) : Instant.MIN;
    Instant until = request.hasUntil() ? TimeMessages.toInstant(request.getUntil()) : Instant.MAX;
    return event ->
        !event.time().isBefore(since)
            && (event.kind() == EventKind.DROPPED
                || (!event.time().isAfter(until)
                    && (subjects.isEmpty() || subjects.contains(event.subject()))));
  }

  private long work() {
    readers.forEach(this::serve);
    long count = history.count();
    // A wake-up that came meanwhile may have been used up by a lock.
    return readers.stream().anyMatch(reader -> reader.last < count && reader.call.isReady())
        ? 0
        : AgentThread.UNTIL_WOKEN;
  }

  private void serve(Reader reader) {
    if (!reader.call.isReady()) {
      return;
    }
    EventHistory.Page page = history.after(reader.last, EVENTS_PER_PART);
    reader.last = page.last();
    EventsResponse.Builder part = EventsResponse.newBuilder();
    page.events().stream().filter(reader.wanted).forEach(event -> part.addEvents(toMessage(event)));
    if (part.getEventsCount() > 0) {
      reader.call.onNext(part.build());
    }
    if (reader.last >= reader.end && readers.remove(reader)) {
      reader.call.onCompleted();
    }
  }

  private static io.altpath.v1.Event toMessage(Event event) {
    return io.altpath.v1.Event.newBuilder()
        .setTime(TimeMessages.toMessage(event.time().truncatedTo(ChronoUnit.MILLIS)))
        .setGeneration(event.generation())
        .setKind(EnumWords.of(event.kind()))
        .setSubject(event.subject())
        .setCause(event.cause())
        .setMessage(event.message())
        .build();
  }
}
