package io.altpath.daemon.output.kernel;

import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.policy.PolicyOutcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Keeps our tables in step with the policies' paths and with the kernel's notifications. It has no
 * thread or clock of its own. For one thread at a time.
 */
final class RouteReconciler {
  static final long AUDIT_NS = TimeUnit.SECONDS.toNanos(1);

  /** How long the routes of an earlier run are left alone while the topology has yet to arrive. */
  private static final long ADOPTION_NS = TimeUnit.SECONDS.toNanos(10);

  /** How seldom {@code main} is read, for its size, just in case a notification was missed. */
  private static final int REST_FOR_EACH_NS_OF_ROUTINE_READING = 200;

  /** The same, when there is reason to think that it has changed. */
  private static final int REST_FOR_EACH_NS_OF_READING = 4;

  private static final String ROUTE = "[ROUTE]";
  private static final String DELETED_ROUTE = "[ROUTE]Deleted ";

  private final KernelSettings settings;
  private final RouteInstaller installer;
  private final IpCommands ipv4;
  private final IpCommands ipv6;
  private final LongSupplier clockNs;
  private final MainTable main;
  private final ConvergenceHold holds;
  private final RoutePlanner planner;
  private final long startNs;

  private List<PolicyDecision> decisions = List.of();
  private Consumer<PolicyOutcome> outcomes = outcome -> {};
  private Map<RouteKey, KernelRoute> planned = Map.of();
  private boolean adopting = true;
  private boolean planIsStale;
  private boolean tablesAreStale = true;
  private boolean mainIsStale = true;
  private boolean hasReadMain;
  private boolean failing;
  private long auditedNs;
  private long mainReadNs;
  private long mainReadingNs;

  RouteReconciler(
      ForwardingSettings forwarding,
      RouteInstaller installer,
      IpCommands ipv4,
      IpCommands ipv6,
      Supplier<String> markingProblem,
      LongSupplier clockNs) {
    this.settings = forwarding.kernel();
    this.installer = installer;
    this.ipv4 = ipv4;
    this.ipv6 = ipv6;
    this.clockNs = clockNs;
    this.main = new MainTable(forwarding.policies());
    this.holds = new ConvergenceHold(main);
    this.planner = new RoutePlanner(forwarding, main, holds, installer, markingProblem);
    this.startNs = clockNs.getAsLong();
    this.mainReadNs = startNs;
  }

  void setDecisions(List<PolicyDecision> next, Consumer<PolicyOutcome> listener) {
    planIsStale |= holds.release(next, clockNs.getAsLong()) || !next.equals(decisions);
    decisions = next;
    outcomes = listener;
  }

  /** Leaves all traffic to the IGP until the paths have been checked against fresh link state. */
  void holdAll() {
    decisions.forEach(
        decision -> holds.hold(decision, "the daemon has been stalled", clockNs.getAsLong()));
    planIsStale = true;
    tablesAreStale = true;
  }

  /** Whether the last attempt to reach the kernel failed. */
  boolean isFailing() {
    return failing;
  }

  /**
   * Takes lines of {@code ip monitor}, and at once stops steering where they give cause to.
   *
   * @return whether there is more to do
   */
  boolean onNotifications(List<String> lines) {
    List<MainTable.Change> changes = new ArrayList<>();
    for (String line : lines) {
      if (line.startsWith(ROUTE)) {
        boolean deleted = line.startsWith(DELETED_ROUTE);
        ListedRoute route =
            ListedRoute.parse(
                line.substring((deleted ? DELETED_ROUTE : ROUTE).length()), ListedRoute.MAIN_TABLE);
        if (route != null) {
          onRoute(route, deleted, changes);
        }
      } else if (!isOfLinkThatIsUp(line)) {
        // The kernel drops IPv4 routes without a word when their interface or its address goes.
        tablesAreStale = true;
        mainIsStale |= !line.startsWith("[RULE]");
      }
    }
    try {
      bypassAffected(changes);
    } catch (IOException e) {
      fail(e);
    }
    return planIsStale || tablesAreStale;
  }

