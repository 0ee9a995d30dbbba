package io.altpath.daemon.routing.table;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.TableSlot.Entry;
import io.altpath.daemon.routing.table.TableSlot.Shortage;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.agent.DutyCycle;
import io.altpath.daemon.support.log.Log;
import io.altpath.v1.StatusResponse;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides when each table is renewed, and puts the new ones in force. A table is repaired soon
 * after a change that harms its class, and computed whole each period if anything has changed. The
 * {@link SolverPool} does the computing, each job on one snapshot to its end, so no stream of
 * updates can starve it. Any thread may call.
 */
public final class TableScheduler implements Component {
  /** The wait after a change, which lets the rest of one failure's updates arrive. */
  static final long GATHER_NS = TimeUnit.MILLISECONDS.toNanos(20);

  /** How often it looks for room for a table that is left out. */
  static final long RETRY_NS = TimeUnit.SECONDS.toNanos(1);

  /** Tables that do not fit waste at most one part in this many of a core's time. */
  private static final int RETRY_REST_FACTOR = 20;

  private static final Duration MAX_REST = Duration.ofSeconds(2);
  private static final Duration MAX_START = Duration.ofSeconds(5);

  /** So few routes take about as long to compute as the first search would. */
  private static final int MAX_AWAITED_ROUTES = 1000;

  private final Conductor conductor;
  private final LongSupplier clockNs;
  private final AgentThread thread = new AgentThread("tables", this::work);
  private final ExecutorService solverThreads =
      Executors.newCachedThreadPool(
          new ThreadFactoryBuilder().setNameFormat("solver-%d").setDaemon(true).build());
  private final SolverPool solvers;
  private final WorkspaceCache workspaces;
  private final TableJob.Context jobContext = new JobContext();
  private final Queue<TableJob> finished = new ConcurrentLinkedQueue<>();
  private final TableStatus status = new TableStatus();
  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private final CountDownLatch firstTables = new CountDownLatch(1);
  private final AtomicBoolean changePending = new AtomicBoolean();
  private final AtomicLong revision = new AtomicLong();
  private volatile boolean started;
  private volatile RoutingSettings settings;
  private volatile List<String> ownSource = List.of();
  private volatile TableSet tableSet;

  /** Jobs compute on this one, so that no change slips between what they and the trigger see. */
  private volatile Snapshot inspected;

  // The rest belongs to the agent's thread.
  private boolean gathering;
  private long gatherEndNs;
  private long periodStartNs;
  private long periodGeneration;
  private long leftOutLogged;

  public TableScheduler(Conductor conductor, RoutingSettings settings, LongSupplier clockNs) {
    this.conductor = conductor;
    this.workspaces = new WorkspaceCache(conductor.memory());
    this.settings = settings;
    this.clockNs = clockNs;
    this.solvers = new SolverPool(this::execute, clockNs);
    this.periodStartNs = clockNs.getAsLong();
    conductor.onChange(
        () -> {
          if (!changePending.get()) {
            changePending.set(true);
            thread.wake();
          }
        });
    Snapshot first = conductor.snapshot();
    this.inspected = first;
    this.tableSet = new TableSet(settings, settings.sources(), first.state(), null);
  }

  public void start() {
    tableSet.problems().forEach(Log::warn);
    started = true;
    thread.start();
  }

  /** Waits for the first tables if they are small. Lookups that find no table are searched for. */
  public void awaitFirst() {
    long routes = tableSet.slots().size() * (inspected.network().nodes().size() - 1L);
    if (routes <= MAX_AWAITED_ROUTES
        && !Uninterruptibles.awaitUninterruptibly(firstTables, MAX_START)) {
      Log.info("the first tables are not all ready; until they are, lookups search");
    }
  }

  public TableSet tableSet() {
    return tableSet;
  }

  /**
   * Puts new settings in force. Until their tables are ready, the old routes that meet them serve.
   */
  public void configure(RoutingSettings next) {
    settings = next;
    thread.wake();
  }

  /** Names this router, which is the source unless the settings name any. */
  public void setOwnSource(String id) {
    ownSource = List.of(id);
    thread.wake();
  }

