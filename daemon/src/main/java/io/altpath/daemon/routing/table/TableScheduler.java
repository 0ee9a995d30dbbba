package io.altpath.daemon.routing.table;

import com.google.common.util.concurrent.Uninterruptibles;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.TableSet.Entry;
import io.altpath.daemon.routing.table.TableSet.TableSlot;
import io.altpath.daemon.schema.ClassKind;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.agent.DutyCycle;
import io.altpath.daemon.support.log.Log;
import io.altpath.graph.Network;
import io.altpath.solver.Solver;
import io.altpath.v1.ClassStatus;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The solver agent. It renews the tables each period if anything has changed, and soon after a loss
 * or a change of shape or settings. A round works on one snapshot to its end, so no stream of
 * updates can starve it. Any thread may call.
 */
public final class TableScheduler implements Component {
  /** The wait after a change, which lets the rest of one failure's updates arrive. */
  static final long COALESCE_NS = TimeUnit.MILLISECONDS.toNanos(20);

  private static final Duration MAX_START = Duration.ofSeconds(5);
  private static final double NS_PER_SECOND = 1e9;

  private final Conductor conductor;
  private final LongSupplier clockNs;
  private final AgentThread thread = new AgentThread("solver", this::work);
  private final SolverPool solvers = new SolverPool(this::isStopping);
  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private final CountDownLatch firstRound = new CountDownLatch(1);
  private final AtomicBoolean changePending = new AtomicBoolean();
  private final LongAdder recomputes = new LongAdder();
  private final LongAdder recomputeNs = new LongAdder();
  private final LongAdder truncated = new LongAdder();
  private volatile RoutingSettings settings;
  private volatile List<String> ownSource = List.of();
  private volatile TableSet tableSet;

  // The rest belongs to the agent's thread.
  private long tableSetEpoch = -1;
  private long tableSetGeneration;
  private boolean coalescing;
  private long coalesceEndNs;
  private final DutyCycle computing;
  private long periodStartNs;

  public TableScheduler(Conductor conductor, RoutingSettings settings, LongSupplier clockNs) {
    this.conductor = conductor;
    this.settings = settings;
    this.clockNs = clockNs;
    this.tableSet = new TableSet(settings, settings.sources(), conductor.state(), null);
    this.periodStartNs = clockNs.getAsLong();
    this.computing = new DutyCycle(1, Duration.ofSeconds(2), periodStartNs);
    conductor.onChange(
        () -> {
          if (!changePending.get()) {
            changePending.set(true);
            thread.wake();
          }
        });
  }

  public void start() {
    thread.start();
  }

  /** Waits for the first round, but not for long: lookups that find no table are searched for. */
  public void awaitFirst() {
    if (!Uninterruptibles.awaitUninterruptibly(firstRound, MAX_START)) {
      Log.info("the first tables are not all ready; until they are, lookups search");
    }
  }

  public TableSet tableSet() {
    return tableSet;
  }

  /**
   * Puts new settings in force as soon as their tables are ready. Until then the old ones serve.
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

  public long progress() {
    return thread.progress();
  }

  /** Does what is due. Only for the agent's thread, or for a caller that has not started it. */
  @SuppressWarnings("ReferenceEquality") // Every reload counts as a change.
  public long work() {
    long nowNs = clockNs.getAsLong();
    RoutingSettings wanted = settings;
    List<String> named = wanted.sources().isEmpty() ? ownSource : wanted.sources();
    if (changePending.get() && !coalescing) {
      coalescing = true;
      coalesceEndNs = nowNs + Math.max(COALESCE_NS, computing.restNs(nowNs));
    }
    boolean periodOver = nowNs - periodStartNs >= wanted.period().toNanos();
    boolean reconfigured = wanted != tableSet.settings() || !named.equals(tableSet.named());
    if (reconfigured
        || periodOver
        || tableSetEpoch < 0
        || (coalescing && nowNs - coalesceEndNs >= 0)) {
      coalescing = false;
      changePending.set(false);
      periodStartNs = periodOver ? nowNs : periodStartNs;
      try {
        round(wanted, named, reconfigured, periodOver);
      } catch (CancellationException stopping) {
        return AgentThread.UNTIL_WOKEN;
      }
      return 0;
    }
    long untilPeriodNs = periodStartNs + wanted.period().toNanos() - nowNs;
    return coalescing ? Math.min(untilPeriodNs, coalesceEndNs - nowNs) : untilPeriodNs;
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    TableSet current = tableSet;
    status
        .setPeriodSeconds(current.settings().period().toNanos() / NS_PER_SECOND)
        .addAllSources(current.sources());
    current.settings().classes().values().forEach(each -> status.addClasses(status(current, each)));
    status
        .getCountersBuilder()
        .setRecomputes(recomputes.sum())
        .setRecomputeSeconds(recomputeNs.sum() / NS_PER_SECOND)
        .setTruncatedSearches(truncated.sum());
    if (!current.problems().isEmpty()) {
      status.addParts(
          PartStatus.newBuilder()
              .setName("tables")
              .setSummary(current.slots().size() + " kept")
              .addAllProblems(current.problems()));
    }
  }

