package io.altpath.daemon.routing.plan;

import io.altpath.daemon.files.traffic.DemandMatrix;
import io.altpath.daemon.files.traffic.PlanMessages;
import io.altpath.daemon.files.traffic.Scenario;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.ledger.CallListener;
import io.altpath.daemon.routing.lookup.PlanProvider;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.memory.HeapGuard;
import io.altpath.planning.heuristics.PlanMethod;
import io.altpath.planning.heuristics.Planner;
import io.altpath.route.Path;
import io.altpath.v1.PartStatus;
import io.altpath.v1.PlanResponse;
import io.altpath.v1.RoutePlan;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.TrafficMatrix;
import io.altpath.v1.TrafficRequest;
import io.altpath.v1.TrafficResponse;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Searches for a better plan each period, from the one in force. It works on a snapshot, on a
 * thread of its own, and shares no lock with lookups or tables. Any thread may call.
 */
public final class Replanner implements PlanProvider, Component {
  /**
   * After this many searches that change no route it pauses, until the network or the traffic
   * changes.
   */
  static final int MAX_SEARCHES_WITHOUT_CHANGE = 5;

  /** Each change makes a new one, which ends a search for the last. */
  private record Task(PlanningSettings settings, @Nullable DemandMatrix matrix) {}

  private final Supplier<Snapshot> snapshots;
  private final LongSupplier clockNs;
  private final AgentThread thread = new AgentThread("planner", this::work);

  private final TrafficEstimator estimator;
  private volatile Task task;
  private volatile @Nullable DemandMatrix estimated;
  private volatile @Nullable PlanInForce inForce;
  private volatile List<String> problems = List.of();

  // For the planner's thread alone.
  private @Nullable Task started;
  private long startedNs;
  private long searches;
  private long revision;
  private int searchesWithoutChange;
  private OptionalDouble bound = OptionalDouble.empty();

  public Replanner(PlanningSettings settings, Supplier<Snapshot> snapshots, LongSupplier clockNs) {
    this.snapshots = snapshots;
    this.clockNs = clockNs;
    task = new Task(settings, settings.matrix());
    estimator = new TrafficEstimator(clockNs);
    estimator.setEnabled(settings.estimate());
  }

  public CallListener estimator() {
    return estimator;
  }

  public void start() {
    thread.start();
  }

  /** Takes new settings. A matrix from the API stays, unless the traffic file has changed. */
  public synchronized void configure(PlanningSettings settings) {
    estimator.setEnabled(settings.estimate());
    boolean sameFile = content(settings.matrix()).equals(content(task.settings().matrix()));
    if (!sameFile) {
      settings.warnings().forEach(Replanner::warn);
    }
    assign(new Task(settings, sameFile ? task.matrix() : settings.matrix()));
  }

  /** Checks a traffic matrix, and plans for it from now on. No event loop calls. */
  public TrafficResponse setTraffic(TrafficRequest request) {
    Warnings warnings = new Warnings();
    DemandMatrix matrix = DemandMatrix.of(request.getTraffic(), warnings);
    Snapshot snapshot = snapshots.get();
    matrix.requireNodes(snapshot.state()::requireNode);
    PlacedDemands placement = new PlacedDemands(matrix, snapshot, warnings);
    synchronized (this) {
      assign(
          new Task(task.settings(), request.getTraffic().getDemandsCount() == 0 ? null : matrix));
    }
    return TrafficResponse.newBuilder()
        .setDemands(placement.scenario().demands())
        .addAllWarnings(warnings.lines())
        .addAllWarnings(placement.leftOut())
        .build();
  }

  @Override
  public List<Path> choices(String service, String from, String to) {
    Task now = task;
    DemandMatrix matrix = matrix(now);
    PlanInForce plan = inForce;
    if (matrix == null) {
      return List.of();
    }
    if (!now.settings().estimate()) {
      matrix.service(service);
    }
    return plan == null ? List.of() : plan.choices(service, from, to);
  }

  /** Returns the plan in force. No event loop calls. */
  public PlanResponse plan() {
    PlanInForce plan = matrix(task) == null ? null : inForce;
    return plan == null ? PlanResponse.getDefaultInstance() : plan.response();
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    PlanInForce plan = inForce;
    if (matrix(task) != null || task.settings().estimate()) {
      status.addParts(
          PartStatus.newBuilder()
              .setName("planning")
              .setSummary(plan == null ? "no plan yet" : describe(plan))
              .addAllProblems(problems));
    }
  }