  /** Calls a listener, which may only wake a thread, after each new table. Returns its removal. */
  public Runnable onChange(Runnable listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  /** Counts the changes of tables and settings. */
  public long revision() {
    return revision.get();
  }

  /** Keeps changing unless the scheduler or the solvers are stuck. */
  public long progress() {
    return solvers.isBusy() ? -solvers.progress() : thread.progress();
  }

  /**
   * Does what is due. Only for the agent's thread, or for a caller that has not started it, whose
   * thread then computes the tables as well.
   */
  @SuppressWarnings("ReferenceEquality") // Every reload counts as a change.
  public long work() {
    long nowNs = clockNs.getAsLong();
    RoutingSettings wanted = settings;
    List<String> named = wanted.sources().isEmpty() ? ownSource : wanted.sources();
    if (changePending.get() && !gathering) {
      gathering = true;
      gatherEndNs = nowNs + GATHER_NS;
    }
    boolean periodOver = nowNs - periodStartNs >= wanted.period().toNanos();
    boolean reconfigured = wanted != tableSet.settings() || !named.equals(tableSet.named());
    if (reconfigured || periodOver || (gathering && nowNs - gatherEndNs >= 0)) {
      gathering = false;
      changePending.set(false);
      periodStartNs = periodOver ? nowNs : periodStartNs;
      inspect(wanted, named, reconfigured, periodOver);
    }
    collectFinished();
    long waitNs = periodStartNs + wanted.period().toNanos() - nowNs;
    boolean allTried = true;
    for (TableSlot slot : tableSet.slots()) {
      waitNs = Math.min(waitNs, schedule(slot, nowNs));
      allTried &= slot.table() != null || slot.isLeftOut();
    }
    if (allTried) {
      firstTables.countDown();
      logLeftOut();
    }
    solvers.setCores(wanted.threads());
    solvers.dispatch();
    return collectFinished() ? 0 : gathering ? Math.min(waitNs, gatherEndNs - nowNs) : waitNs;
  }

  @Override
  public void addTo(StatusResponse.Builder response) {
    status.addTo(response, tableSet, conductor.snapshot(), clockNs.getAsLong());
  }

  @Override
  public void close() {
    thread.close();
    tableSet.slots().forEach(TableSlot::retire);
    while (solvers.isBusy()) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
    }
    solverThreads.shutdown();
    collectFinished();
  }

  /** Takes in the latest snapshot, and notes in each slot what it calls for. */
  private void inspect(
      RoutingSettings wanted, List<String> named, boolean reconfigured, boolean periodOver) {
    Snapshot before = inspected;
    Snapshot now = conductor.snapshot();
    // A source may go by a name, and renaming a node leaves the epoch alone.
    boolean mayBeRenamed = periodOver && now.state().generation() != periodGeneration;
    periodGeneration = periodOver ? now.state().generation() : periodGeneration;
    if (reconfigured || mayBeRenamed || now.epoch() != before.epoch()) {
      replaceTableSet(new TableSet(wanted, named, now.state(), tableSet));
    }
    inspected = now;
    RecomputeTrigger trigger = new RecomputeTrigger(before, now);
    for (NamedClass namedClass : wanted.classes().values()) {
      Renewal due = periodOver ? Renewal.WHOLE : trigger.dueFor(namedClass);
      tableSet.slots(namedClass).forEach(slot -> slot.due = slot.due.atLeast(due));
    }
  }

  private void replaceTableSet(TableSet next) {
    TableSet before = tableSet;
    Set<TableSlot> kept = new HashSet<>(next.slots());
    for (TableSlot slot : before.slots()) {
      if (!kept.contains(slot)) {
        slot.retire();
        TableSlot successor = next.slot(slot.source(), slot.namedClass().name());
        if (successor != null) {
          successor.inherit(slot, jobContext.openMemory(successor));
        }
        workspaces.clear();
      }
    }
    if (!next.problems().equals(before.problems())) {
      next.problems().forEach(Log::warn);
    }
    tableSet = next;
    announce();
  }

