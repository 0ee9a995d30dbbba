package io.altpath.daemon.files.lsdb;

import static io.altpath.daemon.files.lsdb.SavedLab.objects;
import static io.altpath.daemon.files.lsdb.SavedLab.router;
import static io.altpath.daemon.files.lsdb.SavedLab.strings;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import com.google.gson.JsonObject;
import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.model.igp.AdjacencyPairing;
import io.altpath.daemon.model.igp.AreaLinks;
import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpArea;
import io.altpath.daemon.model.igp.IgpLink;
import io.altpath.daemon.model.igp.IgpLink.Direction;
import io.altpath.daemon.model.igp.IgpRouter;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.model.igp.SegmentRouting;
import io.altpath.daemon.model.igp.TeFigures;
import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.daemon.model.igp.view.Hop;
import io.altpath.daemon.model.igp.view.Ways;
import io.altpath.daemon.support.net.Prefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the readers to the lab's definition, and the view to the routers' own tables. */
class SavedLabTest {
  @ParameterizedTest
  @EnumSource
  void readsEveryRouter(SavedLab lab) {
    LinkStateDatabase database = lab.database();
    assertEquals(router(1), database.self());
    for (JsonObject node : objects(lab.expected(), "nodes")) {
      String id = node.get("routerId").getAsString();
      Map<String, IgpRouter> byArea = new HashMap<>();
      for (IgpArea area : database.areas()) {
        area.routers().stream()
            .filter(each -> each.id().equals(id))
            .forEach(each -> byArea.put(area.id(), each));
      }
      assertEquals(Set.copyOf(strings(node, "scopes")), byArea.keySet());
      IgpRouter home = byArea.get(strings(node, "scopes").get(0));
      List<String> prefixes =
          home.prefixes().stream().map(each -> each.prefix().toString()).toList();
      assertTrue(prefixes.containsAll(strings(node, "prefixes")), id);
      assertEquals(
          node.get("overload").getAsBoolean() && !lab.isOspf(),
          home.has(IgpRouter.Flag.OVERLOADED));
      if (!lab.isOspf()) {
        assertEquals(node.get("hostname").getAsString(), home.name());
        assertEquals(node.get("systemId").getAsString(), SystemIds.format(home.systemId()));
      }
      assertSegmentRouting(node, home.segmentRouting());
    }
  }

  private static void assertSegmentRouting(JsonObject node, SegmentRouting read) {
    assertEquals(
        node.has("locator") ? List.of(Prefix.parse(node.get("locator").getAsString())) : List.of(),
        read.locators());
    assertEquals(
        read.locators().stream().map(each -> each.toString().replace("/48", "")).toList(),
        read.endSids());
    if (node.has("srgb")) {
      int first = node.getAsJsonArray("srgb").get(0).getAsInt();
      int last = node.getAsJsonArray("srgb").get(1).getAsInt();
      assertEquals(List.of(new LabelBlock(first, last - first + 1)), read.srgb());
      assertEquals(OptionalLong.of(node.get("sidIndex").getAsLong()), read.sidIndex());
      assertEquals(OptionalInt.of(node.get("msd").getAsInt()), read.msd());
    } else {
      assertEquals(List.of(), read.srgb());
      assertEquals(OptionalLong.empty(), read.sidIndex());
    }
  }

  @ParameterizedTest
  @EnumSource
  void readsEveryLinkAndNoOther(SavedLab lab) {
    for (AreaLinks area : AdjacencyPairing.pair(lab.database())) {
      List<String> expected = new ArrayList<>();
      for (JsonObject link : objects(lab.expected(), "links")) {
        if (strings(link, "scopes").contains(area.area().id())) {
          for (JsonObject from : objects(link, "ends")) {
            objects(link, "ends").stream()
                .filter(to -> !to.equals(from))
                .forEach(
                    to ->
                        expected.add(
                            describe(link, from, area.area())
                                + " <> "
                                + describe(link, to, area.area())));
          }
        }
      }
      List<String> read = new ArrayList<>();
      for (IgpLink link : area.links()) {
        read.add(describe(link, link.forward()) + " <> " + describe(link, link.back()));
        read.add(describe(link, link.back()) + " <> " + describe(link, link.forward()));
      }
      assertEquals(expected.stream().sorted().toList(), read.stream().sorted().toList());
      assertEquals(List.of(), area.unpaired());
    }
  }

  private static String describe(JsonObject link, JsonObject end, IgpArea area) {
    String cost = area.id().equals("level-1") && end.has("level1Cost") ? "level1Cost" : "cost";
    String text =
        link.get("kind").getAsString()
            + " "
            + router(end.get("node").getAsInt())
            + " "
            + end.get(cost);
    if (!end.has("delayUs") || end.has("teUnseenByR1")) {
      return text;
    }
    return text
        + Stream.of("delayUs", "capacityMbps", "availableMbps", "adminGroup", "teMetric")
            .map(name -> end.get(name).getAsDouble())
            .toList();
  }

  private static String describe(IgpLink link, Direction direction) {
    String kind = link.lan() == null ? "point-to-point " : "broadcast ";
    String text = kind + direction.from().id() + " " + direction.adjacency().metric();
    TeFigures te = direction.adjacency().te();
    if (te.equals(TeFigures.NONE)) {
      return text;
    }
    return text
        + List.of(
            (double) te.delayUs().orElseThrow(),
            te.capacityMbps().orElseThrow(),
            te.availableMbps().orElseThrow(),
            te.groups().stream().mapToDouble(bit -> 1L << bit).sum(),
            (double) te.metric().orElseThrow());
  }

