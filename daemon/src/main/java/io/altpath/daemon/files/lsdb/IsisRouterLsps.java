package io.altpath.daemon.files.lsdb;

import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import io.altpath.daemon.files.lsdb.Lsp.Neighbour;
import io.altpath.daemon.files.lsdb.Lsp.Style;
import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpAdjacency.Port;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpRouter;
import io.altpath.daemon.model.igp.IgpRouter.Flag;
import io.altpath.daemon.model.igp.Pseudonode;
import io.altpath.daemon.model.igp.SegmentRouting;
import io.altpath.daemon.support.net.Prefix;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.LongFunction;

/**
 * The fragments of one router's or pseudonode's LSP in one level, from fragment zero on.
 *
 * @param nodeIds gives the node id of a system
 * @param takesNarrow whether this router routes by narrow metrics too
 */
record IsisRouterLsps(
    long system, List<Lsp> fragments, LongFunction<String> nodeIds, boolean takesNarrow) {
  Pseudonode toPseudonode() {
    Set<String> routers = new TreeSet<>();
    standard(lsp -> lsp.neighbours).forEach(each -> routers.add(nodeIds.apply(each.system)));
    return new Pseudonode(lanId(system, fragments.get(0).header.pseudonode()), null, routers);
  }

  IgpRouter toRouter() {
    Lsp zero = fragments.get(0);
    Set<Flag> flags = EnumSet.noneOf(Flag.class);
    flags.addAll(zero.flags);
    if (zero.header.overloaded()) {
      flags.add(Flag.OVERLOADED);
    }
    if (zero.header.attached() && zero.header.level() == 1) {
      flags.add(Flag.BORDER);
    }
    List<IgpPrefix> prefixes = new ArrayList<>(standard(lsp -> lsp.prefixes));
    prefixes.addAll(all(lsp -> lsp.prefixes.get(Style.IPV6_TOPOLOGY)));
    return new IgpRouter(
        nodeIds.apply(system),
        system,
        fragments.stream()
            .map(lsp -> lsp.hostname)
            .filter(name -> !name.isEmpty())
            .findFirst()
            .orElse(""),
        flags,
        zero.areaAddresses,
        adjacencies(),
        prefixes,
        Map.of(),
        segmentRouting());
  }

  /** Only their order joins the entries of the two topologies for parallel links. */
  private List<IgpAdjacency> adjacencies() {
    List<Neighbour> ipv6 = all(lsp -> lsp.neighbours.get(Style.IPV6_TOPOLOGY));
    List<IgpAdjacency> adjacencies = new ArrayList<>();
    for (Neighbour entry : standard(lsp -> lsp.neighbours)) {
      int twin =
          Iterables.indexOf(
              ipv6, each -> each.system == entry.system && each.pseudonode == entry.pseudonode);
      adjacencies.add(
          twin < 0
              ? adjacency(List.of(entry), entry.metric, IgpAdjacency.ABSENT)
              : adjacency(List.of(entry, ipv6.get(twin)), entry.metric, ipv6.remove(twin).metric));
    }
    ipv6.forEach(
        entry -> adjacencies.add(adjacency(List.of(entry), IgpAdjacency.ABSENT, entry.metric)));
    return adjacencies;
  }

  private IgpAdjacency adjacency(List<Neighbour> entries, long metric, long ipv6Metric) {
    Neighbour first = entries.get(0);
    boolean lan = first.pseudonode != 0;
    Map<String, Integer> labels = new HashMap<>();
    Map<String, String> srv6Sids = new HashMap<>();
    for (Neighbour entry : entries) {
      entry.labels.forEach((far, label) -> labels.putIfAbsent(nodeIds.apply(far), label));
      entry.srv6Sids.forEach((far, sid) -> srv6Sids.putIfAbsent(nodeIds.apply(far), sid));
    }
    return new IgpAdjacency(
        lan ? IgpAdjacency.Kind.LAN : IgpAdjacency.Kind.POINT_TO_POINT,
        lan ? lanId(first.system, first.pseudonode) : nodeIds.apply(first.system),
        metric,
        ipv6Metric,
        port(entries, TeLines::local),
        // On a LAN, FRR gives the address of whichever neighbour came last.
        lan ? Port.UNKNOWN : port(entries, TeLines::remote),
        null,
        first.te.figures(),
        labels,
        srv6Sids);
  }

  private static Port port(List<Neighbour> entries, Function<TeLines, Port> side) {
    Set<String> addresses = new LinkedHashSet<>();
    entries.forEach(entry -> addresses.addAll(side.apply(entry.te).addresses()));
    List<String> sorted = new ArrayList<>(addresses);
    sorted.sort(Comparator.comparing(address -> address.contains(":")));
    return new Port(sorted, side.apply(entries.get(0).te).index());
  }

  private SegmentRouting segmentRouting() {
    String own = nodeIds.apply(system) + "/32";
    OptionalLong index =
        all(lsp -> lsp.nodeSids.entrySet()).stream()
            .sorted(
                Comparator.comparing(
                        (Map.Entry<Prefix, Long> sid) -> !sid.getKey().toString().equals(own))
                    .thenComparing(Map.Entry::getKey))
            .mapToLong(Map.Entry::getValue)
            .findFirst();
    return new SegmentRouting(
        all(lsp -> lsp.srgb),
        index,
        fragments.stream().mapToInt(lsp -> lsp.msd).filter(msd -> msd > 0).findFirst(),
        all(lsp -> lsp.locators),
        all(lsp -> lsp.endSids),
        all(lsp -> lsp.decapsulatingSids));
  }

  /** A router in transition lists everything twice, and the wide entries then count. */
  private <T> List<T> standard(Function<Lsp, ListMultimap<Style, T>> tlvs) {
    List<T> entries = all(lsp -> tlvs.apply(lsp).get(Style.WIDE));
    if (takesNarrow
        && fragments.stream().noneMatch(lsp -> lsp.neighbours.containsKey(Style.WIDE))) {
      entries.addAll(all(lsp -> tlvs.apply(lsp).get(Style.NARROW)));
    }
    return entries;
  }

  private <T> List<T> all(Function<Lsp, Collection<T>> part) {
    List<T> all = new ArrayList<>();
    fragments.forEach(lsp -> all.addAll(part.apply(lsp)));
    return all;
  }

  private static String lanId(long system, int pseudonode) {
    return SystemIds.format(system) + "." + HexFormat.of().toHexDigits((byte) pseudonode);
  }
}