  /** Brings the routes up to date, with no more reading than it takes to change only our own. */
  void install() {
    long nowNs = clockNs.getAsLong();

    try {
      if (tablesAreStale) {
        installer.audit();
        auditedNs = nowNs;
        tablesAreStale = false;
        planIsStale = true;
      }
      if (planIsStale && hasReadMain) {
        installPlan(nowNs);
        failing = false;
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  /** Does what is due, and returns the ns until more will be. */
  long work() {
    install();
    long nowNs = clockNs.getAsLong();
    try {
      if (nsUntilMainIsRead(nowNs) <= 0) {
        readMain(nowNs);
      }
    } catch (IOException e) {
      fail(e);
      return AUDIT_NS;
    }
    tablesAreStale |= nowNs - auditedNs >= AUDIT_NS;
    install();
    long doneNs = clockNs.getAsLong();
    long auditNs = auditedNs + AUDIT_NS - doneNs;
    return failing ? AUDIT_NS : Math.min(auditNs, nsUntilMainIsRead(doneNs));
  }

  private static boolean isOfLinkThatIsUp(String line) {
    return line.startsWith("[LINK]") && !line.startsWith("[LINK]Deleted") && line.contains(",UP");
  }

  private void onRoute(ListedRoute route, boolean deleted, List<MainTable.Change> changes) {
    long table = route.key().table();
    if (settings.ownsTable(table)) {
      tablesAreStale |=
          route.protocol() != settings.protocol() || (deleted && planned.containsKey(route.key()));
    } else if (table == ListedRoute.MAIN_TABLE && main.concerns(route)) {
      main.update(route, deleted, changes);
      planIsStale = true;
      // It may have been one of several with its key.
      mainIsStale |= deleted;
    }
  }

  private void bypassAffected(List<MainTable.Change> changes) throws IOException {
    if (changes.isEmpty() || adopting) {
      return;
    }
    List<KernelRoute> throwRoutes = new ArrayList<>();
    for (Policy policy : holds.holdAffected(decisions, changes, clockNs.getAsLong())) {
      throwRoutes.addAll(planner.throwRoutes(policy));
    }
    throwRoutes.removeIf(route -> !planned.containsKey(route.key()));
    if (!throwRoutes.isEmpty()) {
      if (tablesAreStale) {
        installer.audit();
      }
      installer.bypass(throwRoutes);
    }
  }

  private long nsUntilMainIsRead(long nowNs) {
    long restNs =
        mainIsStale
            ? REST_FOR_EACH_NS_OF_READING * mainReadingNs
            : Math.max(AUDIT_NS, REST_FOR_EACH_NS_OF_ROUTINE_READING * mainReadingNs);
    return mainReadNs + restNs - nowNs;
  }

  private void readMain(long nowNs) throws IOException {
    List<MainTable.Change> changes = main.read(ipv4, ipv6);
    mainReadNs = clockNs.getAsLong();
    mainReadingNs = mainReadNs - nowNs;
    mainIsStale = false;
    hasReadMain = true;
    planIsStale = true;
    bypassAffected(changes);
  }

  private void installPlan(long nowNs) throws IOException {
    adopting &=
        nowNs - startNs < ADOPTION_NS && decisions.stream().noneMatch(PolicyDecision::informed);
    RoutePlanner.Plan plan = planner.plan(decisions);
    while (!adopting && !installer.reconcile(plan.routes())) {
      plan = planner.plan(decisions);
    }
    planned = plan.routes();
    planIsStale = false;
    plan.outcomes().forEach(outcomes);
  }

  private void fail(IOException cause) {
    failing = true;
    tablesAreStale = true;
    for (PolicyDecision decision : decisions) {
      outcomes.accept(
          new PolicyOutcome(
              decision, PolicyOutcome.State.REFUSED, String.valueOf(cause.getMessage())));
    }
  }
}
