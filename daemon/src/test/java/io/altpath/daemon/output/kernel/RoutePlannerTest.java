package io.altpath.daemon.output.kernel;

import static io.altpath.daemon.output.kernel.SteeringFixture.ospf;
import static io.altpath.daemon.output.kernel.SteeringFixture.via;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import java.net.InetAddress;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoutePlannerTest {
  @Test
  void theDefaultRouteLeavesOutTheRoutersSubnetsAsTheyComeAndGo() {
    SteeringFixture lab = new SteeringFixture("prefixes = ['0.0.0.0/0', '::/0']");
    lab.change(
        "fe80::/64 dev e2 proto 2 metric 256 pref medium",
        "default via fe80::1 dev e2 metric 20 pref medium");
    lab.change("fd00:2::/64 dev e2 proto 2 metric 256 pref medium");
    lab.steer("a", via(2, "10.0.4.0/24"));
    assertEquals(
        Set.of("::/0 via inet6 fd00:2::2", "throw fe80::/64", "fd00:2::/64 dev e2"),
        lab.ipv6.ours(200));
    lab.change("10.8.0.0/24 dev lan proto 2", "Deleted 10.0.6.0/24 dev e6 proto 2");
    lab.after(0);
    assertEquals(
        Set.of(
            "0.0.0.0/0 via inet 10.0.2.2",
            "throw 10.0.2.0/24",
            "throw 10.0.4.0/24",
            "throw 10.8.0.0/24"),
        lab.routes());
    assertEquals(5, lab.outcomes.get("a").exceptions().size());
  }

  @Test
  void aPrefixInsideOwnSubnetIsRefused() {
    SteeringFixture lab = new SteeringFixture("prefixes = '10.0.4.128/25'");
    lab.steer("a", via(2));
    assertEquals(
        "refused 10.0.4.128/25 is in this router's own subnet 10.0.4.0/24", lab.status("a"));
  }

  @Test
  void aStandbyMustDeliverWhatThePrimaryDoes() {
    SteeringFixture lab = new SteeringFixture("prefixes = '10.9.0.0/16'");
    lab.decide(PolicyDecision.steer(lab.policy("a"), via(2, "10.9.1.0/24")).withStandby(via(4)));
    assertEquals(Set.of("10.9.0.0/16 via inet 10.0.2.2"), lab.routes());
  }

  @ParameterizedTest
  @CsvSource({
    "strict, off, 4, refused",
    "off, strict, 4, refused",
    "strict, strict, 2, installed",
    "strict, loose, 4, installed",
    "loose, strict, 4, installed"
  })
  void aStrictFilterRefusesOnlyWhereItWouldDropReplies(
      String all, String own, int neighbour, String state) {
    SteeringFixture lab = new SteeringFixture("prefixes = '10.9.0.0/16'");
    lab.change(ospf("10.8.0.0/15", 2));
    lab.steer("a", via(neighbour));
    lab.ipv4.netconf.addAll(
        List.of("inet all forwarding on rp_filter " + all + " ", "inet e2 rp_filter " + own));
    lab.reconciler.onNotifications(List.of("[NETCONF]inet all rp_filter " + all));
    lab.after(0);
    assertTrue(lab.status("a").startsWith(state), lab.status("a"));
  }

  @Test
  void eachCodePointHasATableAndARule() {
    SteeringFixture lab =
        new SteeringFixture(
            "prefixes = '10.9.0.0/16'",
            "prefixes = ['10.9.0.0/16', '10.9.1.0/24'], dscp = ['EF', 0]");
    lab.steer("a", via(2));
    lab.steer("b", via(4));
    assertEquals(Set.of("10.9.0.0/16 via inet 10.0.2.2"), lab.routes());
    assertEquals(
        Set.of("10.9.0.0/16 via inet 10.0.4.2", "10.9.1.0/24 via inet 10.0.4.2"),
        lab.ipv4.ours(200_046));
    String rule =
        "20000: from all fwmark %d/" + 0x7f000000 + " suppress_ifgroup 77 lookup %d proto 200";
    assertEquals(
        List.of(
            rule.formatted(0, 200),
            rule.formatted(1 << 24, 200_000),
            rule.formatted(47 << 24, 200_046)),
        lab.ipv4.rules);
    assertTrue(
        DscpMarker.ruleset(lab.settings)
            .contains(
                "ip dscp 46 ip daddr { 10.9.0.0/16 } meta mark set meta mark & 0x80ffffff | 0x2f000000\n"));
  }

  /**
   * Each address goes by its longest policy if that steers and delivers its route, or else by main.
   */
  @Test
  void agreesWithAPlainModelOfForwarding() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      List<Prefix> steered = randomPrefixes(random, 3);
      List<Prefix> main = randomPrefixes(random, 8);
      String[] delivered =
          main.stream()
              .filter(each -> random.nextBoolean())
              .map(Prefix::toString)
              .toArray(String[]::new);
      SteeringFixture lab =
          new SteeringFixture(
              steered.stream().map(each -> "prefixes = '" + each + "'").toArray(String[]::new));
      main.forEach(each -> lab.change(ospf(each.toString(), 2)));
      for (Policy policy : lab.settings.policies()) {
        int neighbour = 10 + steered.indexOf(policy.prefixes().get(0));
        lab.decide(
            random.nextInt(3) == 0
                ? PolicyDecision.withdraw(policy, "no path")
                : PolicyDecision.steer(policy, via(neighbour, delivered)));
      }
      Map<Prefix, List<InetAddress>> table = new HashMap<>();
      lab.ipv4.routes.stream()
          .map(FakeIp::parse)
          .filter(each -> each.key().table() == 200)
          .forEach(each -> table.put(each.prefix(), each.gateways()));
      for (int host = 0; host < 32; host++) {
        Prefix address = Prefix.parse("10.9.0." + host);
        Prefix owner = longest(steered, address);
        Prefix route = longest(main, address);
        int index = steered.indexOf(owner);
        boolean expected =
            owner != null
                && lab.status("" + (char) ('a' + index)).equals("installed")
                && (route == null
                    || route.contains(owner)
                    || List.of(delivered).contains(route.toString()));
        assertEquals(
            expected ? List.of(IpAddresses.parse("10.0." + (10 + index) + ".2")) : List.of(),
            table.getOrDefault(longest(table.keySet(), address), List.of()),
            "trial " + trial + ", " + address);
        assertEquals(route, address.longestMatch(new TreeSet<>(main)));
      }
    }
  }

  private static List<Prefix> randomPrefixes(Random random, int count) {
    return Stream.generate(
            () -> {
              int hostBits = random.nextInt(6);
              return Prefix.parse(
                  "10.9.0." + (random.nextInt(32) >> hostBits << hostBits) + "/" + (32 - hostBits));
            })
        .distinct()
        .limit(count)
        .collect(Collectors.toList());
  }

  private static Prefix longest(Collection<Prefix> prefixes, Prefix address) {
    return prefixes.stream()
        .filter(each -> each.contains(address))
        .max(Comparator.comparingInt(Prefix::length))
        .orElse(null);
  }
}
