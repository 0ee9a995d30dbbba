package io.altpath.daemon.linkstate;

import io.altpath.daemon.model.CarrierChange;
import io.altpath.daemon.model.Command;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.v1.StatusResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.agrona.concurrent.ManyToOneConcurrentArrayQueue;

/**
 * The one thread that changes link state. Each round it applies the commands that wait, publishes
 * the result, journals them, and only then acknowledges them. Any thread may call.
 */
public final class Conductor implements Component {
  public static final int QUEUE_CAPACITY = 8192;

  private static final int TASKS_PER_ROUND = 256;
  private static final long FULL_QUEUE_WAIT_NS = TimeUnit.MILLISECONDS.toNanos(1);
  private static final long HEAP_BUDGET_BYTES = Runtime.getRuntime().maxMemory() / 2;

  private record Accepted(UpdateSender sender, Receipt receipt) {}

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
  private final List<Command> building = new ArrayList<>();
  private final List<Command> unpublished = new ArrayList<>();
  private final List<Accepted> accepted = new ArrayList<>();
  private LinkState state;
  private LinkStateBuilder next;

  public Conductor(LinkState initial) {
    this(initial, Journal.NONE, System::nanoTime);
  }

  public Conductor(LinkState initial, Journal journal, LongSupplier clockNs) {
    this.journal = journal;
    this.clockNs = clockNs;
    this.damper = new HoldDownDamper();
    this.state = initial;
    this.next = new LinkStateBuilder(initial);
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

  /**
   * Queues a command without waiting, or returns false if the queue is full. The conductor calls
   * the supplier, so that decoding holds up no event loop and a refusal comes in its turn.
   */
  public boolean offer(Supplier<? extends Command> command, UpdateSender sender) {
    return offer(() -> apply(command, sender));
  }

  /** Queues a command, waiting while the queue is full. */
  public CompletableFuture<Receipt> submit(Command command) {
    FutureSender sender = new FutureSender();
    put(() -> apply(() -> command, sender));
    return sender.future;
  }

  /** Queues a command that the conductor works out from the state that it will apply to. */
  public CompletableFuture<Receipt> submit(Function<LinkState, ? extends Command> commandFor) {
    FutureSender sender = new FutureSender();
    put(
        () -> {
          build();
          apply(() -> commandFor.apply(state), sender);
        });
    return sender.future;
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

  private void apply(Supplier<? extends Command> supplier, UpdateSender sender) {
    if (!sender.isOpen()) {
      sender.refuse(new BadInputException("an earlier batch was refused"));
      return;
    }
    try {
      Command command = supplier.get();
      boolean isStale = next.isStale(command);
      if (isStale) {
        stale.increment();
      } else if (!command.isEmpty()) {
        add(command);
      }
      accepted.add(new Accepted(sender, new Receipt(next.generation(), isStale)));
    } catch (RuntimeException e) {
      next = new LinkStateBuilder(state);
      building.forEach(next::apply);
      refused.increment();
      // Its earlier commands are answered first.
      publish();
      sender.refuse(e);
    }
  }

  private void add(Command command) {
    long budgetBytes = Math.max(HEAP_BUDGET_BYTES, next.heapBytes());
    Changes changes = next.apply(command);
    if (next.heapBytes() > budgetBytes) {
      throw new LimitExceededException(
          "this network needs a heap of about %d MiB; raise the daemon's -Xmx"
              .formatted((2 * next.heapBytes()) >> 20));
    }
    building.add(command);
    if (!(command instanceof CarrierChange)) {
      applied.increment();
    }
    damper.observe(changes, clockNs.getAsLong());
  }

  private void build() {
    if (building.isEmpty()) {
      return;
    }
    if (next.isReshaped()) {
      damper.observeNewIndices();
    }
    state = next.build();
    next = new LinkStateBuilder(state);
    unpublished.addAll(building);
    building.clear();
  }

  private void publish() {
    build();
    boolean changed = damper.release(clockNs.getAsLong()) || !unpublished.isEmpty();
    if (changed) {
      published = damper.snapshot(state);
    }
    if (!unpublished.isEmpty()) {
      journal.record(List.copyOf(unpublished), state);
      unpublished.clear();
    }
    List<Accepted> due = List.copyOf(accepted);
    accepted.clear();
    due.forEach(each -> each.sender.acknowledge(each.receipt));
    if (changed) {
      listeners.forEach(Runnable::run);
    }
  }

  private static final class FutureSender implements UpdateSender {
    final CompletableFuture<Receipt> future = new CompletableFuture<>();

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
