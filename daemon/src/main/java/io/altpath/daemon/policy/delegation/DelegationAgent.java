package io.altpath.daemon.policy.delegation;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.ledger.PathBookings;
import io.altpath.daemon.policy.PolicyImpact;
import io.altpath.daemon.policy.PolicyPreview;
import io.altpath.daemon.policy.delegation.DelegatedPath.Need;
import io.altpath.daemon.policy.delegation.SearchJobs.Job;
import io.altpath.daemon.policy.delegation.search.PathMetric;
import io.altpath.daemon.policy.delegation.search.PathSearcher;
import io.altpath.daemon.routing.table.RoutingSettings;
import io.altpath.daemon.support.agent.DutyCycle;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.route.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link PathKeeper} on an output's own thread, so that a failover goes out with no
 * hand-over between threads, and its jobs on a second one. Only the output's thread may call,
 * unless a method says otherwise.
 */
public final class DelegationAgent implements PolicyPreview, AutoCloseable {
  /** Gathers the rest of one failure's updates, and leaves the processor to its failovers. */
  private static final long REVIEW_DELAY_NS = TimeUnit.MILLISECONDS.toNanos(100);

  private final ExecutorService searchThread =
      Executors.newSingleThreadExecutor(
          new ThreadFactoryBuilder().setNameFormat("delegation").setDaemon(true).build());
  private final PathSearcher searcher = new PathSearcher(searchThread::isShutdown);
  private final AtomicBoolean woken = new AtomicBoolean();
  private final Conductor conductor;
  private final Supplier<RoutingSettings> settings;
  private final ScheduledExecutorService owner;
  private final LongSupplier clockNs;
  private final PathBooker booker;
  private final PathKeeper keeper;
  private final Runnable stopListening;

  // These keep an endless stream of updates from taking a whole core.
  private final DutyCycle updating;
  private final DutyCycle reviewing;

  private boolean searching;
  private long lastReviewNs;
  private OptionalLong reshapedNs = OptionalLong.empty();
  private @Nullable ScheduledFuture<?> reviewTimer;

  /**
   * Starts to follow the link state.
   *
   * @param settings gives the period and the hysteresis
   * @param owner the output's one thread
   */
  public DelegationAgent(
      Conductor conductor,
      PathBookings ledger,
      Supplier<RoutingSettings> settings,
      MemoryAccount memory,
      ScheduledExecutorService owner,
      LongSupplier clockNs) {
    this.conductor = conductor;
    this.settings = settings;
    this.owner = owner;
    this.clockNs = clockNs;
    lastReviewNs = clockNs.getAsLong();
    updating = new DutyCycle(3, Duration.ofMillis(10), lastReviewNs);
    reviewing = new DutyCycle(3, Duration.ofSeconds(2), lastReviewNs);
    booker = new PathBooker(ledger, this::takeAnswer, this::takeMove);
    keeper =
        new PathKeeper(
            conductor.snapshot(),
            booker,
            memory.open(MemoryUse.DELEGATIONS),
            () -> settings.get().hysteresis());
    stopListening = conductor.onChange(this::wake);
    wake();
  }

  /** Takes on a path, whose listener hears later. Returns null if there is no memory for it. */
  public @Nullable DelegatedPath open(Delegation delegation, DelegatedPath.Listener listener) {
    // A request that follows an acknowledged update must see it, resting or not.
    keeper.update(conductor.snapshot());
    DelegatedPath path = keeper.open(delegation, listener);
    dispatch();
    return path;
  }

  /** Its booking stays, until the {@link #booker} is told what becomes of it. */
  public void close(DelegatedPath path) {
    keeper.close(path);
  }

  /** Stops for good. Any thread may call. */
  @Override
  public void close() {
    stopListening.run();
    searchThread.shutdown();
    keeper.close();
  }

  public PathBooker booker() {
    return booker;
  }

  /** Hears that the head end has the way in use. Until then, the one before stays booked too. */
  public void confirm(DelegatedPath path) {
    if (!path.installed) {
      path.installed = true;
      booker.confirm(path);
    }
  }

  /** Goes on looking for a path that it lacks, but will book none. */
  public void stopBooking(DelegatedPath path) {
    if (path.books()) {
      booker.release(path.bookingId);
      path.bookingId = "";
    }
  }

  /** Whether any topology has come yet. */
  public boolean hasNetwork() {
    return !keeper.snapshot().network().nodes().isEmpty();
  }

