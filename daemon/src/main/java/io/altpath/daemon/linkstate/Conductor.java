package io.altpath.daemon.linkstate;

import com.google.common.util.concurrent.Uninterruptibles;
import io.altpath.daemon.linkstate.events.Changes;
import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.linkstate.events.NetworkEvents;
import io.altpath.daemon.linkstate.holddown.HoldDownDamper;
import io.altpath.daemon.linkstate.holddown.HoldDownSettings;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.model.commands.FeedUpdate;
import io.altpath.daemon.model.commands.Update;
import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.v1.StatusResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.agrona.concurrent.ManyToOneConcurrentArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that changes link state. Each round it applies the commands that wait, publishes
 * the result, journals them, and only then acknowledges them. Any thread may call.
 */
public final class Conductor implements Component {
  public static final int QUEUE_CAPACITY = 8192;

  private static final int TASKS_PER_ROUND = 256;

  private record Accepted(UpdateSender sender, Receipt receipt) {}

  private final ManyToOneConcurrentArrayQueue<Runnable> queue =
      new ManyToOneConcurrentArrayQueue<>(QUEUE_CAPACITY);

  /** The queue's free places. Fair, so that those who wait are not overtaken for ever. */
  private final Semaphore room = new Semaphore(QUEUE_CAPACITY, true);

  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private final LongAdder applied = new LongAdder();
  private final LongAdder stale = new LongAdder();
  private final LongAdder refused = new LongAdder();
  private final AgentThread thread = new AgentThread("conductor", this::work);
  private final NetworkStatus networkStatus = new NetworkStatus();
  private final EventHistory events;
  private final Journal journal;
  private final MemoryAccount memory;
  private final NetworkMemory networkMemory;
  private final LongSupplier clockNs;
  private volatile Snapshot published;
  private volatile long lastFailureNs;

  // The rest belongs to the conductor's thread.
  private final HoldDownDamper damper = new HoldDownDamper();
  private final NetworkEvents networkEvents;
  private final WorkingState working;
  private final DrainEnds drainEnds = new DrainEnds();
  private final List<Accepted> accepted = new ArrayList<>();
  private final List<Runnable> untold = new ArrayList<>();
  private @Nullable RoundStage stage;

  public Conductor(LinkState initial) {
    this(initial, Journal.NONE, System::nanoTime);
  }

  public Conductor(LinkState initial, Journal journal, LongSupplier clockNs) {
    this(initial, journal, MemoryAccount.ofHeap(), clockNs, InstantSource.system());
  }

  /** Takes a clock for durations, and one for the times of events and the ends of drains. */
  public Conductor(
      LinkState initial,
      Journal journal,
      MemoryAccount memory,
      LongSupplier clockNs,
      InstantSource wallClock) {
    this.memory = memory;
    this.networkMemory = new NetworkMemory(memory, initial);
    this.journal = journal;
    this.clockNs = clockNs;

    this.published = new Snapshot(initial);
    this.working = new WorkingState(published, networkMemory, damper);
    this.lastFailureNs = clockNs.getAsLong();
    this.events = new EventHistory(wallClock, () -> state().generation());
    this.networkEvents =
        new NetworkEvents(events, element -> damper.leftNs(element, clockNs.getAsLong()));
  }

  public void start() {
    thread.start();
  }

  /** The account that the network is charged to, and with it all that is derived from it. */
  public MemoryAccount memory() {
    return memory;
  }

  /**
   * Returns a running total of the heap that new states have replaced. Its rise since just before a
   * snapshot was taken bounds what only the holder of that snapshot keeps alive.
   */
  public long replacedBytes() {
    return networkMemory.replacedBytes();
  }

  public Snapshot snapshot() {
    return published;
  }

  public LinkState state() {
    return published.state();
  }

  /** The history, to which every component adds. */
  public EventHistory events() {
    return events;
  }

  /** Returns what is left of the hold-down of a link or node, or zero. */
  public Duration holdDownLeft(ElementId element) {
    return Duration.ofNanos(damper.leftNs(element, clockNs.getAsLong()));
  }

  /** When a link or node last failed, on the conductor's clock, or else when it started. */
  public long lastFailureNs() {
    return lastFailureNs;
  }

