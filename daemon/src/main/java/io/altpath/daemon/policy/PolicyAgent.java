package io.altpath.daemon.policy;

import com.google.common.collect.Iterables;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.output.kernel.DryRunInstaller;
import io.altpath.daemon.output.kernel.KernelRoute;
import io.altpath.daemon.output.kernel.KernelRouteInstaller;
import io.altpath.daemon.output.kernel.RouteInstaller;
import io.altpath.daemon.output.kernel.RouteKey;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.v1.PartStatus;
import io.altpath.v1.PolicyStatus;
import io.altpath.v1.StatusResponse;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the routes of the policies in step with link state, on a thread of its own. Behind each it
 * puts a standby that avoids the first link, so that the kernel can fail over by itself.
 */
public final class PolicyAgent implements Component {
  private static final long AUDIT_NS = TimeUnit.SECONDS.toNanos(1);

  /** How long the routes of an earlier run stand while the topology has yet to arrive. */
  private static final long ADOPTION_NS = TimeUnit.SECONDS.toNanos(10);

  /** Keeps an endless stream of updates from taking a whole core. */
  private static final int REST_FOR_EACH_NS_OF_CHOOSING = 3;

  private static final long MAX_REST_NS = TimeUnit.MILLISECONDS.toNanos(10);

  private record Choice(Policy policy, PolicyDecision primary, PolicyDecision standby) {}

  private record Outcome(PolicyStatus paths, PartStatus health) {}

  private enum State {
    INSTALLED,
    WITHDRAWN,
    REFUSED,
    DRY_RUN
  }

  private final AgentThread thread = new AgentThread("forwarder", this::work);
  private final ForwardingSettings settings;
  private final Conductor conductor;
  private final PolicyPathSelector selector;
  private final Supplier<String> router;
  private final RouteInstaller installer;
  private final LongSupplier clockNs;
  private final long startNs;
  private final Runnable stopListening;
  private volatile List<Outcome> outcomes = List.of();

  /** Policies that have had no topology to decide by since the start. */
  private final Set<Policy> undecided;

  private long auditedNs;
  private long restedNs;

  PolicyAgent(
      ForwardingSettings settings,
      Conductor conductor,
      Lookups lookups,
      Supplier<String> router,
      RouteInstaller installer,
      LongSupplier clockNs) {
    this.settings = settings;
    this.conductor = conductor;
    this.selector = new PolicyPathSelector(lookups);
    this.router = router;
    this.installer = installer;
    this.clockNs = clockNs;
    this.startNs = clockNs.getAsLong();
    this.auditedNs = startNs;
    this.restedNs = startNs;
    this.undecided = new HashSet<>(settings.policies());
    this.stopListening = lookups.onChange(thread::wake);
  }

  /**
   * Starts forwarding, or refuses if the kernel cannot do what the policies need.
   *
   * @param router gives the id of this router's node, which is empty while that is unknown
   */
  public static PolicyAgent start(
      ForwardingSettings settings, Conductor conductor, Lookups lookups, Supplier<String> router) {
    RouteInstaller installer =
        settings.kernel().dryRun()
            ? new DryRunInstaller(settings.kernel(), System.out::println)
            : KernelRouteInstaller.open(settings);
    PolicyAgent agent =
        new PolicyAgent(settings, conductor, lookups, router, installer, System::nanoTime);
    agent.thread.start();
    return agent;
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    outcomes.forEach(each -> status.addPolicies(each.paths).addParts(each.health));
  }

  /** Also removes the routes, since nothing would move them off a path that fails. */
  @Override
  public void close() {
    stopListening.run();
    thread.close();
    installer.close();
  }

