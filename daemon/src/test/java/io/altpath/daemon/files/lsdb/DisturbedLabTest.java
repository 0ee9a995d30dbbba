package io.altpath.daemon.files.lsdb;

import static io.altpath.daemon.files.lsdb.SavedLab.router;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.altpath.daemon.model.igp.AdjacencyPairing;
import io.altpath.daemon.model.igp.AreaLinks;
import io.altpath.daemon.model.igp.IgpLink;
import io.altpath.daemon.model.igp.IgpTopology;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.model.igp.TeFigures;
import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.daemon.model.igp.view.Ways;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.net.Prefix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The lab's replies with something changed: by editing them, or as FRR gave them. */
class DisturbedLabTest {
  private static final Path CAPTURES = Path.of("../../shared/data/lsdb");
  private static final String ROUTERS = LsaType.ROUTER.command();
  private static final String OPAQUE = LsaType.OPAQUE_AREA.command();

  @Test
  void aFlushedRouterLsaTakesItsLinks() {
    LinkStateDatabase database =
        edited(
            SavedLab.OSPF_10,
            ROUTERS,
            "\"lsaAge\":26(,[^{]*\"linkStateId\":\"10.255.0.2\")",
            "\"lsaAge\":3600$1");
    assertEquals(7, links(database).size());
    assertEquals(Set.of(router(3)), ways(database, "10.99.0.0/24").ends());
  }

  @Test
  void aParallelLinkThatOneEndHasDroppedLeavesItsWaysUnsettled() {
    LinkStateDatabase database =
        edited(SavedLab.OSPF_10, ROUTERS, ",\"link\\d\":\\{[^}]*\"0.0.1.157\"[^}]*}", "");
    assertEquals(9, links(database).size());
    assertEquals(3, AdjacencyPairing.pair(database).get(0).unpaired().size());
    database =
        edited(
            SavedLab.OSPF_10,
            ROUTERS,
            "(\"routerInterfaceAddress\":\"10.1.14.1\"[^}]*\"tos0Metric\":)100",
            "$11",
            ",\"link\\d\":\\{[^}]*\"10.1.14.4\"[^}]*}",
            "");
    assertEquals(
        "10.255.0.1 and 10.255.0.4 disagree on the links between them",
        ways(database, "10.255.0.4/32").objection());
  }

  @Test
  void aForwardingAddressDrawsAnExternalsPackets() {
    LinkStateDatabase database =
        edited(
            SavedLab.OSPF_8,
            LsaType.EXTERNAL.command(),
            "\"forwardAddress\":\"0.0.0.0\"",
            "\"forwardAddress\":\"10.99.0.7\"");
    ForwardingView view = ForwardingView.of(database, AdjacencyPairing.pair(database));
    assertEquals(
        router(2), view.route(router(1), Prefix.parse("192.0.2.1")).nextHops().get(0).to());
    assertEquals(
        "10.255.0.2 hands 192.0.2.0/24 to the forwarding address 10.99.0.7",
        ways(database, "192.0.2.0/24").objection());
  }

  @Test
  void aFigureThatIsNoNumberSpoilsNothingElse() {
    LinkStateDatabase database =
        edited(
            SavedLab.OSPF_10,
            OPAQUE,
            "Maximum Bandwidth: \\S+",
            "Maximum Bandwidth: -nan",
            "Normal Average",
            "Anomalous Average");
    TeFigures te = links(database).get("10.1.14.1-10.1.14.4").forward().adjacency().te();
    assertEquals(
        List.of(OptionalDouble.empty(), OptionalLong.of(1411)),
        List.of(te.capacityMbps(), te.delayUs()));
  }

  @Test
  void theMaximumIsisMetricDrainsARouterAndLeavesItsWaysUnsettled() {
    LinkStateDatabase database =
        edited(
            SavedLab.ISIS_8,
            IsisDatabase.DETAIL,
            "(\\.00 \\(Metric: )(15|51|56)\\)",
            "$116777215)");
    assertTrue(new IgpTopology(7).of(database, List.of()).nodes().get(4).overloaded());
    assertEquals(
        "link 10.0.15.1-10.0.15.5 has the maximum metric, which not every router uses",
        ways(database, "10.255.0.5/32").objection());
  }