  @Override
  public void close() {
    thread.close();
  }

  /** Does what is due. Only for the planner's thread, or for a test that never starts it. */
  long work() {
    Task now = task;
    long periodNs = now.settings().period().toNanos();
    boolean newTask = !isStarted(now);
    if (newTask || clockNs.getAsLong() - startedNs >= periodNs) {
      started = now;
      startedNs = clockNs.getAsLong();
      newTask |= estimate(now);
      DemandMatrix matrix = matrix(now);
      if (matrix == null) {
        inForce = null;
        problems = List.of();
        return now.settings().estimate() ? periodNs : AgentThread.UNTIL_WOKEN;
      }
      Snapshot snapshot = snapshots.get();
      PlanInForce plan = inForce;
      boolean changed = newTask || plan == null || !plan.wasMadeFor(snapshot.settled());
      if (changed) {
        searchesWithoutChange = 0;
      }
      if (searchesWithoutChange < MAX_SEARCHES_WITHOUT_CHANGE) {
        try {
          replan(now, new PlacedDemands(matrix, snapshot, new Warnings()), changed);
        } catch (BadInputException | LimitExceededException tooLarge) {
          report(List.of(String.valueOf(tooLarge.getMessage())));
        }
      }
    }
    return Math.max(0, periodNs - (clockNs.getAsLong() - startedNs));
  }

  /** The estimate takes the place of a given matrix as soon as there is one. */
  private @Nullable DemandMatrix matrix(Task now) {
    DemandMatrix seen = estimated;
    return now.settings().estimate() && seen != null ? seen : now.matrix();
  }

  /** Returns whether there is a new estimate. */
  private boolean estimate(Task now) {
    if (!now.settings().estimate()) {
      estimated = null;
      return false;
    }
    TrafficMatrix seen = estimator.endPeriod(content(now.matrix()));
    try {
      estimated = seen.getDemandsCount() == 0 ? null : DemandMatrix.of(seen, new Warnings());
    } catch (BadInputException e) {
      warn("the calls seen cannot be planned for: " + e.getMessage());
    }
    return estimated != null;
  }

  private void replan(Task now, PlacedDemands placement, boolean changed) {
    PlanningSettings settings = now.settings();
    PlanInForce previous = inForce;
    Scenario start =
        previous == null ? placement.scenario() : previous.carryOver(placement.scenario());
    long limitNs = settings.timeLimit().toNanos();

    Planner planner = start.planner(settings.limits());
    if (changed) {
      bound = planner.qosRevenueBound(() -> mustStop(limitNs / 2));
    }
    Planner.Outcome found = planner.run(PlanMethod.SEARCH, ++searches, steps -> mustStop(limitNs));
    boolean better = previous == null || planner.isWorthChangingTo(found, settings.minGain());
    Planner.Outcome kept = better ? found : planner.withFewerHops(planner.start());
    RoutePlan summary =
        PlanMessages.summary(start, planner, settings.limits(), kept, bound).toBuilder()
            .addAllWarnings(placement.leftOut())
            .build();
    var next =
        new PlanInForce(start.with(kept.plan()), kept.figures(), summary, previous, revision);
    inForce = next;
    if (next.revision() == revision) {
      searchesWithoutChange++;
    } else {
      searchesWithoutChange = 0;
      revision = next.revision();
      Log.info("planning: " + describe(next));
    }
    report(summary.getWarningsList());
  }

  private boolean mustStop(long limitNs) {
    HeapGuard.check("planning for this traffic");
    return thread.isClosed() || !isStarted(task) || clockNs.getAsLong() - startedNs >= limitNs;
  }

  @SuppressWarnings("ReferenceEquality") // An equal task is still a new request.
  private boolean isStarted(Task candidate) {
    return candidate == started;
  }

  private void assign(Task next) {
    task = next;
    thread.wake();
  }

  private void report(List<String> now) {
    now.stream().filter(problem -> !problems.contains(problem)).forEach(Replanner::warn);
    problems = List.copyOf(now);
  }

  private static void warn(String message) {
    Log.warn("planning: " + message);
  }

  private static TrafficMatrix content(@Nullable DemandMatrix matrix) {
    return matrix == null ? TrafficMatrix.getDefaultInstance() : matrix.message();
  }

  private static String describe(PlanInForce plan) {
    return String.format(
        Locale.ROOT,
        "revision %d, demands %d, QoS revenue %.2f",
        plan.revision(),
        plan.demands(),
        plan.summary().getQosRevenue());
  }
}
