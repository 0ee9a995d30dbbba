package io.altpath.daemon.files.lsdb;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.net.InetAddresses;
import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpPrefix.RouteType;
import io.altpath.daemon.model.igp.IgpRouter.Flag;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ObjIntConsumer;

/** One IS-IS LSP, filled from the lines that FRR prints for it. Indentation is their structure. */
final class Lsp {
  private static final String IPV6_TOPOLOGY = "ipv6-unicast";

  /** RFC 5305 keeps a prefix with a higher metric out of routing. */
  private static final long MAX_PATH_METRIC = 0xFE00_0000L;

  /** The TLVs that a neighbour or a prefix can be listed in. */
  enum Style {
    NARROW,
    WIDE,
    IPV6_TOPOLOGY
  }

  /** An entry of an IS reachability TLV. Its SIDs are by the system that each leads to. */
  static final class Neighbour {
    final long system;
    final int pseudonode;
    final long metric;
    final TeLines te = new TeLines();
    final Map<Long, Integer> labels = new HashMap<>(0);
    final Map<Long, String> srv6Sids = new HashMap<>(0);

    Neighbour(String id, long metric) {
      int dot = id.lastIndexOf('.');
      this.system = SystemIds.parse(id.substring(0, Math.max(dot, 0)));
      this.pseudonode = (int) ReplyText.whole("0x" + id.substring(dot + 1), 0xFF);
      this.metric = metric;
    }
  }

  final LspHeader header;
  final Set<Flag> flags = EnumSet.noneOf(Flag.class);
  final List<String> areaAddresses = new ArrayList<>();
  final ListMultimap<Style, Neighbour> neighbours =
      MultimapBuilder.enumKeys(Style.class).arrayListValues().build();
  final ListMultimap<Style, IgpPrefix> prefixes =
      MultimapBuilder.enumKeys(Style.class).arrayListValues().build();
  final Map<Prefix, Long> nodeSids = new LinkedHashMap<>();
  final List<LabelBlock> srgb = new ArrayList<>();
  final List<Prefix> locators = new ArrayList<>();
  final List<String> endSids = new ArrayList<>();
  final List<String> decapsulatingSids = new ArrayList<>();
  String hostname = "";
  String routerId = "";
  int msd;

  /** Takes the lines under the TLV in hand. */
  private ObjIntConsumer<String> subTlvs = Lsp::ignore;

  private boolean applicationSpecific;
  private int lanLabel;

  Lsp(LspHeader header) {
    this.header = header;
  }

  void read(String line, int indent) {
    if (indent > 2) {
      subTlvs.accept(line, indent);
      return;
    }
    subTlvs = Lsp::ignore;
    int colon = line.indexOf(':');
    String rest = line.substring(colon + 1).strip();
    switch (line.substring(0, Math.max(colon, 0))) {
      case "Protocols Supported" -> {
        set(Flag.IPV4, rest.contains("IPv4"));
        set(Flag.IPV6, rest.contains("IPv6"));
      }
      case "MT Router Info" -> {
        set(Flag.MULTI_TOPOLOGY, rest.startsWith(IPV6_TOPOLOGY));
        set(Flag.IPV6_OVERLOADED, rest.startsWith(IPV6_TOPOLOGY) && rest.contains("Overload"));
      }
      case "Area Address" -> areaAddresses.add(rest);
      case "Hostname" -> hostname = rest;
      case "TE Router ID" -> routerId = IpAddresses.canonical(rest);
      case "Router Capability" -> subTlvs = (text, depth) -> readCapability(text, rest);
      case "IS Reachability" -> addNeighbour(Style.NARROW, rest);
      case "Extended Reachability" -> addNeighbour(Style.WIDE, rest);
      case "MT Reachability" -> inIpv6Topology(rest, this::addNeighbour);
      case "IP Reachability" -> addPrefix(Style.NARROW, rest);
      case "Extended IP Reachability", "IPv6 Reachability" -> addPrefix(Style.WIDE, rest);
      case "MT IPv6 Reachability" -> inIpv6Topology(rest, this::addPrefix);
      case "SRv6 Locator" -> {
        locators.add(ReplyText.prefix(ReplyText.word(rest, 0)));
        subTlvs = (text, depth) -> readEndSid(text);
      }
      default -> {}
    }
  }

  private static void ignore(String unusedLine, int unusedIndent) {}