  @Test
  void aRouterThatHasOnlyNarrowMetricsIsNotRoutedThroughByOneWithWide() {
    LinkStateDatabase database =
        edited(
            SavedLab.ISIS_8,
            IsisDatabase.DETAIL,
            "Extended (Reachability: \\S+ \\(Metric: 6[45]\\))",
            "IS $1");
    assertEquals(9, links(database).size());
  }

  @Test
  void tellsApartRoutersOfOneNameByTheirOrder() {
    Map<String, String> replies =
        new HashMap<>(
            Maps.transformValues(
                SavedLab.ISIS_10.replies(),
                text -> text.replaceAll("frankfurt-core(-router-.)?", "frr")));
    assertEquals(
        links(SavedLab.ISIS_10.database()).keySet(),
        links(SavedLab.ISIS_10.database(replies)).keySet());
  }

  @Test
  void seesALevel1LinkThatItsOwnDatabaseLacks() {
    // r1 and r3 share a subnet but no level-2 adjacency, so r1 may not take level 2 to r3.
    String detail =
        "Area A:\nIS-IS Level-2 link-state database:\n"
            + lsp(0, "1", "10.0.0.0/32")
            + lsp(1, "02", "10.0.13.0/24")
            + lsp(2, "13", "10.0.0.2/32")
            + lsp(3, "2", "10.0.13.0/24")
            + "  Extended IP Reachability: 10.9.0.0/24 (Metric: 1)\n    4 LSPs\n";
    LinkStateDatabase database =
        IsisDatabase.read(TextFile.of("", detail), TextFile.of("", "")).toDatabase();
    assertEquals(
        "1 may reach 10.9.0.0/24 through an area that this router does not see",
        ways(database, "10.9.0.0/24").objection());
    assertNull(ways(database, "10.0.0.2/32").objection());
  }

  @Test
  void takesTheNextHopsThatTheLspsLackFromTheHellos() {
    String neighbours =
        """
        Area LAB:
         frankfurt-core-router-b
            Interface: lan, Level: 2, State: Up, Expires in 39s
            Area Address(es):
              49.0002
            IPv4 Address(es):
              10.0.123.3
            IPv6 Address(es):
              fe80::3
            Global IPv6 Address(es):
              fd00:1::3
        """;
    String interfaces =
        """
        Area LAB:
          Interface: lan, State: Up, Active, Circuit Id: 0x6e
            Type: lan, Level: L2, SNPA: c633.fd61.1ff1
            Level-2 Information:
              Metric: 10, Active neighbors: 2
            IP Prefix(es):
              10.0.123.1/24
            IPv6 Link-Locals:
              fe80::1/64
            IPv6 Prefixes:
              fd00:1::1/64
        """;
    AreaLinks level2 = AdjacencyPairing.pair(SavedLab.ISIS_10.database()).get(0);
    AreaLinks completed =
        IsisNeighbours.read(TextFile.of("", neighbours), TextFile.of("", interfaces))
            .complete(level2, router(1));
    IgpLink changed =
        Iterables.getOnlyElement(
            Sets.difference(Set.copyOf(completed.links()), Set.copyOf(level2.links())));
    assertEquals("10.0.123.1-10.255.0.3", changed.id());
    assertEquals(List.of("10.0.123.3", "fd00:1::3"), changed.back().port().addresses());
  }

