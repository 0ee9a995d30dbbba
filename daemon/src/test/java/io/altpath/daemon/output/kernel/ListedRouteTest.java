package io.altpath.daemon.output.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.net.IpAddresses;
import java.util.List;
import org.junit.jupiter.api.Test;

class ListedRouteTest {
  @Test
  void readsEveryNextHop() {
    ListedRoute route =
        FakeIp.parse(
            "10.9.0.0/24 nhid 3 proto 188 metric 20 \\\tnexthop via 10.0.1.2 dev via weight 1 \\\tnexthop via inet6 fe80::2 dev e2 weight 1 ");
    assertEquals(
        List.of(IpAddresses.parse("10.0.1.2"), IpAddresses.parse("fe80::2")), route.gateways());
    assertEquals(List.of("via", "e2"), route.devices());
    assertTrue(route.isFromIgp());
  }

  @Test
  void readsWhatWeWrite() {
    assertEquals(
        "10.4.1.1/32 metric 2048 encap mpls 15001/15003 via inet 10.0.13.3",
        FakeIp.parse(
                "10.4.1.1  encap mpls  15001/15003 via 10.0.13.3 dev e13 proto 200 metric 2048 linkdown ")
            .toKernelRoute()
            .toString());
    assertEquals(
        "throw ::/0",
        FakeIp.parse("9 default dev lo table 200 proto 200 metric 1024 pref medium")
            .toKernelRoute()
            .toString());
  }

  @Test
  void skipsOtherFamilies() {
    for (String line :
        List.of(
            "",
            "16 as to 17 via inet 10.0.1.2 dev e1",
            "(10.0.0.1,239.1.1.1) Iif: e1",
            "Dump terminated")) {
      assertNull(FakeIp.parse(line), line);
    }
  }
}
