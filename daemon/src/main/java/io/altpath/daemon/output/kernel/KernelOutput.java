package io.altpath.daemon.output.kernel;

import io.altpath.daemon.policy.EncodedPath;
import io.altpath.daemon.policy.Encoding;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.policy.PolicyOutcome;
import io.altpath.daemon.policy.PolicyOutcome.State;
import io.altpath.daemon.policy.PolicySink;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Prefix;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Keeps the kernel's routes in step with the policies' paths, on a thread of its own. */
public final class KernelOutput implements PolicySink {
  private static final long AUDIT_NS = TimeUnit.SECONDS.toNanos(1);

  /** How long the routes of an earlier run stand while the topology has yet to arrive. */
  private static final long ADOPTION_NS = TimeUnit.SECONDS.toNanos(10);

  private record Submission(List<PolicyDecision> decisions, Consumer<PolicyOutcome> outcomes) {}

  private final AgentThread thread = new AgentThread("kernel", this::work);
  private final ForwardingSettings settings;
  private final RouteInstaller installer;
  private final LongSupplier clockNs;
  private final long startNs;

  /** Policies that have had no topology to decide by since the start. */
  private final Set<Policy> undecided;

  private volatile @Nullable Submission latest;
  private long auditedNs;

  KernelOutput(ForwardingSettings settings, RouteInstaller installer, LongSupplier clockNs) {
    this.settings = settings;
    this.installer = installer;
    this.clockNs = clockNs;
    this.startNs = clockNs.getAsLong();
    this.auditedNs = startNs;
    this.undecided = new HashSet<>(settings.policies());
  }

  /** Starts the output, or refuses if the kernel cannot do what the policies need. */
  public static KernelOutput start(ForwardingSettings settings) {
    RouteInstaller installer =
        settings.kernel().dryRun()
            ? new DryRunInstaller(settings.kernel(), System.out::println)
            : KernelRouteInstaller.open(settings);
    KernelOutput output = new KernelOutput(settings, installer, System::nanoTime);
    output.thread.start();
    return output;
  }

  @Override
  public void submit(List<PolicyDecision> decisions, Consumer<PolicyOutcome> outcomes) {
    latest = new Submission(decisions, outcomes);
    thread.wake();
  }

  @Override
  public void close() {
    thread.close();
    installer.close();
  }

  /** Does one round, and returns the ns until the kernel's routes are next to be checked. */
  long work() {
    Submission submission = latest;
    if (submission == null) {
      return AgentThread.UNTIL_WOKEN;
    }
    long nowNs = clockNs.getAsLong();
    Map<RouteKey, KernelRoute> routes = new LinkedHashMap<>();
    for (PolicyDecision decision : submission.decisions) {
      routes(decision).forEach(route -> routes.put(route.key(), route));
      if (decision.informed() || nowNs - startNs >= ADOPTION_NS) {
        undecided.remove(decision.policy());
      }
    }
    boolean audit = nowNs - auditedNs >= AUDIT_NS;
    auditedNs = audit ? nowNs : auditedNs;
    Map<RouteKey, String> refusals = installer.reconcile(routes, this::isRetained, audit);
    submission.decisions.forEach(each -> submission.outcomes.accept(outcome(each, refusals)));
    return auditedNs + AUDIT_NS - clockNs.getAsLong();
  }

  private static List<KernelRoute> routes(PolicyDecision decision) {
    List<KernelRoute> routes = new ArrayList<>();
    addRoutes(decision.policy(), decision.primary(), RouteKey::primary, routes);
    addRoutes(decision.policy(), decision.standby(), RouteKey::standby, routes);
    return routes;
  }

  private static void addRoutes(
      Policy policy,
      @Nullable EncodedPath path,
      Function<Prefix, RouteKey> keys,
      List<KernelRoute> routes) {
    if (path == null) {
      return;
    }
    if (!path.sids().isEmpty()) {
      InetAddress via = path.nextHops().values().iterator().next();
      routes.add(new KernelRoute(RouteKey.primary(Prefix.of(path.sids().get(0))), via));
    }
    for (Prefix prefix : policy.prefixes()) {
      InetAddress via = Objects.requireNonNull(path.nextHops().get(prefix.family()));
      routes.add(new KernelRoute(keys.apply(prefix), via, path.labels(), path.sids()));
    }
  }

  /** An earlier run's route to a first SID is a host route that no policy names. */
  private boolean isRetained(RouteKey key) {
    Prefix prefix = key.prefix();
    boolean maybeSid =
        prefix.family() == AddressFamily.IPV6 && prefix.equals(Prefix.of(prefix.address()));
    return undecided.stream()
        .anyMatch(
            policy ->
                policy.prefixes().contains(prefix)
                    || (maybeSid && policy.encoding() == Encoding.SRV6));
  }

  private PolicyOutcome outcome(PolicyDecision decision, Map<RouteKey, String> refusals) {
    if (decision.primary() == null) {
      return new PolicyOutcome(decision, State.WITHDRAWN, decision.reason());
    }
    for (KernelRoute route : routes(decision)) {
      String refusal = refusals.get(route.key());
      if (refusal != null) {
        return new PolicyOutcome(decision, State.REFUSED, route + ": " + refusal);
      }
    }
    return new PolicyOutcome(
        decision, settings.kernel().dryRun() ? State.DRY_RUN : State.INSTALLED, "");
  }
}
