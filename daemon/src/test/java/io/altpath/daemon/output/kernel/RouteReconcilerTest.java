package io.altpath.daemon.output.kernel;

import static io.altpath.daemon.output.kernel.SteeringFixture.via;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Sets;
import io.altpath.daemon.policy.EncodedPath;
import io.altpath.daemon.policy.Encoding;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.policy.PrefixCoverage;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.IpAddresses;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RouteReconcilerTest {
  private static final String VIA_2 = "10.9.0.0/16 via inet 10.0.2.2";
  private static final String RULE = "20000: from all suppress_ifgroup 77 lookup 200 proto 200";

  private final SteeringFixture lab = new SteeringFixture("prefixes = '10.9.0.0/16'");
  private final FakeIp ip = lab.ipv4;

  @Test
  void writesOnlyWhatChanges() {
    lab.steer("a", via(2));
    lab.after(1000);
    lab.steer("a", via(4));
    assertEquals(
        List.of(
            "route add " + VIA_2,
            "rule add priority 20000 suppress_ifgroup 77",
            "route replace 10.9.0.0/16 via inet 10.0.4.2"),
        ip.changes);
  }

  @Test
  void takesOverFromAnEarlierRunWithNoGap() {
    ip.routes.addAll(
        List.of(VIA_2 + " table 200 proto 200", "10.5.0.0/16 via 10.0.2.2 table 200046 proto 200"));
    ip.rules.add("20000: from all suppress_ifgroup 5 lookup 200 proto 200");
    lab.decide(PolicyDecision.uninformed(lab.policy("a"), "no topology"));
    assertEquals(List.of(), ip.changes);
    lab.steer("a", via(2));
    assertEquals(
        List.of(
            "route delete 10.5.0.0/16",
            "rule add priority 20000 suppress_ifgroup 77",
            "rule delete priority 20000 suppress_ifgroup 5"),
        ip.changes);
  }

  @Test
  void givesUpAnEarlierRunsRoutesIfNoTopologyComes() {
    ip.routes.add(VIA_2 + " table 200 proto 200");
    ip.rules.add("777: from all lookup 200 proto 200");
    lab.decide(PolicyDecision.uninformed(lab.policy("a"), "no topology"));
    lab.after(10_000);
    assertEquals(Set.of(), lab.routes());
    assertEquals(List.of(), ip.rules);
  }

  @Test
  void neverOverwritesARouteThatAnotherProgramPutInPlaceOfOurs() {
    lab.steer("a", via(2));
    String foreign = "10.9.0.0/16 via 10.0.6.2 table 200 proto 4";
    lab.change(foreign);
    lab.steer("a", via(4));
    assertTrue(lab.status("a").endsWith(FamilyRoutes.TAKEN), lab.status("a"));
    lab.installer.close();
    assertTrue(ip.routes.contains(foreign));
  }

  @Test
  void drawsNoTrafficToAnotherProgramsRoutesAndLeavesItsRules() {
    List<String> foreign =
        List.of("20000: from 10.1.0.0/16 lookup 200", "20000: from all lookup 7 proto 200");
    ip.rules.addAll(foreign);
    lab.steer("a", via(2));
    lab.change("default via 10.0.6.2 table 200");
    lab.after(0);
    assertEquals(
        List.of(RULE.replace("all", "all to 10.9.0.0/16")), ip.rules.subList(2, ip.rules.size()));
    lab.installer.close();
    assertEquals(foreign, ip.rules);
    assertEquals(Set.of(), lab.routes());
  }

  @Test
  void aRefusalRemovesAllOfAPolicysRoutesAndIsRetried() {
    SteeringFixture two = new SteeringFixture("prefixes = ['10.9.0.0/16', 'fd09::/32']");
    two.steer("a", via(2));
    two.ipv4.refused = "10.0.4.2";
    two.steer("a", via(4));
    assertEquals(
        "refused 10.9.0.0/16 via inet 10.0.4.2: Nexthop has invalid gateway", two.status("a"));
    assertEquals(Set.of(), Sets.union(two.routes(), two.ipv6.ours(200)));
    two.ipv4.refused = "nothing";
    two.after(1000);
    assertEquals("installed", two.status("a"));
  }

  @Test
  void aRefusedStandbyIsLeftOutOfStatus() {
    ip.refused = "10.0.4.2";
    lab.decide(PolicyDecision.steer(lab.policy("a"), via(2)).withStandby(via(4)));
    assertEquals("installed", lab.status("a"));
    assertNull(lab.outcomes.get("a").decision().standby());
  }

  @Test
  void aRefusedRuleShowsInStatus() {
    ip.refused = "rule add";
    lab.steer("a", via(2));
    assertTrue(lab.status("a").contains("its rule: "), lab.status("a"));
  }

  @Test
  void repairsWhatOthersRemoveOrAlter() {
    lab.steer("a", via(2));
    ip.routes.replaceAll(line -> line.replace("10.0.2.2", "10.6.6.6"));
    ip.rules.clear();
    lab.after(1000);
    assertEquals(Set.of(VIA_2), lab.routes());
    assertEquals(List.of(RULE), ip.rules);
  }

  @Test
  void recoversAfterIpDies() {
    ip.broken = true;
    lab.steer("a", via(2));
    assertEquals("refused ip ended", lab.status("a"));
    assertTrue(lab.reconciler.isFailing());
    ip.broken = false;
    lab.after(1000);
    assertEquals("installed", lab.status("a"));
  }

  @Test
  void pinsTheFirstSidAndKnowsItsOwnSegmentsWhenListed() {
    InetAddress neighbour = IpAddresses.parse("fd00:2::2");
    List<Inet6Address> sids =
        Stream.of("fc00:3::2", "fc00:4::d").map(IpAddresses::parseSid).toList();
    lab.steer(
        "a",
        new EncodedPath(
            List.of("2"),
            Map.of(AddressFamily.IPV4, neighbour),
            List.of(),
            sids,
            PrefixCoverage.WHOLE,
            List.of(),
            EncodedPath.Figures.UNKNOWN));
    assertEquals(
        Set.of("10.9.0.0/16 encap seg6 mode encap segs fc00:3::2,fc00:4::d via inet6 fd00:2::2"),
        lab.routes());
    assertEquals(Set.of("fc00:3::2/128 via inet6 fd00:2::2"), lab.ipv6.ours(200));
    ip.changes.clear();
    lab.after(1000);
    assertEquals(List.of(), ip.changes);
  }

  @Test
  void aDryRunPrintsAndChangesNothing() {
    SteeringFixture dry = new SteeringFixture(true, "prefixes = '10.9.0.0/16'");
    dry.decide(PolicyDecision.steer(dry.policy("a"), via(2)).withStandby(via(4)));
    dry.after(1000);
    assertEquals(
        List.of(
            "ip route replace " + VIA_2 + " table 200 protocol 200",
            "ip route replace 10.9.0.0/16 metric 2048 via inet 10.0.4.2 table 200 protocol 200"),
        dry.printed);
    assertEquals("dry-run", dry.status("a"));
    assertEquals(List.of(), dry.ipv4.changes);
  }

  @Test
  void saysWhatTheKernelOrTheProcessLacks() {
    KernelProbe.requireSupport(Encoding.SRV6, lab.settings.kernel(), ip);
    assertEquals(Set.of(), lab.routes());
    assertTrue(probe("lwt encapsulation type not supported").contains("load the modules mpls_"));
    assertTrue(probe("Operation not permitted").contains("CAP_NET_ADMIN"));
  }

  private String probe(String refusal) {
    ip.refused = "route add";
    ip.refusal = refusal;
    return assertThrows(
            BadInputException.class,
            () -> KernelProbe.requireSupport(Encoding.MPLS, lab.settings.kernel(), ip))
        .getMessage();
  }
}
