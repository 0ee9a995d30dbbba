package io.altpath.daemon.files.frr;

import com.google.common.collect.Sets;
import com.google.common.net.InetAddresses;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Reverse;
import io.altpath.v1.Topology;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * How FRR's database is read, and what the configuration adds to it.
 *
 * @param classType whose unreserved bandwidth stands in when no available bandwidth is advertised
 * @param groupNames by bit position
 * @param nodes what to lay over nodes, by id
 * @param interfaces what to lay over the directions that leave by these addresses
 */
public record FrrOverrides(
    int classType,
    Map<Long, String> groupNames,
    Map<String, Node> nodes,
    Map<String, Link> interfaces) {
  static final FrrOverrides PLAIN = new FrrOverrides(7, Map.of(), Map.of(), Map.of());

  public static FrrOverrides read(ConfigTable frr) {
    Map<String, Node> nodes = new HashMap<>();
    frr.namedTables("node").forEach((id, table) -> nodes.put(id, readNode(table)));
    Map<String, Link> interfaces = new HashMap<>();
    frr.namedTables("interface")
        .forEach(
            (address, table) -> {
              if (!IpAddresses.isAddress(address)) {
                throw table.refuse("an interface goes by its IP address, in quotes");
              }
              if (interfaces.put(IpAddresses.canonical(address), readInterface(table)) != null) {
                throw table.refuse("this address is given twice");
              }
            });
    return new FrrOverrides(
        frr.integer("class_type", 0, 7).map(Long::intValue).orElse(PLAIN.classType),
        readGroups(frr.table("groups")),
        Map.copyOf(nodes),
        Map.copyOf(interfaces));
  }

  String groupName(long bit) {
    return groupNames.getOrDefault(bit, Long.toString(bit));
  }

  Node overlay(Node node) {
    return node.toBuilder().mergeFrom(nodes.getOrDefault(node.getId(), node)).build();
  }

  Reverse overlay(Reverse direction) {
    Reverse.Builder result = direction.toBuilder();
    for (Link added : additionsTo(direction).toList()) {
      added.getAddressesList().stream()
          .filter(address -> !result.getAddressesList().contains(address))
          .forEach(result::addAddresses);
      if (added.hasLabel()) {
        result.setLabel(added.getLabel());
      }
      if (!added.getSrv6Sid().isEmpty()) {
        result.setSrv6Sid(added.getSrv6Sid());
      }
    }
    return result.build();
  }

  /** Returns the SRLGs that are given for either end of a link. */
  List<Integer> srlgs(Reverse forward, Reverse back) {
    return Stream.concat(additionsTo(forward), additionsTo(back))
        .flatMap(added -> added.getSrlgsList().stream())
        .distinct()
        .sorted(Integer::compareUnsigned)
        .toList();
  }

  /** A mistyped address would otherwise leave a link without its SRLGs, unnoticed. */
  public void warnOfUnused(Topology topology, Warnings warnings) {
    Set<String> unused = new TreeSet<>(Sets.union(nodes.keySet(), interfaces.keySet()));
    topology.getNodesList().forEach(node -> unused.remove(node.getId()));
    for (Link link : topology.getLinksList()) {
      link.getAddressesList().forEach(unused::remove);
      link.getReverse().getAddressesList().forEach(unused::remove);
    }
    if (!unused.isEmpty()) {
      warnings.add("configured, but not in the database: " + String.join(", ", unused));
    }
  }

  private Stream<Link> additionsTo(Reverse direction) {
    return direction.getAddressesList().stream()
        .flatMap(address -> Stream.ofNullable(interfaces.get(address)));
  }

  private static Map<Long, String> readGroups(ConfigTable groups) {
    Map<Long, String> names = new HashMap<>();
    for (String name : groups.keys()) {
      if (name.isEmpty() || !InputLimits.fitsId(name)) {
        throw groups.refuse(name, "a name has from 1 to " + InputLimits.ID_BYTES + " bytes");
      }
      String other = names.put(groups.integer(name, 0, 0xFFFF).orElseThrow(), name);
      if (other != null) {
        throw groups.refuse(name, "this bit is already named " + SafeText.quote(other));
      }
    }
    return Map.copyOf(names);
  }

  private static Node readNode(ConfigTable table) {
    Node.Builder node = Node.newBuilder();
    table.string("name").ifPresent(node::setName);
    table.integer("max_labels", 0, 255).map(Long::intValue).ifPresent(node::setMaxLabels);
    readSid(table).ifPresent(node::setSrv6Sid);
    return node.build();
  }

  private static Link readInterface(ConfigTable table) {
    Link.Builder link = Link.newBuilder();
    Function<String, Integer> srlg =
        text -> (int) JsonFields.parseWhole(text, JsonFields.MAX_UINT32);
    link.addAllSrlgs(table.values("srlgs", srlg));
    link.addAllAddresses(table.values("addresses", IpAddresses::canonical));
    table
        .integer("label", IpAddresses.MIN_LABEL, IpAddresses.MAX_LABEL)
        .map(Long::intValue)
        .ifPresent(link::setLabel);
    readSid(table).ifPresent(link::setSrv6Sid);
    return link.build();
  }

  private static Optional<String> readSid(ConfigTable table) {
    return table.value("srv6_sid", IpAddresses::parseSid).map(InetAddresses::toAddrString);
  }
}