  @ParameterizedTest
  @CsvSource({
    "ISIS_8, no-hostname-dynamic, 11",
    "ISIS_10, no-hostname-dynamic, 11",
    "ISIS_8, same-hostnames, 11",
    "ISIS_10, same-hostnames, 11",
    "ISIS_8, fragments, 11",
    "ISIS_10, fragments, 11",
    "ISIS_8, purged, 10",
    "ISIS_10, purged, 10",
    "OSPF_8, r2-killed, 7",
    "OSPF_10, r2-killed, 7",
    "OSPF_8, eth34-down, 10",
    "OSPF_10, eth34-down-and-un24a-te-flushed, 10"
  })
  void readsWhatFrrPrintedAfterADisturbance(SavedLab lab, String folder, int links)
      throws IOException {
    Set<String> ids = links(captured(lab, folder)).keySet();
    assertEquals(links, ids.size(), ids::toString);
    assertEquals(Set.of(), Sets.difference(ids, links(lab.database()).keySet()));
  }

  @ParameterizedTest
  @EnumSource(names = {"ISIS_8", "ISIS_10"})
  void passesOverFlexAlgoAndOtherTopologies(SavedLab lab) throws IOException {
    Map<String, String> replies = lab.replies();
    replies.put(IsisDatabase.DETAIL, capture(lab, "variants").get(IsisDatabase.DETAIL));
    if (lab == SavedLab.ISIS_10) {
      replies.put(
          IsisDatabase.HOSTNAMES, capture(lab, "same-hostnames").get(IsisDatabase.HOSTNAMES));
    }
    Map<String, IgpLink> links = links(lab.database(replies));
    assertEquals(links(lab.database()).keySet(), links.keySet());
    TeFigures te = links.get("10.255.0.2-10.255.0.4").forward().adjacency().te();
    assertEquals(
        List.of(OptionalLong.of(241), OptionalLong.of(2421)), List.of(te.metric(), te.delayUs()));
  }

  private static String lsp(int system, String neighbours, String prefix) {
    return "0000.0000.000%d.00-00 %s 9 0x1 0x1 9 0/0/0\n".formatted(system, system == 0 ? "*" : "")
        + "  Protocols Supported: IPv4\n  Area Address: 49.0001\n"
        + neighbours.replaceAll(".", "  Extended Reachability: 0000.0000.000$0.00 (Metric: 1)\n")
        + "  Extended IP Reachability: "
        + prefix
        + " (Metric: 1)\n";
  }

  private static LinkStateDatabase captured(SavedLab lab, String folder) throws IOException {
    Map<String, String> replies = lab.replies();
    replies.putAll(capture(lab, folder));
    return lab.database(replies);
  }

  private static Map<String, String> capture(SavedLab lab, String folder) throws IOException {
    assumeTrue(Files.isDirectory(CAPTURES), "the larger captures are not here");
    Map<String, String> replies = new HashMap<>();
    for (String command : lab.replies().keySet()) {
      Path file =
          CAPTURES
              .resolve(lab.folder)
              .resolve(folder)
              .resolve(command.replace(' ', '-') + (command.endsWith("json") ? ".json" : ".txt"));
      if (Files.exists(file)) {
        replies.put(command, Files.readString(file));
      }
    }
    assertFalse(replies.isEmpty());
    return replies;
  }

  /** Takes patterns and their replacements in turn. */
  private static LinkStateDatabase edited(SavedLab lab, String command, String... edits) {
    Map<String, String> replies = lab.replies();
    for (int i = 0; i < edits.length; i += 2) {
      String before = replies.put(command, replies.get(command).replaceAll(edits[i], edits[i + 1]));
      assertFalse(before.equals(replies.get(command)), edits[i]);
    }
    return lab.database(replies);
  }

  private static Map<String, IgpLink> links(LinkStateDatabase database) {
    Map<String, IgpLink> links = new HashMap<>();
    AdjacencyPairing.pair(database)
        .forEach(area -> area.links().forEach(link -> links.putIfAbsent(link.id(), link)));
    return links;
  }

  private static Ways ways(LinkStateDatabase database, String prefix) {
    return ForwardingView.of(database, AdjacencyPairing.pair(database))
        .firstHops(database.self(), List.of(Prefix.parse(prefix)), "")
        .unsteered();
  }
}