  @ParameterizedTest
  @EnumSource
  void namesLinksAfterTheirInterfaces(SavedLab lab) {
    assertEquals(linkNames(lab).keySet(), links(lab).keySet());
  }

  @ParameterizedTest
  @EnumSource
  void readsTheRedistributedPrefix(SavedLab lab) {
    JsonObject external = lab.expected().getAsJsonObject("external");
    Prefix prefix = Prefix.parse(external.get("prefix").getAsString());
    Ways ways = view(lab).firstHops(router(1), List.of(prefix), "").unsteered();
    assertEquals(Set.of(router(external.get("node").getAsInt())), ways.ends());
  }

  @Test
  void readsAdjacencySidsFromTextOrBytes() {
    for (SavedLab lab : List.of(SavedLab.OSPF_8, SavedLab.OSPF_10)) {
      assertEquals(
          Map.of(router(4), lab == SavedLab.OSPF_8 ? 15001 : 15003),
          links(lab).get("10.1.14.1-10.1.14.4").forward().adjacency().labels());
      // A member of a LAN has a SID to the designated router only, and that has one for r2 only.
      IgpLink lan = links(lab).get("10.0.123.1-10.0.123.3");
      assertEquals(Set.of(router(3)), lan.forward().adjacency().labels().keySet());
      assertEquals(Map.of(router(2), 15003), lan.back().adjacency().labels());
    }
    IgpAdjacency isis = links(SavedLab.ISIS_10).get("10.0.15.1-10.0.15.5").forward().adjacency();
    assertEquals(Map.of(router(5), 15008), isis.labels());
    assertEquals(Map.of(router(5), "fc00:0:1:5::"), isis.srv6Sids());
    assertEquals(List.of("10.0.15.1", "fd00:7::1"), isis.local().addresses());
    IgpAdjacency lan = links(SavedLab.ISIS_10).get("10.0.123.1-10.0.123.2").forward().adjacency();
    assertEquals(Set.of(router(2), router(3)), lan.labels().keySet());
    assertEquals(Set.of(router(2), router(3)), lan.srv6Sids().keySet());
  }

  @ParameterizedTest
  @EnumSource
  void predictsEveryRoutingTable(SavedLab lab) {
    ForwardingView view = view(lab);
    Map<String, String> names = linkNames(lab);
    Map<String, String> tables = new HashMap<>();
    Set<String> prefixes = new TreeSet<>(Set.of("0.0.0.0/0"));
    for (String row : lab.text("routes.txt").lines().toList()) {
      List<String> words = Splitter.on(' ').limit(3).splitToList(row);
      tables.put(words.get(0) + " " + words.get(1), words.get(2));
      prefixes.add(words.get(1));
    }
    for (int number = 1; number <= 6; number++) {
      for (String prefix : prefixes) {
        String row = number + " " + prefix;
        ForwardingView.IgpRoute route = view.route(router(number), Prefix.parse(prefix));
        if (route == null || !route.prefix().toString().equals(prefix)) {
          assertNull(tables.get(row), row);
          continue;
        }
        assertNull(route.doubt(), row);
        // isisd gives zebra no route to a prefix of its own that no other router has.
        String expected = tables.getOrDefault(row, "connected");
        // Of a type-2 external, zebra shows only the external metric.
        long metric = lab.isOspf() && prefix.startsWith("192.") ? 20 : route.cost();
        String hops =
            route.nextHops().stream()
                .map(hop -> names.get(hop.link()) + ":" + hop.to().charAt(9))
                .sorted()
                .collect(Collectors.joining(" "));
        assertEquals(expected, hops.isEmpty() ? "connected" : metric + " " + hops, row);
      }
    }
  }

  @Test
  void routesIpv6ByTheSameLinks() {
    Ways ways =
        view(SavedLab.ISIS_10)
            .firstHops(router(1), List.of(Prefix.parse("fc00:0:6::/48")), "")
            .unsteered();
    assertEquals(
        List.of(router(5), router(6)), ways.longest(hop -> 1).stream().map(Hop::to).toList());
  }

  private static ForwardingView view(SavedLab lab) {
    LinkStateDatabase database = lab.database();
    return ForwardingView.of(database, AdjacencyPairing.pair(database));
  }

  private static Map<String, IgpLink> links(SavedLab lab) {
    Map<String, IgpLink> links = new HashMap<>();
    AdjacencyPairing.pair(lab.database())
        .forEach(area -> area.links().forEach(link -> links.put(link.id(), link)));
    return links;
  }

  /** The lab's name for each of altpath's ids. In IS-IS, r3 gives no addresses. */
  private static Map<String, String> linkNames(SavedLab lab) {
    boolean ospf = lab.isOspf();
    String r3 = ospf ? "10.0.123.3" : router(3);
    return Map.ofEntries(
        Map.entry("10.0.123.1-10.0.123.2", "lan"),
        Map.entry("10.0.123.1-" + r3, "lan"),
        Map.entry("10.0.123.2-" + r3, "lan"),
        Map.entry((ospf ? "10.0.34.3" : router(3)) + "-10.0.34.4", "eth34"),
        Map.entry(ospf ? "10.255.0.2#212-10.255.0.4#412" : "10.255.0.2-10.255.0.4", "un24a"),
        Map.entry(ospf ? "10.255.0.2#213-10.255.0.4#413" : "10.255.0.2-10.255.0.4#2", "un24b"),
        Map.entry("10.1.14.1-10.1.14.4", "par14a"),
        Map.entry("10.2.14.1-10.2.14.4", "par14b"),
        Map.entry("10.0.15.1-10.0.15.5", "p15"),
        Map.entry("10.0.56.5-10.0.56.6", "p56"),
        Map.entry("10.0.46.4-10.0.46.6", "p46"));
  }
}
