package io.altpath.daemon.linkstate;

import com.google.common.collect.Sets;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.agrona.concurrent.ManyToOneConcurrentArrayQueue;

/**
 * The one thread that changes link state. Each round it applies the batches that wait, publishes
 * the result, journals them, and only then acknowledges them. Any thread may call.
 */
public final class Conductor implements Component {
  public static final int QUEUE_CAPACITY = 8192;

  private static final int TASKS_PER_ROUND = 256;
  private static final long FULL_QUEUE_WAIT_NS = TimeUnit.MILLISECONDS.toNanos(1);
  private static final long HEAP_BUDGET_BYTES = Runtime.getRuntime().maxMemory() / 2;

  private record Receipt(UpdateSender sender, UpdateResponse response) {}

  /**
   * How many nodes and links are down. Status runs on the event loop, so it counts once an epoch.
   */
  private record Outages(long epoch, int nodes, int links) {
    static Outages in(Snapshot now) {
      return new Outages(
          now.epoch(),
          (int) now.network().nodes().stream().filter(Node::down).count(),
          (int) now.network().links().stream().filter(Outages::isDown).count());
    }

    private static boolean isDown(Link link) {
      return link.forward().down() || (link.reverse() != null && link.reverse().down());
    }
  }

  private final ManyToOneConcurrentArrayQueue<Runnable> queue =
      new ManyToOneConcurrentArrayQueue<>(QUEUE_CAPACITY);
  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private final LongAdder applied = new LongAdder();
  private final LongAdder stale = new LongAdder();
  private final LongAdder refused = new LongAdder();
  private final AgentThread thread = new AgentThread("conductor", this::work);
  private final Journal journal;
  private final LongSupplier clockNs;
  private volatile Snapshot published;
  private volatile Outages outages = new Outages(-1, 0, 0);

  // The rest belongs to the conductor's thread.
  private final HoldDownDamper damper;
  private final List<UpdateRequest> drafted = new ArrayList<>();
  private final List<UpdateRequest> unpublished = new ArrayList<>();
  private final List<Receipt> receipts = new ArrayList<>();
  private LinkState state;
  private LinkStateBuilder draft;

  public Conductor(LinkState initial) {
    this(initial, Journal.NONE, System::nanoTime);
  }

  public Conductor(LinkState initial, Journal journal, LongSupplier clockNs) {
    this.journal = journal;
    this.clockNs = clockNs;
    this.damper = new HoldDownDamper(initial.network());
    this.state = initial;
    this.draft = new LinkStateBuilder(initial);
    this.published = new Snapshot(initial);
  }

  public void start() {
    thread.start();
  }

  public Snapshot snapshot() {
    return published;
  }

  public LinkState state() {
    return published.state();
  }

  /** The network with whatever sits out a hold-down still down. */
  public Network settled() {
    return published.settled();
  }

