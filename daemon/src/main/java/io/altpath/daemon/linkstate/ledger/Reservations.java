package io.altpath.daemon.linkstate.ledger;

import com.google.common.primitives.Longs;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.RoundStage;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.ledger.Admission.Decision;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.agent.DutyCycle;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.graph.Network;
import io.altpath.route.Path;
import io.altpath.route.Segment;
import io.altpath.v1.StatusResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.agrona.concurrent.ManyToOneConcurrentArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The way to the ledger. Requests wait in a queue of their own and get a slice of each of the
 * conductor's rounds, so that no rush of calls delays the news of a failure. Any thread may call.
 */
public final class Reservations implements RoundStage, Component {
  private static final long SLICE_NS = TimeUnit.MILLISECONDS.toNanos(2);
  private static final int MAX_WAITING = Conductor.QUEUE_CAPACITY;

  /**
   * Hears what became of a request, once that is published and in the journal. Nothing may block.
   */
  public interface Caller<T> {
    void answer(T result, Snapshot snapshot);

    void refuse(RuntimeException cause);

    /** A request has been refused, which it will hear in its turn. */
    default void halt() {}

    /** Whether its next request is still wanted. If not, that is dropped. */
    default boolean isOpen() {
      return true;
    }

    /** Returns a caller that converts each result for this one. */
    default <R> Caller<R> taking(BiFunction<R, Snapshot, T> convert) {
      Caller<T> next = this;
      return new Caller<>() {
        @Override
        public void answer(R result, Snapshot snapshot) {
          next.answer(convert.apply(result, snapshot), snapshot);
        }

        @Override
        public void refuse(RuntimeException cause) {
          next.refuse(cause);
        }

        @Override
        public void halt() {
          next.halt();
        }

        @Override
        public boolean isOpen() {
          return next.isOpen();
        }
      };
    }
  }

  /** A reservation, with its path unless it is stranded. */
  public record Listed(ReservationRecord reservation, @Nullable Path path) {}

  private final Conductor conductor;
  private final LongSupplier clockNs;
  private final Ledger ledger;
  private final PathBookings paths;
  private final Queue<Runnable> requests = new ManyToOneConcurrentArrayQueue<>(MAX_WAITING);
  private final Queue<Consumer<Snapshot>> answers = new ArrayDeque<>();
  private final DutyCycle retries;
  private final LongAdder blocked = new LongAdder();
  private volatile int count;
  private volatile int stranded;

  /** Makes the ledger, which works from when the conductor has it as its stage. */
  public Reservations(
      Conductor conductor,
      Collection<ReservationRecord> restored,
      Admission admission,
      CallListener calls,
      LongSupplier clockNs) {
    this.conductor = conductor;
    this.clockNs = clockNs;
    this.retries = new DutyCycle(3, Duration.ofMillis(100), clockNs.getAsLong());
    this.ledger =
        new Ledger(
            restored, admission, calls, conductor.events(), conductor.memory(), conductor.round());
    this.paths = new PathBookings(ledger.paths(), conductor::wake, clockNs);
  }

  /** The same ledger, for routers' paths. */
  public PathBookings paths() {
    return paths;
  }

  /**
   * Admits, renews or changes a call.
   *
   * @param terms resolves them in the state that they will apply to, or refuses
   */
  public void reserve(
      String id,
      Function<LinkState, CallTerms> terms,
      @Nullable Duration lease,
      Caller<Decision> caller) {
    add(
        () -> {
          Instant until = lease == null ? null : conductor.events().now().plus(lease);
          Decision decision = ledger.reserve(id, terms.apply(ledger.snapshot().state()), until);
          blocked.add(decision.path() == null ? 1 : 0);
          return decision;
        },
        caller);
  }

  /** Answers with the ids that were not held. */
  public void release(Set<String> ids, Caller<List<String>> caller) {
    add(
        () -> {
          List<String> unknown = new ArrayList<>();
          for (String id : ids) {
            if (!ledger.release(id)) {
              unknown.add(id);
            }
          }
          return unknown;
        },
        caller);
  }