  /** Calls a listener, which may only wake a thread, after each snapshot. Returns its removal. */
  public Runnable onChange(Runnable listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  /**
   * Queues a command without waiting, or returns false if the queue is full. The conductor calls
   * the supplier, so that decoding holds up no event loop and a refusal comes in its turn.
   */
  public boolean offer(Supplier<? extends Command> command, UpdateSender sender) {
    if (room.hasQueuedThreads() || !room.tryAcquire()) {
      return false;
    }
    enqueue(() -> apply(command, sender));
    return true;
  }

  /** Queues a command, waiting while the queue is full. */
  public CompletableFuture<Receipt> submit(Command command) {
    return submit(command, UpdateSender.UNNAMED);
  }

  /** Likewise, for a sender with a name for the history. */
  public CompletableFuture<Receipt> submit(Command command, String senderName) {
    FutureSender sender = new FutureSender(senderName);
    put(() -> apply(() -> command, sender));
    return sender.future;
  }

  /**
   * Queues a feed's command, which the conductor works out from the state that it will apply to.
   * Unless that is refused, the feed's view is published along with it.
   */
  public CompletableFuture<Receipt> submit(
      Function<LinkState, FeedUpdate> commandFor, @Nullable ForwardingView view) {
    FutureSender sender = new FutureSender(UpdateSender.UNNAMED);
    put(
        () -> {
          apply(() -> commandFor.apply(working.state()), sender);
          if (!sender.future.isCompletedExceptionally()) {
            working.setIgp(view);
          }
        });
    return sender.future;
  }

  /** Gives a stage its part in every round, and answers after the first. */
  public CompletableFuture<Receipt> setStage(RoundStage added) {
    put(() -> stage = added);
    return submit(Update.of(List.of(), List.of()));
  }

  /** For the stage alone, on the conductor's thread. */
  public RoundStage.Round round() {
    return new RoundStage.Round() {
      @Override
      public Snapshot snapshot() {
        return working.snapshot();
      }

      @Override
      public void apply(Command command) {
        add(command, "the ledger");
      }
    };
  }

  /** Brings on another round, for the stage. */
  public void wake() {
    thread.wake();
  }

  public void configure(HoldDownSettings holdDown) {
    put(() -> damper.configure(holdDown, clockNs.getAsLong()));
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    networkStatus.addTo(status, published);
    status
        .setQueueDepth(queue.size())
        .getCountersBuilder()
        .setDroppedEvents(events.dropped())
        .setUpdates(applied.sum())
        .setStaleUpdates(stale.sum())
        .setRefusedUpdates(refused.sum());
  }

  public long progress() {
    return thread.progress();
  }

  /** Does one round. Only for the conductor's thread, or for a test that never starts it. */
  public long work() {
    int done = queue.drain(Runnable::run, TASKS_PER_ROUND);
    room.release(done);
    long dueNs = endDrains();
    if (stage != null) {
      // The news of a failure must not wait for the stage.
      announce();
      dueNs = Math.min(dueNs, stage.work());
    }
    publish();
    return done == TASKS_PER_ROUND
        ? 0
        : Math.min(dueNs, damper.untilNextReleaseNs(clockNs.getAsLong()));
  }

  /** Stops once what is already queued has been applied. */
  @Override
  public void close() {
    thread.close();
    while (!queue.isEmpty()) {
      work();
    }
  }

  private void put(Runnable task) {
    while (!thread.isClosed()) {
      if (Uninterruptibles.tryAcquireUninterruptibly(room, Duration.ofSeconds(1))) {
        enqueue(task);
        return;
      }
    }
    throw new CancellationException("the daemon is stopping");
  }

  private void enqueue(Runnable task) {
    queue.add(task);
    thread.wake();
  }

  private void apply(Supplier<? extends Command> supplier, UpdateSender sender) {
    if (networkMemory.isPublishingDue()) {
      publish();
    }
    if (!sender.isOpen()) {
      sender.refuse(new BadInputException("an earlier batch was refused"));
      return;
    }
    try {
      Command command = supplier.get();
      boolean isStale = working.isStale(command);
      if (isStale) {
        stale.increment();
      } else if (!command.isEmpty()) {
        add(command, sender.name());
      }
      accepted.add(new Accepted(sender, new Receipt(working.generation(), isStale)));
    } catch (RuntimeException e) {

      refused.increment();
      // Its earlier commands are answered first.
      publish();
      sender.refuse(e);
    }
  }

  /** Ends the drains whose time is up, and returns the ns until the next one's is. */
  private long endDrains() {
    Instant now = events.now();
    drainEnds.follow(working.state());
    if (drainEnds.untilNextNs(now) == 0) {
      add(drainEnds.endingAt(now), "its end");
      drainEnds.follow(working.state());
    }
    return drainEnds.untilNextNs(now);
  }

  private void add(Command command, String sender) {
    boolean first = working.isEmpty();
    long nowNs = clockNs.getAsLong();
    Changes changes = working.apply(command, nowNs);
    if (command instanceof Update || command instanceof FeedUpdate) {
      applied.increment();
    }
    long generation = working.generation();
    if (NetworkEvents.hasFailure(changes)) {
      lastFailureNs = nowNs;
    }
    untold.add(() -> networkEvents.record(command, changes, first, generation, sender));
  }

  /** Shows all commands so far to readers, the history and the listeners. */
  private void announce() {
    Set<ElementId> settled = working.endHoldDowns(clockNs.getAsLong());
    Snapshot now = working.snapshot();
    boolean changed = !now.equals(published);
    published = now;
    untold.forEach(Runnable::run);
    untold.clear();
    networkEvents.recordSettled(settled, now.state().generation());
    if (changed) {
      listeners.forEach(Runnable::run);
    }
  }

  private void publish() {
    if (stage != null) {
      stage.settle();
    }
    announce();
    working.recordIn(journal);
    networkMemory.onPublished(published.state());
    List<Accepted> due = List.copyOf(accepted);
    accepted.clear();
    due.forEach(each -> each.sender.acknowledge(each.receipt));
    if (stage != null) {
      stage.published(published);
    }
  }

  private record FutureSender(String name, CompletableFuture<Receipt> future)
      implements UpdateSender {
    FutureSender(String name) {
      this(name, new CompletableFuture<>());
    }

    @Override
    public void acknowledge(Receipt receipt) {
      future.complete(receipt);
    }

    @Override
    public void refuse(RuntimeException cause) {
      future.completeExceptionally(cause);
    }
  }
}
