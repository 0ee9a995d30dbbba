package io.altpath.daemon.output.kernel;

import io.altpath.daemon.policy.EncodedPath;
import io.altpath.daemon.policy.Encoding;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.policy.PrefixCoverage;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Plays a failure to a reconciler that has no kernel behind it. The JVM then has the code loaded,
 * linked and compiled before the first real failure needs it.
 */
final class WarmUp {
  private static final int POLICIES = 20;
  private static final int ROUNDS = 20;

  private WarmUp() {}

  static void run(KernelSettings settings) {
    List<Policy> policies = new ArrayList<>();
    for (int i = 0; i < POLICIES; i++) {
      List<Prefix> prefixes = List.of(Prefix.parse("203.0.113." + i));
      policies.add(new Policy("p" + i, prefixes, Set.of(), "", "", Encoding.FIRST_HOP));
    }
    ForwardingSettings forwarding = new ForwardingSettings(settings, policies);
    IpCommands ip = IpCommands.NONE;
    RouteReconciler reconciler =
        new RouteReconciler(
            forwarding,
            new KernelRouteInstaller(forwarding, 0, ip, ip),
            ip,
            ip,
            () -> "",
            System::nanoTime);
    reconciler.work();
    for (int round = 0; round < ROUNDS; round++) {
      EncodedPath path = pathVia("192.0.2." + round);
      EncodedPath standby = pathVia("198.51.100." + round);
      List<Policy> steered = policies.subList(0, round % 2 == 0 ? POLICIES : 1);
      reconciler.setDecisions(
          steered.stream()
              .map(policy -> PolicyDecision.steer(policy, path).withStandby(standby))
              .toList(),
          outcome -> {});
      String route = "203.0.113.0/24 via %s dev eth0 proto 188 metric 20";
      String subnet = "192.0.2.0/24 via 198.51.100.1 dev eth0 proto 188 metric 20";
      reconciler.onNotifications(
          List.of("[ROUTE]" + route.formatted("192.0.2." + round), "[ROUTE]" + subnet));
      reconciler.install();
      reconciler.onNotifications(
          List.of("[ROUTE]Deleted " + subnet, "[ROUTE]" + route.formatted("198.51.100.1")));
      reconciler.install();
    }
  }

  private static EncodedPath pathVia(String neighbour) {
    InetAddress address = IpAddresses.parse(neighbour);
    return new EncodedPath(
        List.of(neighbour),
        Map.of(AddressFamily.IPV4, address),
        List.of(),
        List.of(),
        PrefixCoverage.WHOLE,
        List.of(address),
        EncodedPath.Figures.UNKNOWN);
  }
}
