package io.altpath.daemon.feed;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.common.net.InetAddresses;
import io.altpath.daemon.files.frr.JsonFields;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.Overlay;
import io.altpath.daemon.model.TopologyRecord;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.daemon.support.net.IpAddresses;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What the configuration adds to a feed's reports.
 *
 * @param groupNames by the number of the bit
 * @param nodes what to lay over nodes, by id
 * @param interfaces what to add to the directions that leave by these addresses
 */
public record FeedOverrides(
    Map<String, String> groupNames,
    Map<String, Overlay<NodeRecord>> nodes,
    Map<String, Overlay<LinkDirection>> interfaces) {
  /** Reads the keys {@code groups}, {@code node} and {@code interface} of a feed's table. */
  public static FeedOverrides read(ConfigTable feed) {
    Map<String, Overlay<NodeRecord>> nodes = new HashMap<>();
    feed.namedTables("node").forEach((id, table) -> nodes.put(id, readNode(id, table)));
    Map<String, Overlay<LinkDirection>> interfaces = new HashMap<>();
    feed.namedTables("interface")
        .forEach(
            (address, table) -> {
              if (!IpAddresses.isAddress(address)) {
                throw table.refuse("an interface goes by its IP address, in quotes");
              }
              if (interfaces.put(IpAddresses.canonical(address), readInterface(table)) != null) {
                throw table.refuse("this address is given twice");
              }
            });
    return new FeedOverrides(
        readGroups(feed.table("groups")), Map.copyOf(nodes), Map.copyOf(interfaces));
  }

  LinkRecord over(LinkRecord link) {
    return groupNames.isEmpty() && interfaces.isEmpty()
        ? link
        : link.map((tail, direction) -> over(direction));
  }

  NodeRecord over(NodeRecord node) {
    Overlay<NodeRecord> given = nodes.get(node.id());
    return given == null ? node : given.over(node);
  }

  private LinkDirection over(LinkDirection reported) {
    List<String> groups =
        Lists.transform(reported.groups(), bit -> groupNames.getOrDefault(bit, bit));
    LinkDirection result =
        groupNames.isEmpty()
            ? reported
            : LinkDirection.builder().groups(groups).build().over(reported);
    for (String address : reported.addresses()) {
      Overlay<LinkDirection> given = interfaces.get(address);
      if (given != null) {
        LinkDirection.Builder added =
            LinkDirection.builder()
                .addresses(
                    Stream.concat(result.addresses().stream(), given.values().addresses().stream())
                        .distinct()
                        .toList())
                .srlgs(
                    Stream.concat(result.srlgs().stream(), given.values().srlgs().stream())
                        .distinct()
                        .sorted(Integer::compareUnsigned)
                        .toList());
        result = given.then(added.build()).over(result);
      }
    }
    return result;
  }

  /** A mistyped address would otherwise leave a link without its SRLGs, unnoticed. */
  void warnOfUnused(TopologyRecord reported, Warnings warnings) {
    if (nodes.isEmpty() && interfaces.isEmpty()) {
      return;
    }
    Set<String> unused = new HashSet<>(Sets.union(nodes.keySet(), interfaces.keySet()));
    reported.nodes().forEach(node -> unused.remove(node.id()));
    for (LinkRecord link : interfaces.isEmpty() ? List.<LinkRecord>of() : reported.links()) {
      link.directions().forEach(direction -> direction.addresses().forEach(unused::remove));
    }
    if (!unused.isEmpty()) {
      warnings.add(
          "configured, but not in the database: " + String.join(", ", new TreeSet<>(unused)));
    }
  }

  private static Map<String, String> readGroups(ConfigTable groups) {
    Map<String, String> names = new HashMap<>();
    for (String name : groups.keys()) {
      if (name.isEmpty() || !InputLimits.fitsId(name)) {
        throw groups.refuse(name, "a name has from 1 to " + InputLimits.ID_BYTES + " bytes");
      }
      String other = names.put(groups.integer(name, 0, 0xFFFF).orElseThrow().toString(), name);
      if (other != null) {
        throw groups.refuse(name, "this bit is already named " + SafeText.quote(other));
      }
    }
    return Map.copyOf(names);
  }

  private static Overlay<NodeRecord> readNode(String id, ConfigTable table) {
    NodeRecord.Builder node = NodeRecord.builder(id);
    table.string("name").filter(name -> !name.isEmpty()).ifPresent(node::name);
    table.integer("max_labels", 0, 255).ifPresent(node::maxLabels);
    readSid(table).ifPresent(node::srv6Sid);
    return node.build();
  }

  private static Overlay<LinkDirection> readInterface(ConfigTable table) {
    LinkDirection.Builder direction = LinkDirection.builder();
    direction.srlgs(
        table.values("srlgs", text -> (int) JsonFields.parseWhole(text, JsonFields.MAX_UINT32)));
    direction.addresses(table.values("addresses", IpAddresses::canonical));
    table
        .integer("label", IpAddresses.MIN_LABEL, IpAddresses.MAX_LABEL)
        .map(Long::intValue)
        .ifPresent(direction::label);
    readSid(table).ifPresent(direction::srv6Sid);
    return direction.build();
  }

  private static Optional<String> readSid(ConfigTable table) {
    return table.value("srv6_sid", IpAddresses::parseSid).map(InetAddresses::toAddrString);
  }
}
