package io.altpath.daemon.output.kernel;

import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.policy.PolicyOutcome;
import io.altpath.daemon.policy.PolicySink;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.IpMonitor;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Puts the policies' paths into the Linux kernel. It owns the processes that this takes, and the
 * two threads that drive the reconciler: its own, and the one that hears the kernel.
 */
public final class KernelOutput implements PolicySink {
  private static final long MIN_HEARTBEAT_NS = TimeUnit.MILLISECONDS.toNanos(250);

  private record Submission(List<PolicyDecision> decisions, Consumer<PolicyOutcome> outcomes) {}

  private final AgentThread thread = new AgentThread("kernel", this::work);
  private final IpMonitor monitor =
      new IpMonitor(List.of("link", "address", "route", "rule", "netconf"), this::onNotifications);
  private final AtomicReference<@Nullable Submission> submitted = new AtomicReference<>();

  /** What to do when the output is closed, in order. */
  private final Deque<Runnable> closing;

  private final RouteReconciler reconciler;

  /** Null in a dry run. */
  private final @Nullable RuleGuard guard;

  private long heartbeatNs = System.nanoTime();
  private boolean closed;

  private KernelOutput(ForwardingSettings settings, Deque<Runnable> closing) {
    this.closing = closing;
    KernelSettings kernel = settings.kernel();
    if (kernel.dryRun()) {
      RouteInstaller installer = new DryRunInstaller(kernel, System.out::println);
      closing.push(installer::close);
      guard = null;
      reconciler =
          new RouteReconciler(
              settings, installer, IpCommands.NONE, IpCommands.NONE, () -> "", System::nanoTime);
      return;
    }
    IpCommands ipv4 = new IpBatch(AddressFamily.IPV4);
    IpCommands ipv6 = new IpBatch(AddressFamily.IPV6);
    closing.push(ipv4::close);
    closing.push(ipv6::close);
    settings.policies().stream()
        .map(Policy::encoding)
        .distinct()
        .forEach(encoding -> KernelProbe.requireSupport(encoding, kernel, ipv4));
    guard = new RuleGuard(kernel);
    closing.push(guard::close);
    Supplier<String> markingProblem = () -> "";
    if (settings.usesDscp()) {
      DscpMarker marker = new DscpMarker(settings);
      closing.push(marker::close);
      markingProblem = marker::problem;
    }
    RouteInstaller installer = new KernelRouteInstaller(settings, guard.token(), ipv4, ipv6);
    closing.push(installer::close);
    closing.push(monitor::close);
    reconciler =
        new RouteReconciler(settings, installer, ipv4, ipv6, markingProblem, System::nanoTime);
  }

  /** Starts the output, or refuses if the kernel cannot do what the policies need. */
  public static KernelOutput start(ForwardingSettings settings) {
    Deque<Runnable> closing = new ArrayDeque<>();
    KernelOutput output;
    try {
      output = new KernelOutput(settings, closing);
    } catch (RuntimeException e) {
      closing.forEach(Runnable::run);
      throw e;
    }
    output.thread.start();
    if (!settings.kernel().dryRun()) {
      Thread warmUp = new Thread(() -> WarmUp.run(settings.kernel()), "warm-up");
      warmUp.setDaemon(true);
      warmUp.start();
    }
    return output;
  }

  @Override
  public void submit(List<PolicyDecision> decisions, Consumer<PolicyOutcome> outcomes) {
    submitted.set(new Submission(decisions, outcomes));
    thread.wake();
  }

  @Override
  public void close() {
    thread.close();
    synchronized (this) {
      closed = true;
      closing.forEach(Runnable::run);
    }
  }

  private long work() {
    if (guard != null) {
      monitor.keepRunning();
    }
    synchronized (this) {
      Submission submission = submitted.getAndSet(null);
      if (submission != null) {
        reconciler.setDecisions(submission.decisions, submission.outcomes);
      }
      long nowNs = System.nanoTime();
      if (guard != null && nowNs - heartbeatNs >= RuleGuard.GRACE_NS) {
        reconciler.holdAll();
      }
      long dueNs = reconciler.work();
      // Only a new submission shows that paths still follow link state.
      if (guard != null
          && submission != null
          && !reconciler.isFailing()
          && nowNs - heartbeatNs >= MIN_HEARTBEAT_NS) {
        guard.heartbeat();
        heartbeatNs = nowNs;
      }
      return dueNs;
    }
  }

  /** Acts on the monitor's thread, since each hand-over costs milliseconds on a busy machine. */
  private synchronized void onNotifications(List<String> lines) {
    if (!closed && reconciler.onNotifications(lines)) {
      thread.wake();
    }
  }
}
