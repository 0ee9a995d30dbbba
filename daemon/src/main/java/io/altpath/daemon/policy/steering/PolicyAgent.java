package io.altpath.daemon.policy.steering;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.policy.PolicyImpact;
import io.altpath.daemon.policy.PolicyPreview;
import io.altpath.daemon.policy.PolicySink;
import io.altpath.daemon.policy.load.MoveDamper;
import io.altpath.daemon.policy.load.PolicyTraffic;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.agent.DutyCycle;
import io.altpath.v1.StatusResponse;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Keeps the paths of policies in step with link state, on a thread of its own, and hands them to an
 * output.
 */
public final class PolicyAgent implements Component, PolicyPreview {

  private final AgentThread thread = new AgentThread("policy", this::work);
  private final PolicyStatuses statuses;
  private final Conductor conductor;
  private final Lookups lookups;
  private final PolicyPathSelector selector;
  private final Supplier<String> router;
  private final PolicySink sink;
  private final LongSupplier clockNs;
  private final Runnable stopListening;
  private final List<Policy> policies;

  /** Keeps an endless stream of updates from taking a whole core. */
  private final DutyCycle choosing;

  PolicyAgent(
      List<Policy> policies,
      PolicySink sink,
      Conductor conductor,
      Lookups lookups,
      Supplier<String> router,
      MoveDamper damper,
      LongSupplier clockNs) {
    this.policies = policies;
    this.sink = sink;
    this.statuses = new PolicyStatuses(conductor, clockNs);
    this.conductor = conductor;
    this.lookups = lookups;
    this.selector = new PolicyPathSelector(lookups, damper);
    this.router = router;
    this.clockNs = clockNs;
    this.choosing = new DutyCycle(3, Duration.ofMillis(10), clockNs.getAsLong());
    this.stopListening = lookups.onChange(thread::wake);
  }

  /**
   * Starts an agent, which closes the sink when it is closed itself.
   *
   * @param router gives the id of this router's node, which is empty while that is unknown
   */
  public static PolicyAgent start(
      List<Policy> policies,
      PolicySink sink,
      Conductor conductor,
      Lookups lookups,
      Supplier<String> router,
      PolicyTraffic traffic) {
    MoveDamper damper = new MoveDamper(traffic, System::nanoTime, new SplittableRandom());
    PolicyAgent agent =
        new PolicyAgent(policies, sink, conductor, lookups, router, damper, System::nanoTime);
    agent.thread.start();
    return agent;
  }

  @Override
  public List<PolicyImpact> preview(
      Snapshot now, Snapshot hypothetical, BooleanSupplier cancelled) {

    String headEnd = router.get();
    // The agent's own selector belongs to its thread.
    PolicyPathSelector own = new PolicyPathSelector(lookups, null);
    return PolicyImpact.between(
        own.select(policies, headEnd, now),
        own.select(policies, headEnd, hypothetical),
        headEnd,
        now.state(),
        lookups.settings());
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    policies.forEach(policy -> statuses.addTo(status, policy));
    statuses.addTo(status.getCountersBuilder());
  }

  @Override
  public void close() {
    stopListening.run();
    thread.close();
    sink.close();
  }

  /** Does one round, and returns the ns until the next is due. */
  long work() {
    long nowNs = clockNs.getAsLong();
    if (choosing.restNs(nowNs) > 0) {
      return choosing.restNs(nowNs);
    }
    List<PolicyDecision> decisions = selector.select(policies, router.get(), conductor.snapshot());
    long chosenNs = clockNs.getAsLong();
    choosing.worked(chosenNs - nowNs, chosenNs);
    sink.submit(decisions, statuses::record);
    return AgentThread.UNTIL_WOKEN;
  }
}
