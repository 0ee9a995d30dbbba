package io.altpath.daemon.wire.bgp;

import static io.altpath.daemon.wire.bgp.SpeakerMessages.END_OF_RIB;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.HEX;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.announce;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.decode;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.link;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.recorded;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.tlv;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.wire.Tshark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the codec to Wireshark's. */
class BgpTsharkTest {
  private static final Path CAPTURES = Path.of("../../shared/data/wire");
  private static final String ATTRIBUTE_CODES = "bgp.update.path_attribute.type_code";
  private static final String FOR_FLEX_ALGO =
      "bgp.ls.tlv.application_specific_link_attributes.sabm.x";

  @Test
  void readsFrrAsTsharkDoes() throws IOException {
    List<String> messages = new ArrayList<>(recorded("isis"));
    messages.addAll(recorded("ospf"));
    messages.add(announce(link(1, 2), tlv(1096, "0000000700000009"), tlv(1099, "30000000005dc1")));
    assertAgrees(messages);
  }

  @Test
  void readsOtherRoutersAsTsharkDoes() throws IOException {
    assumeTrue(Files.isDirectory(CAPTURES), CAPTURES + " is absent");
    List<String> messages = new ArrayList<>();
    try (var files = Files.newDirectoryStream(CAPTURES, "{bgpls,attr,nlri}-*.hex")) {
      for (Path file : files) {
        String name = file.getFileName().toString();
        for (String line : Files.readAllLines(file)) {
          messages.add(
              name.startsWith("bgpls")
                  ? line
                  : name.startsWith("attr") ? announce(link(1, 2), line) : announce(line));
        }
      }
    }
    assertAgrees(messages);
  }

  @Test
  void tsharkFindsOursWellFormed() throws IOException {
    List<byte[]> ours =
        List.of(
            BgpEncoder.open(4_200_000_000L, 1, 90),
            BgpEncoder.keepalive(),
            BgpEncoder.endOfRib(),
            BgpEncoder.notification(Notification.SHUTDOWN),
            BgpEncoder.notification(new Notification(2, 7, BgpEncoder.LINK_STATE_CAPABILITY)));
    List<Map<String, String>> rows =
        Tshark.decode(
            Lists.transform(ours, HEX::formatHex),
            List.of("bgp.type", "bgp.cap.4as", "_ws.malformed"));
    assertEquals(
        List.of("1", "4", "2", "3", "3"), Lists.transform(rows, row -> row.get("bgp.type")));
    assertEquals("4200000000", rows.get(0).get("bgp.cap.4as"));
    rows.forEach(row -> assertEquals("", row.get("_ws.malformed")));
  }

  private static void assertAgrees(List<String> messages) throws IOException {
    List<String> updates = messages.stream().filter(each -> each.startsWith("02", 36)).toList();
    List<String> names = List.copyOf(fields(decode(END_OF_RIB)).keySet());
    List<String> asked = new ArrayList<>(List.of(ATTRIBUTE_CODES, FOR_FLEX_ALGO));
    names.forEach(name -> asked.add("bgp.ls." + name));
    List<Map<String, String>> rows = Tshark.decode(updates, asked);
    List<String> differences = new ArrayList<>();
    for (int i = 0; i < updates.size(); i++) {
      LinkStateUpdate update = decode(updates.get(i));
      assertEquals(List.of(), update.faults());
      Map<String, String> row = rows.get(i);
      // Protocol 7 is BGP peering, which is passed over.
      if (!row.get("bgp.ls.nlri_node.protocol_id").equals("7")) {
        fields(update)
            .forEach(
                (name, ours) -> {
                  List<String> theirs =
                      Splitter.on(',').omitEmptyStrings().splitToList(row.get("bgp.ls." + name));
                  if (isSkipped(name, row)
                      ? !ours.isEmpty()
                      : !agree(name, Lists.transform(ours, String::valueOf), theirs)) {
                    differences.add(name + ": " + ours + ", not " + theirs);
                  }
                });
      }
    }
    assertEquals(List.of(), differences);
  }

  /** Attribute 99 is from before the RFC, and a flexible algorithm's metric is not for us. */
  private static boolean isSkipped(String name, Map<String, String> row) {
    if (row.get(ATTRIBUTE_CODES).matches(".*\\b99\\b.*")) {
      return !name.startsWith("nlri") && !name.equals("tlv.igp_router_id");
    }
    return name.equals("tlv.te_default_metric_value") && row.get(FOR_FLEX_ALGO).matches("1|True");
  }

  private static boolean agree(String name, List<String> ours, List<String> shown) {
    List<String> theirs =
        Lists.transform(
            shown,
            value -> {
              if (name.equals("tlv.igp_router_id")) {
                return value.replaceAll("^(.{12})00$", "$1");
              }
              return value.startsWith("0x") ? Long.decode(value).toString() : value;
            });
    return switch (name) {
      // These also list figures that are not used.
      case "tlv.ipv4_router_id_value",
          "tlv.igp_msd_value",
          "igp_te_metric.delay_value",
          "bandwidth_value" ->
          ours.isEmpty() || theirs.stream().anyMatch(value -> isClose(value, ours.get(0)));
      case "igp_te_metric.available_bandwidth_value" ->
          ours.isEmpty()
              || isClose(
                  String.valueOf(
                      Float.intBitsToFloat(Integer.parseUnsignedInt(theirs.get(0))) / 125_000),
                  ours.get(0));
      case "tlv.administrative_group_color_value" ->
          ours.equals(theirs.stream().filter(mask -> !mask.equals("0")).toList());
      default -> ours.equals(theirs);
    };
  }