  /** Calls a listener, which may only wake a thread, after each snapshot. Returns its removal. */
  public Runnable onChange(Runnable listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  /** Queues a batch without waiting, or returns false if the queue is full. */
  public boolean offer(UpdateRequest batch, UpdateSender sender) {
    return offer(() -> apply(batch, sender));
  }

  /** Queues a batch, waiting while the queue is full. */
  public CompletableFuture<UpdateResponse> submit(UpdateRequest batch) {
    Promise promise = new Promise();
    put(() -> apply(batch, promise));
    return promise.future;
  }

  /** Queues a batch that the conductor works out from the state that it will apply to. */
  public CompletableFuture<UpdateResponse> submit(Function<LinkState, UpdateRequest> batchFor) {
    Promise promise = new Promise();
    put(
        () -> {
          finishDraft();
          try {
            apply(batchFor.apply(state), promise);
          } catch (RuntimeException e) {
            refuse(promise, e);
          }
        });
    return promise.future;
  }

  /** Keeps exactly these links down whatever updates say of them, until told otherwise. */
  public CompletableFuture<UpdateResponse> setCarrierLost(Set<String> linkIds) {
    Set<String> lost = Set.copyOf(linkIds);
    Promise promise = new Promise();
    put(
        () -> {
          finishDraft();
          Set<String> changed = Sets.symmetricDifference(state.carrierLost(), lost);
          if (!changed.isEmpty()) {
            // The journal gets an empty batch: carrier is read afresh after a restart.
            unpublished.add(UpdateRequest.getDefaultInstance());
            advance(
                new LinkState(state.elements(), state.generation() + 1, state.sequences(), lost));
            damper.observe(state.network(), changed, Set.of(), false, clockNs.getAsLong());
          }
          accept(promise, false);
        });
    return promise.future;
  }

  public void configure(HoldDownSettings holdDown) {
    put(() -> damper.configure(holdDown, clockNs.getAsLong()));
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    Snapshot now = published;
    Network network = now.network();
    Outages counted = outages;
    if (counted.epoch != now.epoch()) {
      counted = Outages.in(now);
      outages = counted;
    }
    status
        .setGeneration(now.state().generation())
        .setNodes(network.nodes().size())
        .setLinks(network.links().size())
        .setNodesDown(counted.nodes)
        .setLinksDown(counted.links)
        .setHeldDown(now.heldDown())
        .setQueueDepth(queue.size())
        .getCountersBuilder()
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
    publish();
    return done == TASKS_PER_ROUND ? 0 : damper.untilNextReleaseNs(clockNs.getAsLong());
  }

  /** Stops once what is already queued has been applied. */
  @Override
  public void close() {
    thread.close();
    while (!queue.isEmpty()) {
      work();
    }
  }

  private boolean offer(Runnable task) {
    boolean taken = queue.offer(task);
    thread.wake();
    return taken;
  }

  private void put(Runnable task) {
    while (!thread.isClosed()) {
      if (offer(task)) {
        return;
      }
      LockSupport.parkNanos(FULL_QUEUE_WAIT_NS);
    }
    throw new CancellationException("the daemon is stopping");
  }

  private void apply(UpdateRequest batch, UpdateSender sender) {
    if (!sender.isOpen()) {
      sender.refuse(new BadInputException("an earlier batch was refused"));
    } else if (draft.isStale(batch)) {
      stale.increment();
      accept(sender, true);
    } else if (batch.getSerializedSize() == 0) {
      accept(sender, false);
    } else {
      try {
        draft(batch);
        accept(sender, false);
      } catch (RuntimeException e) {
        draft = new LinkStateBuilder(state);
        drafted.forEach(draft::apply);
        refuse(sender, e);
      }
    }
  }

  private void draft(UpdateRequest batch) {
    long budgetBytes = Math.max(HEAP_BUDGET_BYTES, draft.heapBytes());
    draft.apply(batch);
    if (draft.heapBytes() > budgetBytes && batch.getNodesCount() + batch.getLinksCount() > 0) {
      throw new LimitExceededException(
          "this network needs a heap of about %d MiB; raise the daemon's -Xmx"
              .formatted((2 * draft.heapBytes()) >> 20));
    }
    drafted.add(batch);
    applied.increment();
    // Only a rebuild is worth sharing. Finishing the others one by one lets the damper see each.
    if (!draft.isReshaped()) {
      finishDraft();
    }
  }

  private void finishDraft() {
    if (drafted.isEmpty()) {
      return;
    }
    LinkStateBuilder done = draft;
    advance(done.finish());
    unpublished.addAll(drafted);
    drafted.clear();
    damper.observe(
        state.network(),
        done.touchedLinks(),
        done.touchedNodes(),
        done.isReshaped(),
        clockNs.getAsLong());
  }

  private void advance(LinkState next) {
    state = next;
    draft = new LinkStateBuilder(next);
  }

  private void accept(UpdateSender sender, boolean isStale) {
    UpdateResponse response =
        UpdateResponse.newBuilder().setGeneration(draft.generation()).setStale(isStale).build();
    receipts.add(new Receipt(sender, response));
  }

  private void refuse(UpdateSender sender, RuntimeException cause) {
    refused.increment();
    // Its earlier batches are answered first.
    publish();
    sender.refuse(cause);
  }

  private void publish() {
    finishDraft();
    boolean changed = damper.release(clockNs.getAsLong()) || !unpublished.isEmpty();
    if (changed) {
      published = damper.snapshot(state);
    }
    if (!unpublished.isEmpty()) {
      journal.record(List.copyOf(unpublished), state);
      unpublished.clear();
    }
    List<Receipt> due = List.copyOf(receipts);
    receipts.clear();
    due.forEach(receipt -> receipt.sender.acknowledge(receipt.response));
    if (changed) {
      listeners.forEach(Runnable::run);
    }
  }

  private static final class Promise implements UpdateSender {
    final CompletableFuture<UpdateResponse> future = new CompletableFuture<>();

    @Override
    public void acknowledge(UpdateResponse response) {
      future.complete(response);
    }

    @Override
    public void refuse(RuntimeException cause) {
      future.completeExceptionally(cause);
    }
  }
}