  /** Queues a slot's job if one is due, and returns the ns until it must be looked at again. */
  private long schedule(TableSlot slot, long nowNs) {
    if (slot.hasJob) {
      return AgentThread.UNTIL_WOKEN;
    }
    RouteTable table = slot.table();
    if (table == null && slot.tableBytes > 0) {
      // The account has revoked it.
      leaveOut(slot, 2 * slot.tableBytes, nowNs + RETRY_NS);
    }
    Shortage shortage = slot.shortage;
    if (shortage != null) {
      if (nowNs - shortage.retryNs() < 0) {
        return shortage.retryNs() - nowNs;
      } else if (!mayFit(slot, shortage)) {
        slot.shortage = shortage.retryingAt(nowNs + RETRY_NS);
        return RETRY_NS;
      }
      slot.due = Renewal.WHOLE;
    } else if (table != null
        && table.isCurrent(inspected)
        && (slot.due != Renewal.WHOLE || table.origin() == RouteTable.Origin.COMPUTED)) {
      slot.due = Renewal.NONE;
    }
    if (slot.due == Renewal.NONE) {
      return AgentThread.UNTIL_WOKEN;
    }
    long restNs = slot.rest == null ? 0 : slot.rest.restNs(nowNs);
    if (restNs > 0) {
      return restNs;
    }
    solvers.add(new TableJob(slot, slot.due, jobContext, workspaces));
    slot.hasJob = true;
    slot.due = Renewal.NONE;
    return AgentThread.UNTIL_WOKEN;
  }

  /** Whether there is more room than there was, or the table may have become smaller. */
  private boolean mayFit(TableSlot slot, Shortage shortage) {
    return (slot.due.compareTo(Renewal.REPAIR) >= 0
            && !CachedSearch.isUnchanged(inspected, shortage.generation(), shortage.epoch()))
        || TableMemory.hasRoom(conductor.memory(), shortage.wantedBytes());
  }

  /** Takes in the jobs that have finished, and says whether there were any. */
  private boolean collectFinished() {
    boolean any = !finished.isEmpty();
    for (TableJob job = finished.poll(); job != null; job = finished.poll()) {
      TableSlot slot = job.slot;
      long nowNs = clockNs.getAsLong();
      slot.hasJob = false;
      slot.rest = restAfter(job, nowNs);
      Entry entry = job.result;
      if (entry != null && slot.retired) {
        entry.memory().close();
      } else if (entry != null) {
        status.count(entry, job.workNs);
        slot.replace(entry);
        slot.shortage = null;
        // Whoever follows the table now looks it up again.
        slot.inDemand = false;
        announce();
      } else if (job.outcome == TableJob.Outcome.NO_ROOM) {
        long restNs = RETRY_REST_FACTOR * job.workNs * tableSet.slots().size();
        leaveOut(slot, job.wantedBytes, nowNs + Math.max(RETRY_NS, restNs));
      } else if (job.outcome == TableJob.Outcome.FAILED) {
        slot.due = Renewal.WHOLE;
      }
    }
    return any;
  }

  /**
   * Under endless changes the tables in demand take less than one core together, and so do the
   * others. The period alone limits what is computed whole.
   */
  private @Nullable DutyCycle restAfter(TableJob job, long nowNs) {
    boolean failed = job.outcome == TableJob.Outcome.FAILED;
    if (job.renewal == Renewal.WHOLE && !failed) {
      return null;
    }
    List<TableSlot> slots = tableSet.slots();
    int sharers =
        job.slot.inDemand
            ? (int) slots.stream().filter(slot -> slot.inDemand).count()
            : slots.size();
    DutyCycle rest = new DutyCycle(Math.max(1, sharers), MAX_REST, nowNs);
    rest.worked(failed ? RETRY_NS : job.workNs, nowNs);
    return rest;
  }

  private void leaveOut(TableSlot slot, long wantedBytes, long retryNs) {
    slot.shortage =
        new Shortage(wantedBytes, inspected.state().generation(), inspected.epoch(), retryNs);
    slot.replace(null);
    announce();
  }

  private void announce() {
    revision.incrementAndGet();
    listeners.forEach(Runnable::run);
  }

  private void logLeftOut() {
    long leftOut = tableSet.leftOut();
    if (leftOut > leftOutLogged) {
      Log.warn(TableStatus.leftOutProblem(leftOut));
    }
    leftOutLogged = leftOut == 0 ? 0 : Math.max(leftOut, leftOutLogged);
  }

  private void execute(Runnable task) {
    if (started) {
      solverThreads.execute(task);
    } else {
      task.run();
    }
  }

  private final class JobContext implements TableJob.Context {
    @Override
    public Snapshot snapshot() {
      return inspected;
    }

    @Override
    public double hysteresis() {
      return settings.hysteresis();
    }

    @Override
    public long nowNs() {
      return clockNs.getAsLong();
    }

    @Override
    public TableMemory openMemory(TableSlot slot) {
      return new TableMemory(
          conductor.memory(),
          () -> {
            slot.dropIfRevoked();
            thread.wake();
          });
    }

    @Override
    public void finished(TableJob job) {
      finished.add(job);
      thread.wake();
    }
  }
}
