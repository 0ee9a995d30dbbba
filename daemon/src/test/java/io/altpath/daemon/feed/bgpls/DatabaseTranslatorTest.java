package io.altpath.daemon.feed.bgpls;

import static io.altpath.daemon.wire.bgp.SpeakerMessages.END_OF_RIB;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.announce;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.cable;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.damage;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.link;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.metric;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.nlri;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.node;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.recorded;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.router;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.system;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.tlv;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.withdraw;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.daemon.model.igp.view.NodeSidRouting;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Prefix;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The nodes and links that routes become. */
class DatabaseTranslatorTest {
  private static final List<String> SQUARE =
      List.of(
          "10.0.12.1-10.0.12.2",
          "10.0.13.1-10.0.13.3",
          "10.0.24.2-10.0.24.4",
          "10.0.34.3-10.0.34.4");

  private final SimulatedPeers network = new SimulatedPeers();

  @AfterEach
  void stop() {
    network.close();
  }

  @Test
  void takesFrrsTopologyInBothIgps() {
    for (String lab : List.of("ospf", "isis")) {
      List<String> messages = recorded(lab);
      network.connect(0, String.join("", messages.subList(1, messages.size())));
      assertEquals(lab.equals("ospf") ? 4 : 5, network.linkIds().size());
      assertTrue(network.linkIds().containsAll(SQUARE));
      LinkDirection direction = network.linkRecord(SQUARE.get(1)).back();
      assertEquals(
          List.of(10_000.0, 5600.0, 2.0, 23L, 20L, List.of("0", "1")),
          List.of(
              direction.capacityMbps(),
              direction.availableMbps(),
              direction.delayMs().orElseThrow(),
              direction.metric(),
              direction.forwardingMetric(),
              direction.groups()));
      NodeRecord node = network.nodeRecord("10.255.0.3");
      assertEquals(3, node.sidIndex().orElseThrow());
      assertEquals(8, node.maxLabels().orElseThrow());
      assertEquals(List.of(new LabelBlock(16_000, 8000)), node.srgb());
      assertEquals(
          "10.255.0.2",
          network
              .conductor
              .snapshot()
              .igp()
              .route("10.255.0.1", Prefix.parse("10.255.0.4"))
              .nextHops()
              .get(0)
              .to());
      network.lose(0);
    }
  }

  @Test
  void joinsTwoDescriptionsOfALinkAndKeepsAnIdThatIsNoLongerStated() {
    List<String> messages = recorded("srv6");
    network.connect(0, String.join("", messages.subList(1, 31)));
    assertEquals("live [100, 12, 13, 24, 34]", network.summary());
    network.send(0, String.join("", messages.subList(31, 34)));
    assertEquals(
        List.of("10.255.0.1", "10.255.0.2", "10.255.0.3", "10.255.0.4"),
        network.conductor.state().topology().nodes().stream()
            .map(NodeRecord::id)
            .sorted()
            .toList());
    assertEquals(2, network.linkRecord(SQUARE.get(0)).forward().addresses().size());
    assertTrue(network.linkRecord(SQUARE.get(0)).forward().srv6Sid().startsWith("fcbb:bbbb:1:"));
  }

  @Test
  void makesAMeshOfAnIsisLanWithItsLabelsAndRisks() {
    String lan = system(1) + "05";
    network.connect(0);
    for (int i = 1; i <= 3; i++) {
      network.send(
          0,
          router(i),
          announce(link(lan, system(i))),
          announce(
              link(system(i), lan, tlv(259, "0a00640" + i)),
              metric(i),
              tlv(1096, "00000007"),
              tlv(1100, "30000000" + system(3) + "%06x".formatted(24_000 + i))));
    }
    network.send(0, END_OF_RIB);
    assertEquals("live [100, 100, 100]", network.summary());
    LinkDirection direction = network.linkRecord("10.0.100.2-10.0.100.3").forward();
    assertEquals(OptionalInt.of(24_002), direction.label());
    assertEquals(List.of(7, 4), List.of(direction.srlgs().get(0), direction.srlgs().size()));
    assertEquals(
        OptionalInt.empty(), network.linkRecord("10.0.100.1-10.0.100.2").forward().label());
  }

  @Test
  void leadsAnOspfLansPlainLabelToItsDesignatedRouter() {
    String lan = "0aff0002" + "0a006402";
    network.connect(
        0,
        announce(
            node("0aff0001")
                + node("0aff0002")
                + link(lan, "0aff0001")
                + link(lan, "0aff0002")
                + nlri(3, lan, tlv(265, "180a0064"))),
        announce(
            link("0aff0001", lan, tlv(259, "0a006401")), metric(1), tlv(1099, "60000000005dc1")),
        announce(
            link("0aff0002", lan, tlv(259, "0a006402")),
            metric(1),
            tlv(1100, "600000000aff0001005dc2")),
        END_OF_RIB);
    LinkRecord link = network.linkRecord("10.0.100.1-10.0.100.2");
    assertEquals(OptionalInt.of(24_001), link.forward().label());
    assertEquals(OptionalInt.of(24_002), link.back().label());
    assertEquals(
        List.of(Prefix.parse("10.0.100.0/24")), network.nodeRecord("10.255.0.1").prefixes());
  }