  /** Does one round, and returns the ns until the kernel's routes are next to be checked. */
  long work() {
    long nowNs = clockNs.getAsLong();
    if (nowNs - restedNs < 0) {
      return restedNs - nowNs;
    }
    Map<RouteKey, KernelRoute> routes = new LinkedHashMap<>();
    List<Choice> choices = choose(routes);
    long chosenNs = clockNs.getAsLong();
    restedNs = chosenNs + Math.min(MAX_REST_NS, REST_FOR_EACH_NS_OF_CHOOSING * (chosenNs - nowNs));
    choices.stream()
        .filter(choice -> choice.primary.informed() || nowNs - startNs >= ADOPTION_NS)
        .forEach(choice -> undecided.remove(choice.policy));
    boolean audit = nowNs - auditedNs >= AUDIT_NS;
    auditedNs = audit ? nowNs : auditedNs;
    publish(choices, installer.reconcile(routes, this::isRetained, audit));
    return auditedNs + AUDIT_NS - clockNs.getAsLong();
  }

  /** Standbys come last, so that none claims a SID that a path in use needs. */
  private List<Choice> choose(Map<RouteKey, KernelRoute> routes) {
    Snapshot snapshot = conductor.snapshot();
    String from = router.get();
    BiFunction<Policy, @Nullable String, PolicyDecision> decide =
        (policy, failedLink) -> {
          PolicyDecision decision = selector.select(policy, from, failedLink, snapshot, routes);
          decision.routes().forEach(route -> routes.put(route.key(), route));
          return decision;
        };
    List<PolicyDecision> primaries =
        settings.policies().stream().map(policy -> decide.apply(policy, null)).toList();
    List<Choice> choices = new ArrayList<>();
    for (int i = 0; i < primaries.size(); i++) {
      Policy policy = settings.policies().get(i);
      List<String> links = primaries.get(i).links();
      PolicyDecision standby =
          links.isEmpty() ? PolicyDecision.NO_STANDBY : decide.apply(policy, links.get(0));
      choices.add(new Choice(policy, primaries.get(i), standby));
    }
    return choices;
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

  private void publish(List<Choice> choices, Map<RouteKey, String> refusals) {
    List<Outcome> before = outcomes;
    List<Outcome> now = new ArrayList<>();
    for (int i = 0; i < choices.size(); i++) {
      now.add(outcome(choices.get(i), refusals));
      PartStatus health = now.get(i).health;
      if (before.isEmpty() || !health.getSummary().equals(before.get(i).health.getSummary())) {
        String line = health.getName() + ": " + health.getSummary();
        if (health.getProblemsCount() == 0) {
          Log.info(line);
        } else {
          Log.warn(line + "; " + health.getProblems(0));
        }
      }
    }
    outcomes = now;
  }

  private Outcome outcome(Choice choice, Map<RouteKey, String> refusals) {
    PolicyDecision decision = choice.primary;
    if (decision.routes().isEmpty()) {
      return outcome(choice, State.WITHDRAWN, decision.reason());
    }
    for (KernelRoute route : Iterables.concat(decision.routes(), choice.standby.routes())) {
      String refusal = refusals.get(route.key());
      if (refusal != null) {
        return outcome(choice, State.REFUSED, route + ": " + refusal);
      }
    }
    return outcome(choice, settings.kernel().dryRun() ? State.DRY_RUN : State.INSTALLED, "");
  }

  private static Outcome outcome(Choice choice, State state, String problem) {
    PolicyStatus paths =
        PolicyStatus.newBuilder()
            .setName(choice.policy.name())
            .addAllLinks(choice.primary.links())
            .addAllStandbyLinks(choice.standby.links())
            .build();
    PartStatus.Builder health =
        PartStatus.newBuilder()
            .setName("policy " + paths.getName())
            .setState(EnumWords.of(state))
            .setSummary(EnumWords.of(state) + describe(paths));
    if (!problem.isEmpty()) {
      health.addProblems(problem);
    }
    return new Outcome(paths, health.build());
  }

  private static String describe(PolicyStatus paths) {
    if (paths.getLinksCount() == 0) {
      return "";
    }
    String standby = String.join(", ", paths.getStandbyLinksList());
    return " over "
        + String.join(", ", paths.getLinksList())
        + (standby.isEmpty() ? "; no standby" : "; standby over " + standby);
  }
}