  /** Answers with all reservations of one moment, oldest first. */
  public void list(Caller<Iterator<Listed>> caller) {
    add(
        () -> {
          Network network = ledger.exactSnapshot().network();
          List<ReservationRecord> records = new ArrayList<>(ledger.held().all().size());
          List<List<Segment>> lists = new ArrayList<>(ledger.held().all().size());
          for (HeldCall call : ledger.held().all()) {
            records.add(call.reservation);
            lists.add(call.segments);
          }
          // The reader's thread makes the paths.
          return IntStream.range(0, records.size())
              .mapToObj(i -> listed(records.get(i), lists.get(i), network))
              .iterator();
        },
        caller);
  }

  public int count() {
    return count;
  }

  @Override
  public long work() {
    if (isIdle()) {
      return AgentThread.UNTIL_WOKEN;
    }
    ledger.follow();
    paths.serveMoves();
    long endNs = clockNs.getAsLong() + SLICE_NS;
    while (ledger.catchUpOne()) {
      if (endNs - clockNs.getAsLong() <= 0) {
        return 0;
      }
    }
    long graceNs = paths.serveAll();
    retryStranded();
    do {
      Runnable request = requests.poll();
      if (request == null) {
        break;
      }

      request.run();
    } while (endNs - clockNs.getAsLong() > 0);
    long retryNs =
        ledger.readmissions().hasRetries()
            ? retries.restNs(clockNs.getAsLong())
            : AgentThread.UNTIL_WOKEN;
    return requests.isEmpty() ? Longs.min(retryNs, graceNs, ledger.untilLeaseEndsNs()) : 0;
  }

  @Override
  public void settle() {
    if (!isIdle()) {
      if (ledger.follow()) {
        conductor.wake();
      }
      ledger.save(!answers.isEmpty() || paths.hasAnswers());
    } else {
      ledger.forgetOldNetwork();
    }
  }

  @Override
  public void published(Snapshot snapshot) {
    count = ledger.held().all().size();
    stranded = ledger.held().stranded().size();
    paths.published();
    while (!answers.isEmpty()) {
      answers.remove().accept(snapshot);
    }
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    status
        .setReservations(count)
        .setReservationsStranded(stranded)
        .getCountersBuilder()
        .setBlockedReservations(blocked.sum());
  }

  @Override
  public void close() {}

  /**
   * Stranded calls go before requests, but for half a slice at most. If that is not enough they
   * rest, since every report of load brings them all up again.
   */
  private void retryStranded() {
    long startNs = clockNs.getAsLong();
    if (retries.restNs(startNs) > 0) {
      return;
    }
    while (ledger.readmissions().retryOne()) {
      long nowNs = clockNs.getAsLong();
      if (nowNs - startNs >= SLICE_NS / 2) {
        retries.worked(nowNs - startNs, nowNs);
        return;
      }
    }
  }

  /** A daemon that admits no calls pays nothing for them. */
  private boolean isIdle() {
    return ledger.isEmpty() && answers.isEmpty() && requests.isEmpty() && paths.isIdle();
  }

  private static Listed listed(ReservationRecord record, List<Segment> segments, Network network) {
    int[] arcs = record.arcs(network);
    return new Listed(
        record,
        arcs.length == 0 ? null : Path.of(network, arcs, arcs.length, null).withSegments(segments));
  }

  private <T> void add(Supplier<T> request, Caller<T> caller) {
    boolean isQueued =
        requests.offer(
            () -> {
              if (!caller.isOpen()) {
                return;
              }
              try {
                T result = request.get();
                answers.add(snapshot -> caller.answer(result, snapshot));
              } catch (RuntimeException e) {
                answers.add(snapshot -> caller.refuse(e));
                caller.halt();
              }
            });
    if (!isQueued) {
      throw new LimitExceededException("the queue of " + MAX_WAITING + " calls is full");
    }
    conductor.wake();
  }
}
