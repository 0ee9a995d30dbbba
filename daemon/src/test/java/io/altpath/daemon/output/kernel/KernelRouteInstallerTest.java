package io.altpath.daemon.output.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.policy.Encoding;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class KernelRouteInstallerTest {
  private static final RouteKey KEY = RouteKey.primary(Prefix.parse("10.4.0.0/16"));

  private final FakeIp ip = new FakeIp();
  private final KernelRouteInstaller installer =
      new KernelRouteInstaller(new KernelSettings(200, 200, 20_000, false), ip, new FakeIp());

  @Test
  void writesOnlyWhatChanges() {
    reconcile("10.0.0.2", false);
    reconcile("10.0.0.2", true);
    reconcile("10.0.0.3", false);
    assertEquals(
        List.of("route add 10.4.0.0/16", "rule add priority", "route replace 10.4.0.0/16"),
        ip.changes);
    assertEquals(Map.of("10.4.0.0/16", "via inet 10.0.0.3"), ip.ours);
  }

  @Test
  void adoptsOrRemovesWhatAnEarlierRunLeft() {
    ip.ours.putAll(Map.of("10.4.0.0/16", "via a", "10.5.0.1/32", "via b", "0.0.0.0/0", "via c"));
    ip.rulePriorities.addAll(Set.of("20000", "777"));
    reconcile("10.0.0.2", false);
    assertEquals(Map.of("10.4.0.0/16", "via inet 10.0.0.2"), ip.ours);
    assertEquals(Set.of("20000"), ip.rulePriorities);
    assertTrue(ip.changes.contains("route replace 10.4.0.0/16"));
  }

  @Test
  void neverOverwritesAnotherProgramsRoute() {
    ip.foreign.add("10.4.0.0/16");
    assertEquals(
        Map.of(KEY, "another program has a route for it in this table"),
        reconcile("10.0.0.2", true));
    installer.close();
    assertEquals(Set.of("10.4.0.0/16"), ip.foreign);
  }

  @Test
  void aRefusalRemovesTheOldRouteAndIsRetriedAtEachAudit() {
    reconcile("10.0.0.2", false);
    ip.refusal = "Error: Nexthop has invalid gateway.";
    assertEquals(Map.of(KEY, "Nexthop has invalid gateway"), reconcile("10.0.0.3", false));
    assertEquals(Map.of(), ip.ours);
    ip.refusal = null;
    assertEquals(1, reconcile("10.0.0.3", false).size());
    assertEquals(Map.of(), reconcile("10.0.0.3", true));
    assertEquals(Map.of("10.4.0.0/16", "via inet 10.0.0.3"), ip.ours);
  }

  @Test
  void repairsWhatOthersRemoveOrAlter() {
    reconcile("10.0.0.2", false);
    ip.ours.clear();
    ip.rulePriorities.clear();
    reconcile("10.0.0.2", true);
    assertEquals(Set.of("20000"), ip.rulePriorities);
    ip.ours.replace("10.4.0.0/16", "via inet 10.6.6.6");
    reconcile("10.0.0.2", true);
    assertEquals(Map.of("10.4.0.0/16", "via inet 10.0.0.2"), ip.ours);
  }

  @Test
  void recoversAfterIpDies() {
    ip.broken = true;
    assertEquals(Map.of(KEY, "ip ended"), reconcile("10.0.0.2", false));
    ip.broken = false;
    assertEquals(Map.of(), reconcile("10.0.0.2", false));
    installer.close();
    assertEquals(Map.of(), ip.ours);
    assertEquals(Set.of(), ip.rulePriorities);
  }

  @Test
  void saysWhatTheKernelOrTheProcessLacks() {
    installer.requireSupport(Encoding.SRV6);
    assertEquals(Map.of(), ip.ours);
    assertTrue(
        refusal("Error: lwt encapsulation type not supported.").contains("load the modules mpls_"));
    assertTrue(refusal("RTNETLINK answers: Operation not permitted").contains("CAP_NET_ADMIN"));
  }

  private String refusal(String printed) {
    ip.refusal = printed;
    return String.valueOf(
        assertThrows(BadInputException.class, () -> installer.requireSupport(Encoding.MPLS))
            .getMessage());
  }

  private Map<RouteKey, String> reconcile(String via, boolean audit) {
    KernelRoute route = new KernelRoute(KEY, IpAddresses.parse(via));
    return installer.reconcile(Map.of(KEY, route), key -> false, audit);
  }
}