  private void set(Flag flag, boolean holds) {
    if (holds) {
      flags.add(flag);
    }
  }

  private static void inIpv6Topology(String entry, BiConsumer<Style, String> add) {
    if (entry.endsWith(IPV6_TOPOLOGY)) {
      add.accept(Style.IPV6_TOPOLOGY, entry);
    }
  }

  private void readCapability(String line, String heading) {
    if (heading.contains("D:1")
        || (heading.contains("S:1") && !heading.startsWith(routerId + " "))) {
      return; // It is another router's, passed on from the other level.
    }
    if (line.startsWith("Segment Routing:")) {
      ReplyText.labelBlock(number("Base:", line), number("Range:", line)).ifPresent(srgb::add);
    } else if (line.startsWith("Node Maximum SID Depth:")) {
      msd = (int) ReplyText.whole(ReplyText.after(":", line), 255);
    }
  }

  private void addNeighbour(Style style, String entry) {
    long metric = ReplyText.whole(ReplyText.after("Metric:", entry), IgpAdjacency.MAX_ISIS_METRIC);
    Neighbour neighbour = new Neighbour(ReplyText.word(entry, 0), metric);
    neighbours.put(style, neighbour);
    subTlvs = (line, indent) -> readLinkAttribute(neighbour, line, indent);
  }

  private void readLinkAttribute(Neighbour neighbour, String line, int indent) {
    // Flex-algo repeats the figures under a heading of its own.
    applicationSpecific =
        indent > 4 ? applicationSpecific : line.startsWith("Application Specific");
    if (applicationSpecific) {
      return;
    }
    if (line.startsWith("Adjacency-SID:") && label(line) > 0) {
      neighbour.labels.putIfAbsent(neighbour.system, label(line));
    } else if (line.startsWith("Lan-Adjacency-SID:")) {
      lanLabel = label(line);
    } else if (line.startsWith("Neighbor-ID:") && lanLabel > 0) {
      neighbour.labels.putIfAbsent(SystemIds.parse(ReplyText.after(":", line)), lanLabel);
    } else if (line.startsWith("SRv6 End.X SID:") || line.startsWith("SRv6 Lan End.X SID:")) {
      String far = ReplyText.after("Neighbor-ID:", line);
      if (!line.contains("B:1") && ReplyText.after("Algorithm:", line).equals("SPF")) {
        neighbour.srv6Sids.putIfAbsent(
            far.isEmpty() ? neighbour.system : SystemIds.parse(far), sid("SID:", line));
      }
    } else {
      neighbour.te.read(line);
    }
  }

  /** Returns an adjacency SID's label, or 0 if it is a backup, an index or for IPv6. */
  private static int label(String line) {
    long value = number("SID:", line);
    return line.contains("F:0 B:0, V:1") && ReplyText.isLabel(value) ? (int) value : 0;
  }

  private void addPrefix(Style style, String entry) {
    if (entry.startsWith("::ffff:")) {
      return; // No packet has such an address, and Java would take it for an IPv4 one.
    }
    Prefix prefix = ReplyText.prefix(ReplyText.word(entry, 0));
    long metric = number("Metric:", entry);
    boolean leaked = header.level() == 1 && entry.contains(" Down");
    if (metric <= MAX_PATH_METRIC) {
      prefixes.put(
          style,
          new IgpPrefix(prefix, leaked ? RouteType.INTER_AREA : RouteType.INTRA_AREA, metric));
    }
    subTlvs =
        (line, indent) -> {
          if (line.startsWith("SR Prefix-SID Index:")
              && ReplyText.after("Algorithm:", line).equals("0")
              && line.contains(" NODE")
              && !line.contains("READVERTISED")) {
            nodeSids.putIfAbsent(prefix, number("Index:", line));
          }
        };
  }

  private void readEndSid(String line) {
    if (line.startsWith("SRv6 End SID")) {
      boolean decapsulates = ReplyText.after("Behavior:", line).matches("(End\\.|u)DT(4|6|46)");
      (decapsulates ? decapsulatingSids : endSids).add(sid("SID value:", line));
    }
  }

  private static String sid(String label, String line) {
    return InetAddresses.toAddrString(IpAddresses.parseSid(ReplyText.after(label, line)));
  }

  private static long number(String label, String line) {
    return ReplyText.whole(ReplyText.after(label, line), ReplyText.MAX_UINT32);
  }
}
