package io.altpath.daemon.files.lsdb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SavedRepliesTest {
  @ParameterizedTest
  @EnumSource
  void readsTheRepliesOneAfterAnother(SavedLab lab) {
    Topology topology = read(capture(lab)).topology();
    assertEquals(List.of(6, 11), List.of(topology.getNodesCount(), topology.getLinksCount()));
    assertEquals(
        List.of(SavedLab.router(6)),
        topology.getNodesList().stream().filter(Node::getOverloaded).map(Node::getId).toList());
    Node r3 = topology.getNodes(2);
    assertEquals(
        List.of(
            "10.0.34.0/24",
            "10.0.123.0/24",
            "10.98.0.0/24",
            "10.99.0.0/24",
            "10.255.0.3/32",
            "192.0.2.0/24"),
        r3.getPrefixesList().stream().filter(prefix -> !prefix.contains(":")).toList());
    assertEquals(
        List.of(3, 30000, 1000, 4),
        List.of(
            r3.getSidIndex(),
            r3.getSrgb(0).getFirst(),
            r3.getSrgb(0).getSize(),
            r3.getMaxLabels()));

    Link link = link(topology, "10.2.14.1-10.2.14.4");
    assertEquals(
        List.of(256, 257, 70000),
        List.of(link.getIgpMetric(), link.getReverse().getIgpMetric(), link.getMetric()));
    assertEquals(
        List.of(2500.0, 250.0, 1.412),
        List.of(link.getCapacityMbps(), link.getAvailableMbps(), link.getDelayMs()));
    assertEquals(List.of("4"), link.getGroupsList());
    assertTrue(link.hasLabel());
    // A router without TE has its IGP metric for a TE metric.
    assertEquals(
        lab.isOspf() ? 65535 : 65, link(topology, "10.0.56.5-10.0.56.6").getReverse().getMetric());
  }

  @ParameterizedTest
  @EnumSource
  void aLansLinksShareItsRiskAndEachThatOfItsTwoPorts(SavedLab lab) {
    Multiset<Integer> risks = HashMultiset.create();
    read(capture(lab)).topology().getLinksList().forEach(link -> risks.addAll(link.getSrlgsList()));
    assertEquals(
        List.of(2, 2, 2, 3),
        risks.entrySet().stream().map(Multiset.Entry::getCount).sorted().toList());
  }

  @ParameterizedTest
  @EnumSource
  void passesOverPromptsAndCarriageReturns(SavedLab lab) {
    String session =
        lab.replies().entrySet().stream()
            .map(each -> "r1# " + each.getKey() + "\n" + each.getValue() + "\n")
            .collect(Collectors.joining());
    assertEquals(read(capture(lab)).topology(), read(session.replace("\n", "\r\n")).topology());
  }

  @Test
  void saysWhichReplyIsMissing() {
    assertEquals(
        "f: the reply to 'show ip ospf database network json' is missing",
        refusal(SavedLab.OSPF_10.text("router.json")));
    assertEquals(
        "f: the reply to 'show isis hostname' is missing",
        refusal(SavedLab.ISIS_10.text("detail.txt")));
    String isis = capture(SavedLab.ISIS_10);
    assertEquals(
        "f: the listing ends too soon", refusal(isis.substring(0, isis.indexOf("r4.9b-00"))));
  }

  @Test
  void namesTheLineOfABadValueAndNeverQuotesAPassword() {
    String capture =
        capture(SavedLab.ISIS_8)
            .replace(
                "  Hostname: r4\n", "  Hostname: r4\n  Authentication:\n    Password: hunter2\n");
    assertFalse(read(capture).toString().contains("hunter2"));
    assertEquals(
        "f: line 20: expected a whole number from 0 to 16777215, not \"x\"",
        refusal(
            "\n".repeat(16)
                + "Area A:\nIS-IS Level-2 link-state database:\nr.00-00 9 0x1 0x1 9 0/0/0\n  IS Reachability: 0000.0000.0001.00 (Metric: x)"));
  }

  private static String capture(SavedLab lab) {
    return String.join("\n", lab.replies().values());
  }

  private static TopologyFile read(String text) {
    return TopologyFile.read(TextFile.of("f", text), ReadOptions.NONE);
  }

  private static String refusal(String text) {
    return assertThrows(BadInputException.class, () -> read(text)).getMessage();
  }

  private static Link link(Topology topology, String id) {
    return topology.getLinksList().stream()
        .filter(link -> link.getId().equals(id))
        .findAny()
        .orElseThrow();
  }
}