  @Test
  void pairsUnnumberedLinksByTheirIdsWhereverThoseStand() {
    network.connect(
        0,
        router(1),
        router(2),
        announce(link(system(1), system(2), tlv(258, "0000000500000009")), metric(1)),
        announce(link(system(1), system(2), tlv(258, "0000000600000008")), metric(1)),
        announce(link(system(2), system(1), tlv(258, "0000000800000006")), metric(1)),
        announce(link(system(2), system(1)), metric(1), tlv(258, "0000000900000005")),
        END_OF_RIB);
    assertEquals(
        List.of("10.255.0.1#5-10.255.0.2#9", "10.255.0.1#6-10.255.0.2#8"), network.linkIds());
  }

  @Test
  void makesOneLinkOfTwoTopologiesWithItsUnprotectedIpv4Label() {
    String ipv6 = tlv(263, "0002");
    network.connect(
        0,
        router(1, tlv(1024, "80")),
        router(2),
        cable(1, 2),
        announce(
            link(1, 2),
            metric(10),
            tlv(1099, "b0000000005dc1"),
            tlv(1099, "70000000005dc2"),
            tlv(1099, "30000000005dc3")),
        announce(link(system(1), system(2), ipv6) + link(system(2), system(1), ipv6), metric(99)),
        END_OF_RIB);
    assertEquals("live [12]", network.summary());
    assertEquals(OptionalInt.of(24_003), network.linkRecord(SQUARE.get(0)).forward().label());
    assertEquals(10, network.linkRecord(SQUARE.get(0)).forward().forwardingMetric());
    assertTrue(network.nodeRecord("10.255.0.1").overloaded());
  }

  @Test
  void takesNoAnycastOrPassedOnSidForANodesOwn() {
    network.connect(
        0,
        router(1),
        announce(nlri(3, system(1), tlv(265, "200a000001")), tlv(1158, "0000000000000001")),
        announce(nlri(3, system(1), tlv(265, "200a000002")), tlv(1158, "c000000000000002")),
        announce(
            nlri(3, system(1), tlv(265, "200a000003")),
            tlv(1158, "4080000000000009"),
            tlv(1158, "4000000000000003")),
        announce(nlri(6, system(1), tlv(518, "20010db8" + "00".repeat(12))), tlv(1250, "00140000")),
        END_OF_RIB);
    assertEquals(3, network.nodeRecord("10.255.0.1").sidIndex().orElseThrow());
    assertEquals("2001:db8::", network.nodeRecord("10.255.0.1").srv6Sid());
  }

  @Test
  void saysWhatItLeavesOutOrRenames() {
    network.connect(
        0,
        router(1),
        announce(node(system(2)), tlv(1028, "0aff0001")),
        cable(1, 2),
        cable(1, 3),
        announce(node("0aff0009")),
        END_OF_RIB);
    assertEquals("2", network.linkRecord(SQUARE.get(0)).to());
    assertEquals(
        "live; 2 routers with the router id of another, and so named by system id;"
            + " 1 link direction left out, for want of a Node NLRI; 1 node of ospf left out; see bgpls.igp",
        network.status().getParts(0).getSummary());
  }

  @Test
  void noDamagedUpdateMakesTheTopologyUnacceptable() {
    Random random = new Random(1);
    for (int round = 0; round < 120; round++) {
      List<String> messages = recorded(List.of("isis", "ospf", "srv6").get(round % 3));
      network.connect(0, END_OF_RIB);
      network.send(
          0,
          messages.stream()
              .skip(1)
              .map(each -> random.nextInt(3) == 0 ? damage(each, random) : each)
              .toArray(String[]::new));
      List<String> problems = network.status().getParts(0).getProblemsList();
      assertTrue(
          problems.stream().noneMatch(each -> each.contains("refused")), problems.toString());
      network.lose(0);
    }
    network.connect(0, END_OF_RIB);
    assertEquals(64 << 10, network.memory.usedBytes(MemoryUse.ADVERTISEMENTS));
  }

