package io.altpath.daemon.output.kernel;

import io.altpath.daemon.policy.EncodedPath;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.policy.PolicyOutcome;
import io.altpath.daemon.policy.PrefixCoverage;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A reconciler on a fake kernel. Neighbour N is 10.0.N.2 on interface eN, and link N+1 is beyond
 * it.
 */
final class SteeringFixture {
  final FakeIp ipv4 = new FakeIp();
  final FakeIp ipv6 = new FakeIp();
  final Map<String, PolicyOutcome> outcomes = new HashMap<>();
  final ForwardingSettings settings;
  final RouteInstaller installer;
  final RouteReconciler reconciler;
  final List<String> printed = new ArrayList<>();
  private final Map<String, PolicyDecision> decisions = new LinkedHashMap<>();
  private long nowNs;

  /** Takes the keys of each policy, which are named a, b and so on. */
  SteeringFixture(boolean dryRun, String... policies) {
    StringBuilder toml = new StringBuilder("[forwarding]\ndry_run = " + dryRun);
    for (int i = 0; i < policies.length; i++) {
      toml.append(
          "\npolicy.%c = {to = 'x', encoding = 'first-hop', %s}"
              .formatted((char) ('a' + i), policies[i]));
    }
    settings =
        ForwardingSettings.read(ConfigTable.parse(toml.toString()), Set.of("default"))
            .orElseThrow();
    installer =
        dryRun
            ? new DryRunInstaller(settings.kernel(), printed::add)
            : new KernelRouteInstaller(settings, 77, ipv4, ipv6);
    reconciler = new RouteReconciler(settings, installer, ipv4, ipv6, () -> "", () -> nowNs);
    for (int n : List.of(2, 4, 6)) {
      ipv4.routes.add("10.0.%d.0/24 dev e%d proto 2 scope 253".formatted(n, n));
    }
  }

  SteeringFixture(String... policies) {
    this(false, policies);
  }

  static EncodedPath via(int n, String... moreSpecifics) {
    InetAddress neighbour = IpAddresses.parse("10.0." + n + ".2");
    return new EncodedPath(
        List.of("" + n, "" + (n + 1)),
        Map.of(
            AddressFamily.IPV4,
            neighbour,
            AddressFamily.IPV6,
            IpAddresses.parse("fd00:" + n + "::2")),
        List.of(),
        List.of(),
        new PrefixCoverage(
            Set.of(), Stream.of(moreSpecifics).map(Prefix::parse).collect(Collectors.toSet())),
        List.of(neighbour, IpAddresses.parse("10.0." + (n + 1) + ".2")),
        EncodedPath.Figures.UNKNOWN);
  }

  static String ospf(String prefix, int n) {
    return "%s nhid 9 via 10.0.%d.2 dev e%d proto 188 metric 20".formatted(prefix, n, n);
  }

  Policy policy(String name) {
    return settings.policies().get(name.charAt(0) - 'a');
  }

  void steer(String name, EncodedPath path) {
    decide(PolicyDecision.steer(policy(name), path));
  }

  void decide(PolicyDecision decision) {
    decisions.put(decision.policy().name(), decision);
    reconciler.setDecisions(
        List.copyOf(decisions.values()),
        each -> outcomes.put(each.decision().policy().name(), each));
    reconciler.work();
  }

  /** Changes the kernel as another program would, and tells the reconciler, which gets no round. */
  void change(String... lines) {
    for (String line : lines) {
      String route = line.replace("Deleted ", "");
      RouteKey key = FakeIp.parse(route).key();
      FakeIp ip = key.prefix().family() == AddressFamily.IPV4 ? ipv4 : ipv6;
      ip.routes.removeIf(each -> FakeIp.parse(each).key().equals(key));
      if (route.equals(line)) {
        ip.routes.add(route);
      }
    }
    reconciler.onNotifications(Stream.of(lines).map(line -> "[ROUTE]" + line).toList());
  }

  void after(long ms) {
    nowNs += TimeUnit.MILLISECONDS.toNanos(ms);
    reconciler.work();
  }

  Set<String> routes() {
    return ipv4.ours(200);
  }

  String status(String name) {
    PolicyOutcome outcome = outcomes.get(name);
    return (EnumWords.of(outcome.state()) + " " + outcome.problem()).strip();
  }
}
