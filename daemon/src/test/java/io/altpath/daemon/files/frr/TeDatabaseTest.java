package io.altpath.daemon.files.frr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.model.pairing.DirectionPairing;
import io.altpath.daemon.schema.LinkMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.graph.ArcState;
import io.altpath.v1.Link;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TeDatabaseTest {
  private static final Path CAPTURES = Path.of("../../shared/data/frr");

  @Test
  void convertsBytesAndMicrosecondsAndUndoesTheFloatRounding() {
    Link link =
        only(
            new TeDatabaseSample()
                .link(
                    1,
                    2,
                    "'max-link-bandwidth': 12499999744, 'available-bandwidth': 7e8, 'delay': 2500,"
                        + " 'te-metric': 7"));
    assertEquals("10.0.12.1-10.0.12.2", link.getId());
    assertEquals(List.of("10.255.0.1", "10.255.0.2"), List.of(link.getFrom(), link.getTo()));
    assertEquals(100_000, link.getCapacityMbps());
    assertEquals(5600, link.getAvailableMbps());
    assertEquals(2.5, link.getDelayMs());
    assertEquals(7, link.getMetric());
    assertEquals(10, link.getIgpMetric());
  }

  @Test
  void parallelLinksKeepTheirIdsInAnyOrderOfEdges() {
    TeDatabaseSample dump =
        TeDatabaseSample.square().link(1, 2, "10.0.99.1", "10.0.99.2", "'delay': 9000");
    List<Link> links = links(dump);
    assertEquals(5, links.size());
    assertEquals("10.0.99.1-10.0.99.2", links.get(1).getId());
    for (int seed = 0; seed < 20; seed++) {
      assertEquals(links, links(dump.shuffled(seed)));
    }
  }

  @Test
  void edgesMustMirrorEachOtherInAddressesToo() {
    TeDatabaseSample crossed =
        new TeDatabaseSample()
            .edge(1, 2, "10.0.1.1", "10.0.1.2", "")
            .edge(2, 1, "10.0.2.2", "10.0.2.1", "");
    assertEquals(List.of(), links(crossed));
  }

  @Test
  void dropsTheLeftoversOfADeadRouterWithAWarning() {
    TopologyFile file =
        read(TeDatabaseSample.square().withoutEdge(2, 4).withoutEdge(3, 4).database());
    assertEquals(
        List.of(TeDatabaseSample.id(1, 2), TeDatabaseSample.id(1, 3)),
        file.topology().getLinksList().stream().map(Link::getId).toList());
    assertTrue(file.warnings().get(0).startsWith("2 edges with no way back"));
    assertTrue(
        file.warnings()
            .get(0)
            .endsWith("\"10.0.24.4 of 10.255.0.4\", \"10.0.34.4 of 10.255.0.4\""));
  }

  @Test
  void theAnomalousBitIsNoDelayAndAnSrv6SidNoLabel() {
    String sids = "'segment-routing': [{'adj-sid': 'fc00:0:1:1::'}, {'adj-sid': 15001}]";
    Link link = only(new TeDatabaseSample().link(1, 2, "'delay': 2147484648, " + sids));
    assertEquals(1, link.getDelayMs());
    assertEquals(15_001, link.getLabel());
  }

  @Test
  void aRouterWithTheMaximumMetricOnAllItsLinksIsOverloaded() {
    String dump =
        TeDatabaseSample.square()
            .database()
            .replaceAll(
                "(\"local-vertex-id\": (2, [^,]*|3, [^,]*4), \"metric\": )10", "$116777215");
    TopologyFile file = read(dump);
    assertEquals(
        List.of(false, true, false, false),
        file.topology().getNodesList().stream().map(node -> node.getOverloaded()).toList());
    assertEquals(
        List.of(
            "1 router with the maximum metric on every link: taken as overloaded",
            "1 edge with the maximum IGP metric: the IGP avoids it, but a class may not"),
        file.warnings().subList(0, 2));
  }

  @Test
  void anAttributeMissingInOneDirectionIsNotTakenFromTheOther() {
    TeDatabaseSample dump =
        new TeDatabaseSample()
            .edge(1, 2, "10.0.0.1", "10.0.0.2", "'delay': 1000, 'admin-group': 2147483653")
            .edge(2, 1, "10.0.0.2", "10.0.0.1", "");
    var link = LinkMessages.toRecord(only(dump)).toSolver();
    ArcState back = Objects.requireNonNull(link.reverse());
    assertEquals(Set.of("0", "2", "31"), link.forward().groups());
    assertEquals(new ArcState(1_000_000_000, 1_000_000_000, ArcState.UNKNOWN_DELAY, 10), back);
  }

  @Test
  void availableBandwidthFallsBackToUnreservedAndThenToCapacity() {
    String capacity = "'max-link-bandwidth': 1250000";
    String unreserved = ", 'unreserved-bandwidth': [{'class-type-0': 1}, {'class-type-7': 250000}]";
    assertEquals(
        2, only(new TeDatabaseSample().link(1, 2, capacity + unreserved)).getAvailableMbps());
    assertEquals(10, only(new TeDatabaseSample().link(1, 2, capacity)).getAvailableMbps());
  }

  @Test
  void aMetricOfZeroIsUnknown() {
    Link link = only(new TeDatabaseSample().cost(0).link(1, 2));
    assertFalse(link.hasIgpMetric());
    assertEquals(1, link.getMetric());
  }

  @Test
  void theMaximumMetricsDoNotWrap() {
    Link link = only(new TeDatabaseSample().cost(0xFF_FFFF).link(1, 2, "'te-metric': 4294967295"));
    assertEquals(4_294_967_295L, LinkMessages.toRecord(link).forward().metric());
    assertEquals(16_777_215, link.getIgpMetric());
  }

  @Test
  void readsAnIpv6Link() {
    Link link = only(new TeDatabaseSample().link(1, 2, "2001:DB8:0::1", "2001:db8::2", ""));
    assertEquals("2001:db8::1-2001:db8::2", link.getId());
    assertTrue(isNamedAfterItsInterfaces(link));
  }

  @Test
  void aDualStackLinkIsOneLink() {
    Link link =
        only(new TeDatabaseSample().link(1, 2).link(1, 2, "2001:db8::1", "2001:db8::2", ""));
    assertEquals(TeDatabaseSample.id(1, 2), link.getId());
    assertEquals(List.of("10.0.12.2", "2001:db8::2"), link.getReverse().getAddressesList());
  }

  @Test
  void linksOfTwoFamiliesThatDifferAreTwo() {
    TeDatabaseSample dump =
        new TeDatabaseSample().link(1, 2).link(1, 2, "2001:db8::1", "2001:db8::2", "'delay': 5");
    assertEquals(2, links(dump).size());
  }

  @Test
  void aBadValueIsRefusedWithItsPlace() {
    String dump = new TeDatabaseSample().link(1, 2, "10.0.0.1", "10.0.0.2 dev lo", "").database();
    assertEquals(
        "ted.json: line 3: edge \"10.0.0.1\": remote-address: \"10.0.0.2 dev lo\" is not an IP address",
        assertThrows(BadInputException.class, () -> read(dump)).getMessage());
  }

  @ParameterizedTest
  @CsvSource({
    "ospf-sr-before, 12 13 24 34",
    "isis-before, 12 13 24 34",
    "ospf-link24-down, 12 13 34",
    "isis-r4-dead, 12 13"
  })
  void readsWhatFrrPrints(String capture, String routers) {
    Path file = Path.of("src/test/resources/io/altpath/frr/te", capture + ".json");
    List<String> ids =
        Stream.of(routers.split(" "))
            .map(ends -> TeDatabaseSample.id(ends.charAt(0) - '0', ends.charAt(1) - '0'))
            .toList();
    assertEquals(
        ids,
        TopologyFile.read(file, ReadOptions.NONE).topology().getLinksList().stream()
            .map(Link::getId)
            .toList());
  }

  @Test
  void readsEveryCaptureOfRealRouters() throws IOException {
    assumeTrue(Files.isDirectory(CAPTURES), "the captures are absent");
    try (Stream<Path> files = Files.walk(CAPTURES)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        var topology = TopologyFile.read(file, ReadOptions.NONE).topology();
        assertNotEquals(0, topology.getLinksCount(), file.toString());
        assertTrue(
            topology.getLinksList().stream().allMatch(TeDatabaseTest::isNamedAfterItsInterfaces),
            file.toString());
      }
    }
  }

  private static boolean isNamedAfterItsInterfaces(Link link) {
    return DirectionPairing.isNamedAfterItsInterfaces(LinkMessages.toRecord(link));
  }

  private static TopologyFile read(String json) {
    return TopologyFile.read(TextFile.of("ted.json", json), ReadOptions.NONE);
  }

  private static List<Link> links(TeDatabaseSample dump) {
    return read(dump.database()).topology().getLinksList();
  }

  private static Link only(TeDatabaseSample dump) {
    List<Link> links = links(dump);
    assertEquals(1, links.size());
    return links.get(0);
  }
}