  private static boolean isClose(String one, String other) {
    return one.equals(other)
        || (!IpAddresses.isAddress(one)
            && Math.abs(Double.parseDouble(one) - Double.parseDouble(other))
                <= 1e-5 * Double.parseDouble(one) + 1e-9);
  }

  private static Map<String, List<Object>> fields(LinkStateUpdate update) {
    Map<String, List<Object>> fields = new TreeMap<>();
    List<Nlri> nlris =
        ImmutableList.copyOf(Iterables.concat(update.withdrawn(), update.announced()));
    List<Nlri.HalfLink> links =
        ImmutableList.copyOf(
            Iterables.filter(Lists.transform(nlris, Nlri::subject), Nlri.HalfLink.class));
    // tshark 4.0 does not know SRv6.
    List<Nlri> known =
        nlris.stream().filter(each -> !(each.subject() instanceof Nlri.Srv6Sid)).toList();
    put(
        fields,
        "nlri_node.protocol_id",
        known.stream()
            .map(
                each ->
                    switch (each.node().protocol()) {
                      case ISIS_LEVEL_1 -> 1;
                      case ISIS_LEVEL_2 -> 2;
                      case OSPF_V2 -> 3;
                      case OSPF_V3 -> 6;
                    }));
    put(
        fields,
        "tlv.igp_router_id",
        known.stream()
            .flatMap(
                each ->
                    each.subject() instanceof Nlri.HalfLink link
                        ? Stream.of(each.node(), link.remote())
                        : Stream.of(each.node()))
            .map(BgpTsharkTest::hex));
    put(
        fields,
        "nlri_ipv4_interface_address",
        links.stream()
            .flatMap(each -> each.localAddresses().stream())
            .filter(each -> each.contains(".")));
    put(
        fields,
        "nlri_ipv4_neighbor_address",
        links.stream()
            .flatMap(each -> each.remoteAddresses().stream())
            .filter(each -> each.contains(".")));
    put(
        fields,
        "nlri_ipv6_interface_address",
        links.stream()
            .flatMap(each -> each.localAddresses().stream())
            .filter(each -> each.contains(":")));
    LinkStateAttribute attribute = update.attribute();
    put(
        fields,
        "nlri_link_local_identifier",
        Stream.concat(
                links.stream().map(Nlri.HalfLink::localId), Stream.of(attribute.link().localId()))
            .filter(id -> id != 0));
    put(
        fields,
        "nlri_ip_reachability_prefix_ip",
        Streams.stream(
                Iterables.filter(Lists.transform(nlris, Nlri::subject), Nlri.Reachability.class))
            .map(each -> each.prefix().address().getHostAddress())
            .filter(each -> each.contains(".")));
    putAttribute(fields, attribute);
    return fields;
  }

  private static void putAttribute(Map<String, List<Object>> fields, LinkStateAttribute attribute) {
    TeAttributes te = attribute.te();
    long mask = te.groups().stream().mapToLong(bit -> 1L << bit).sum();
    put(fields, "tlv.node_name_value", Stream.of(attribute.node().name()));
    put(fields, "tlv.ipv4_router_id_value", Stream.of(attribute.node().routerId()));
    put(fields, "tlv.igp_msd_value", Stream.of(attribute.node().msd()));
    put(
        fields,
        "sr.tlv.capabilities.range_size",
        attribute.node().srgb().stream().map(each -> each.size()));
    put(
        fields,
        "sr.tlv.capabilities.sid.label",
        attribute.node().srgb().stream().map(each -> each.first()));
    put(fields, "tlv.metric_value", Stream.of(attribute.link().igpMetric()));
    put(
        fields,
        "sr.tlv.adjacency.sid.label",
        attribute.link().sids().stream().map(each -> each.label()));
    put(fields, "tlv.te_default_metric_value", Stream.of(te.metric()));
    put(fields, "tlv.administrative_group_color_value", Stream.of(mask == 0 ? "" : mask));
    put(fields, "tlv.shared_risk_link_group_value", te.srlgs().stream());
    put(fields, "bandwidth_value", Stream.of(te.capacityMbps()));
    put(fields, "igp_te_metric.available_bandwidth_value", Stream.of(te.availableMbps()));
    put(fields, "igp_te_metric.delay_value", Stream.of(te.delayUs()));
    put(fields, "tlv.prefix_metric_value", Stream.of(attribute.prefix().metric()));
    put(fields, "sr.tlv.prefix.sid.index", Stream.of(attribute.prefix().sidIndex()));
  }

  /** Leaves out what stands for "not advertised". */
  private static void put(Map<String, List<Object>> fields, String name, Stream<?> values) {
    fields.put(
        name,
        values
            .filter(each -> !each.toString().matches("|-1|-1.0"))
            .map(Object.class::cast)
            .toList());
  }

  private static String hex(NodeDescriptor node) {
    boolean isis = node.protocol().isIsis();
    return HEX.toHexDigits(node.router(), isis ? 12 : 8)
        + (node.isLan() ? HEX.toHexDigits(node.pseudonode(), isis ? 2 : 8) : "");
  }
}