  @Override
  public void close() {
    thread.close();
  }

  private void round(
      RoutingSettings wanted, List<String> named, boolean reconfigured, boolean periodOver) {
    long startNs = clockNs.getAsLong();
    Snapshot now = conductor.snapshot();
    TableSet before = tableSet;
    // A source may go by a name, and renaming a node leaves the epoch alone.
    boolean mayBeRenamed = periodOver && now.state().generation() != tableSetGeneration;
    TableSet next =
        reconfigured || mayBeRenamed || now.epoch() != tableSetEpoch
            ? new TableSet(wanted, named, now.state(), before)
            : before;
    if (!next.problems().equals(before.problems())) {
      next.problems().forEach(Log::warn);
    }
    if (!reconfigured) {
      publish(next);
    }
    List<TableSlot> due = new ArrayList<>();
    RecomputeTrigger trigger = new RecomputeTrigger(now);
    for (TableSlot slot : next.slots()) {
      RouteTable table = slot.table();
      if (table == null || (!table.isCurrent(now) && (periodOver || trigger.isDue(table)))) {
        due.add(slot);
      }
    }
    solvers.run(
        due,
        wanted.threads(),
        (slot, solver) -> {
          long beginNs = clockNs.getAsLong();
          RouteTable table = compute(solver, now, slot, latest(before, slot), wanted.hysteresis());
          swapIn(slot, new Entry(table, table.count(), beginNs, clockNs.getAsLong() - beginNs));
        });
    publish(next);
    tableSetEpoch = now.epoch();
    if (periodOver) {
      tableSetGeneration = now.state().generation();
    }
    firstRound.countDown();
    long endNs = clockNs.getAsLong();
    computing.worked(endNs - startNs, endNs);
  }

  private static RouteTable compute(
      Solver solver, Snapshot now, TableSlot slot, @Nullable RouteTable before, double hysteresis) {
    Network network = now.network();
    int source = network.nodeIndex(slot.source());
    return slot.namedClass().split() == null
        ? RankedTable.compute(solver, now, slot.namedClass(), source, before, hysteresis)
        : SplitTable.compute(solver, now, slot.namedClass(), source, before, hysteresis);
  }

  /** Finds the table in use by the class's name, so that a reload moves no traffic needlessly. */
  private static @Nullable RouteTable latest(TableSet tableSet, TableSlot slot) {
    NamedClass sameName = tableSet.settings().classes().get(slot.namedClass().name());
    return sameName == null ? null : tableSet.table(slot.source(), sameName);
  }

  private void swapIn(TableSlot slot, Entry entry) {
    slot.entry = entry;
    recomputes.increment();
    recomputeNs.add(entry.computeNs());
    truncated.add(entry.counts().getTruncated());
    thread.markProgress();
    listeners.forEach(Runnable::run);
  }

  private void publish(TableSet next) {
    if (!Objects.equals(next, tableSet)) {
      tableSet = next;
      listeners.forEach(Runnable::run);
    }
  }

  /** The solvers ask this as they work, which shows that a long table is not stuck. */
  private boolean isStopping() {
    thread.markProgress();
    return thread.isClosed();
  }

  private ClassStatus status(TableSet current, NamedClass namedClass) {
    Snapshot now = conductor.snapshot();
    ClassStatus.Builder sum =
        ClassStatus.newBuilder()
            .setName(namedClass.name())
            .setKind(EnumWords.of(namedClass.split() == null ? ClassKind.RANKED : ClassKind.SPLIT))
            .setTrafficClass(namedClass.inForce());
    for (TableSlot slot : current.slots()) {
      Entry entry = slot.entry;
      if (!slot.namedClass().name().equals(namedClass.name())) {
        continue;
      }
      sum.setOutdated(sum.getOutdated() || entry == null || !entry.table().isCurrent(now));
      if (entry != null) {
        double ageSeconds = (clockNs.getAsLong() - entry.startNs()) / NS_PER_SECOND;
        sum.setRoutes(sum.getRoutes() + entry.counts().getRoutes())
            .setNoPath(sum.getNoPath() + entry.counts().getNoPath())
            .setUnprotected(sum.getUnprotected() + entry.counts().getUnprotected())
            .setTruncated(sum.getTruncated() + entry.counts().getTruncated())
            .setAgeSeconds(Math.max(sum.getAgeSeconds(), ageSeconds))
            .setComputeSeconds(sum.getComputeSeconds() + entry.computeNs() / NS_PER_SECOND);
      }
    }
    return sum.build();
  }
}