  @Test
  void goesByAPrefixsOwnFlagsAndTakesNoIndexThatIsFlaggedAsAValue() {
    network.connect(
        0,
        router(1),
        announce(nlri(3, system(1), tlv(265, "200a000001")), tlv(1158, "4800000000000001")),
        announce(
            nlri(3, system(1), tlv(265, "200a000002")),
            tlv(1158, "4000000000000002"),
            tlv(1170, "60")),
        announce(
            nlri(3, system(1), tlv(265, "200a000003")),
            tlv(1158, "0000000000000003"),
            tlv(1170, "20")),
        END_OF_RIB);
    assertEquals(3, network.nodeRecord("10.255.0.1").sidIndex().orElseThrow());
  }

  @Test
  void aMappingServerDoesNotAdvertiseWhatItOnlyMaps() {
    String range = tlv(1159, "00000008" + tlv(1158, "0000000000000009"));
    network.connect(
        0,
        router(1),
        announce(nlri(3, system(1), tlv(265, "200a000001")), range),
        announce(nlri(3, system(1), tlv(265, "200a000002")), tlv(1155, "0000000a"), range),
        announce(
            nlri(3, system(1), tlv(265, "200a000003")), tlv(1152, "40"), tlv(1155, "0000000a")),
        END_OF_RIB);
    assertEquals(List.of(Prefix.parse("10.0.0.2")), network.nodeRecord("10.255.0.1").prefixes());
  }

  @ParameterizedTest
  @CsvSource({
    "06, '', '', false",
    "06, 0c, '', false",
    "06, 04, '', true",
    "06, 08, '', true",
    "06, 00, '', true",
    "06, 08, 200a000001, false",
    "06, 00, 200a000001, true",
    "03, 00, '', false"
  })
  void anOspfv3RouterNeedsItsBitsForTransit(
      String protocol, String flags, String ipv4Prefix, boolean overloaded) {
    UnaryOperator<String> inProtocol = nlri -> nlri.substring(0, 8) + protocol + nlri.substring(10);
    network.connect(
        0,
        announce(inProtocol.apply(node("0aff0001")), flags.isEmpty() ? "" : tlv(1024, flags)),
        ipv4Prefix.isEmpty()
            ? ""
            : announce(inProtocol.apply(nlri(3, "0aff0001", tlv(265, ipv4Prefix)))),
        END_OF_RIB);
    assertEquals(overloaded, network.nodeRecord("10.255.0.1").overloaded());
  }

  @ParameterizedTest
  @CsvSource({"00000002, true", "00008002, false", "80034002, true"})
  void routesIpv6ByItsOwnTopologyAndOverloadBit(String topologies, boolean carriesTransit) {
    String inIpv6 = tlv(263, "0002");
    network.connect(
        0,
        router(1, tlv(263, topologies)),
        router(2),
        announce(
            link(system(1), system(2), inIpv6) + link(system(2), system(1), inIpv6), metric(1)),
        END_OF_RIB);
    ForwardingView igp = network.conductor.snapshot().igp();
    NodeSidRouting ipv6 = igp.nodeSids(AddressFamily.IPV6);
    assertEquals(List.of(1L, 1L), ipv6.hops().stream().map(each -> each.metric()).toList());
    assertEquals(carriesTransit, ipv6.carriesTransit("10.255.0.1"));
    assertFalse(network.nodeRecord("10.255.0.1").overloaded());
  }

  @Test
  void changesOneByOneGiveWhatTheSameRoutesGiveAtOnce() {
    Random random = new Random(3);
    Map<String, String> standing = new LinkedHashMap<>();
    network.connect(0, router(7), router(8), cable(7, 8), END_OF_RIB);
    int mostLinks = 0;
    for (int step = 1; step <= 200; step++) {
      int near = 1 + random.nextInt(4);
      int far = 1 + (near + random.nextInt(3)) % 4;
      int kind = random.nextInt(5);
      String nlri =
          kind == 0
              ? node(system(near))
              : kind == 1 ? link(system(near), system(far)) : link(near, far);
      if (random.nextInt(4) == 0) {
        standing.remove(nlri);
        network.send(0, withdraw(nlri));
      } else {
        standing.put(
            nlri, kind == 0 ? announce(nlri) : announce(nlri, metric(1 + random.nextInt(3))));
        network.send(0, standing.get(nlri));
      }
      if (step % 10 == 0) {
        try (SimulatedPeers fresh = new SimulatedPeers()) {
          fresh.connect(
              0, router(7), router(8), cable(7, 8), String.join("", standing.values()), END_OF_RIB);
          assertEquals(
              Set.copyOf(fresh.conductor.state().topology().links()),
              Set.copyOf(network.conductor.state().topology().links()));
          assertEquals(fresh.conductor.state().heapBytes(), network.conductor.state().heapBytes());
          assertEquals(
              fresh.status().getParts(0).getSummary(), network.status().getParts(0).getSummary());
          mostLinks = Math.max(mostLinks, fresh.linkIds().size());
        }
      }
    }
    assertTrue(mostLinks > 5, mostLinks + " links");
  }
}