  /** Returns a metric's total over the path in use, or -1 if it is unknown. */
  public long measure(DelegatedPath path, PathMetric metric) {
    Path links = path.ready.in(keeper.snapshot().network(), path.inUse);
    return links == null ? -1 : metric.total(keeper.snapshot().state(), links);
  }

  /** Any thread but the output's may call. */
  @Override
  public List<PolicyImpact> preview(
      Snapshot now, Snapshot hypothetical, BooleanSupplier cancelled) {
    return DelegationImpact.of(
        CompletableFuture.supplyAsync(keeper::standings, owner).join(),
        now,
        hypothetical,
        cancelled);
  }

  /** Any thread may call. */
  private void takeAnswer(Runnable answer) {
    onOwner(
        () -> {
          keeper.update(conductor.snapshot());
          answer.run();
          dispatch();
        });
  }

  /** Any thread may call. */
  private void takeMove(Runnable answer) {
    onOwner(
        () -> {
          Snapshot latest = conductor.snapshot();
          if (latest.epoch() != keeper.snapshot().epoch()) {
            keeper.update(latest);
          }
          answer.run();
          if (!booker.isMoving()) {
            owner.execute(this::dispatch);
          }
        });
  }

  /** Any thread may call. */
  private void wake() {
    if (woken.compareAndSet(false, true)) {
      onOwner(this::update);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It has no result.
  private void update() {
    long startNs = clockNs.getAsLong();
    if (updating.restNs(startNs) > 0) {
      owner.schedule(this::update, updating.restNs(startNs), TimeUnit.NANOSECONDS);
      return;
    }
    woken.set(false);
    keeper.update(conductor.snapshot());
    long endNs = clockNs.getAsLong();
    updating.worked(endNs - startNs, endNs);
    // Behind whatever the output has just queued.
    owner.execute(this::dispatch);
  }

  private void dispatch() {
    Job job = searching || searchThread.isShutdown() ? null : nextJob();
    if (job != null) {
      searching = true;
      searchThread.execute(() -> run(job));
    }
  }

  private @Nullable Job nextJob() {
    Job job = keeper.nextSearch(Need.PATH);
    job = job != null ? job : review();
    job = job != null ? job : keeper.nextSearch(Need.TRACE);
    job = job != null ? job : keeper.nextSearch(Need.ROOM);
    // A search for backups would take a core from the failovers that are under way.
    return job != null || booker.isMoving() ? job : keeper.nextSearch(Need.BACKUPS);
  }

  /**
   * A list that may be diverted counts at once, a link that comes or goes soon, and a change of
   * figures at the period.
   */
  private @Nullable Job review() {
    long nowNs = clockNs.getAsLong();
    long waitNs;
    if (keeper.hasShortcuts()) {
      waitNs = reviewing.restNs(nowNs);
    } else if (keeper.isReshapedSinceReview()) {
      reshapedNs = OptionalLong.of(reshapedNs.orElse(nowNs));
      waitNs = Math.max(reshapedNs.getAsLong() + REVIEW_DELAY_NS - nowNs, reviewing.restNs(nowNs));
    } else if (keeper.isReadyForReview()) {
      waitNs = TimeUnit.NANOSECONDS.convert(settings.get().period()) - (nowNs - lastReviewNs);
    } else {
      return null;
    }
    if (reviewTimer != null) {
      reviewTimer.cancel(false);
    }
    if (waitNs > 0) {
      reviewTimer = owner.schedule(this::dispatch, waitNs, TimeUnit.NANOSECONDS);
      return null;
    }
    reshapedNs = OptionalLong.empty();
    Job review = keeper.review();
    return on -> {
      Runnable result = review.run(on);
      return () -> {
        lastReviewNs = clockNs.getAsLong();
        reviewing.worked(lastReviewNs - nowNs, lastReviewNs);
        result.run();
      };
    };
  }

  /** For the search thread. */
  private void run(Job job) {
    Runnable result = () -> {};
    try {
      result = job.run(searcher);
    } catch (CancellationException stopping) {
      return;
    } catch (RuntimeException fault) {
      Log.error("the review of delegated paths failed", fault);
    }
    Runnable done = result;
    onOwner(
        () -> {
          try {
            done.run();
          } finally {
            searching = false;
            dispatch();
          }
        });
  }

  private void onOwner(Runnable task) {
    try {
      owner.execute(task);
    } catch (RejectedExecutionException stopped) {
      // The output has closed, and its paths with it.
    }
  }
}
