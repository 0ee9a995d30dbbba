package io.altpath.daemon.feed.bgpls;

import static io.altpath.daemon.wire.bgp.LinkStateAttribute.ABSENT;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpAdjacency.Port;
import io.altpath.daemon.model.igp.TeFigures;
import io.altpath.daemon.wire.bgp.LinkStateAttribute;
import io.altpath.daemon.wire.bgp.LinkStateAttribute.AdjacencySid;
import io.altpath.daemon.wire.bgp.Nlri;
import io.altpath.daemon.wire.bgp.NodeDescriptor;
import io.altpath.daemon.wire.bgp.TeAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Turns a router's Link NLRIs into its adjacencies. One adjacency may come as several: for each
 * family, topology or producer, or because an older description was never withdrawn.
 */
final class AdjacencyTranslator {
  static final int IPV6_TOPOLOGY = 2;

  private static final int ISIS_IPV6_OR_SET = 0x80 | 0x08;
  private static final int ISIS_BACKUP = 0x40;
  private static final int OSPF_GROUP = 0x10;
  private static final int OSPF_OR_SRV6_BACKUP = 0x80;

  private static final Comparator<String> IPV4_FIRST =
      Comparator.comparing((String address) -> address.contains(":"))
          .thenComparing(Comparator.naturalOrder());

  /** The NLRIs of one adjacency, the newest first. */
  private static final class Parts {
    final List<Advertisement> all = new ArrayList<>(1);
    final Set<String> localAddresses = new TreeSet<>(IPV4_FIRST);
    final Set<String> remoteAddresses = new TreeSet<>(IPV4_FIRST);
    long localId;
    long remoteId;

    Parts(Advertisement advertisement, Nlri.HalfLink link) {
      all.add(advertisement);
      localAddresses.addAll(link.localAddresses());
      remoteAddresses.addAll(link.remoteAddresses());
      LinkStateAttribute.OfLink attribute = advertisement.attribute().link();
      localId = link.localId() != 0 ? link.localId() : attribute.localId();
      remoteId = link.localId() != 0 ? link.remoteId() : attribute.remoteId();
    }

    /** Unnumbered interfaces may share a borrowed address, so ids decide where both have one. */
    boolean isSameInterface(Parts other) {
      if (localId != 0 && other.localId != 0) {
        return localId == other.localId;
      }
      return !Collections.disjoint(localAddresses, other.localAddresses)
          || (isAnonymous() && other.isAnonymous());
    }

    boolean isAnonymous() {
      return localId == 0 && localAddresses.isEmpty();
    }

    boolean hasOnlyIpv6() {
      return metric(0) == IgpAdjacency.ABSENT
          || (!localAddresses.isEmpty() && localAddresses.iterator().next().contains(":"));
    }

    void add(Parts other) {
      all.addAll(other.all);
      localAddresses.addAll(other.localAddresses);
      remoteAddresses.addAll(other.remoteAddresses);
      localId = localId != 0 ? localId : other.localId;
      remoteId = remoteId != 0 ? remoteId : other.remoteId;
    }

    long metric(int topology) {
      for (Advertisement each : all) {
        if (each.nlri().topology() == topology) {
          return each.attribute().link().igpMetric();
        }
      }
      return IgpAdjacency.ABSENT;
    }
  }

  private final NodeDescriptor node;
  private final RouterIds ids;

  AdjacencyTranslator(NodeDescriptor node, RouterIds ids) {
    this.node = node;
    this.ids = ids;
  }

  /** Passes over what is no link, and a link with no IGP metric. */
  List<IgpAdjacency> translate(List<Advertisement> advertised) {
    Map<NodeDescriptor, List<Parts>> byNeighbour = new TreeMap<>(DatabaseTranslator.NODE_ORDER);
    for (Advertisement each : Lists.reverse(advertised)) {
      if (each.nlri().subject() instanceof Nlri.HalfLink link
          && each.attribute().link().igpMetric() != ABSENT
          && isRouted(each.nlri())) {
        List<Parts> parallel =
            byNeighbour.computeIfAbsent(link.remote(), key -> new ArrayList<>(1));
        Parts parts = new Parts(each, link);
        parallel.stream()
            .filter(parts::isSameInterface)
            .findFirst()
            .ifPresentOrElse(same -> same.add(parts), () -> parallel.add(parts));
      }
    }
    List<IgpAdjacency> adjacencies = new ArrayList<>();
    byNeighbour.forEach(
        (far, parallel) -> {
          joinFamilies(parallel);
          parallel.forEach(parts -> adjacencies.add(adjacency(far, parts)));
        });
    return adjacencies;
  }

  /** Whether it is in a topology that unicast traffic follows. */
  static boolean isRouted(Nlri nlri) {
    return nlri.topology() == 0 || nlri.topology() == IPV6_TOPOLOGY;
  }

  /** With no ids, the two families of one link look like two links, which would back each other. */
  private static void joinFamilies(List<Parts> parallel) {
    if (parallel.size() == 2
        && parallel.get(0).hasOnlyIpv6() != parallel.get(1).hasOnlyIpv6()
        && (parallel.get(0).localId == 0 || parallel.get(1).localId == 0)) {
      Parts ipv6 = parallel.remove(parallel.get(0).hasOnlyIpv6() ? 0 : 1);
      parallel.get(0).add(ipv6);
    }
  }

  private IgpAdjacency adjacency(NodeDescriptor far, Parts parts) {
    Map<String, Integer> labels = new HashMap<>();
    Map<String, String> srv6Sids = new HashMap<>();
    // A protected SID lets the router take a detour of its own, so it is the second choice.
    for (boolean backup : new boolean[] {false, true}) {
      for (Advertisement each : parts.all) {
        for (AdjacencySid sid : each.attribute().link().sids()) {
          if (isProtected(sid) == backup) {
            addSid(sid, far, labels, srv6Sids);
          }
        }
      }
    }
    Advertisement standard =
        Iterables.find(parts.all, each -> each.nlri().topology() == 0, parts.all.get(0));
    return new IgpAdjacency(
        far.isLan() ? IgpAdjacency.Kind.LAN : IgpAdjacency.Kind.POINT_TO_POINT,
        ids.of(far),
        parts.metric(0),
        parts.metric(IPV6_TOPOLOGY),
        new Port(List.copyOf(parts.localAddresses), parts.localId),
        far.isLan() ? Port.UNKNOWN : new Port(List.copyOf(parts.remoteAddresses), parts.remoteId),
        null,
        figures(Objects.requireNonNull(standard).attribute().te()),
        labels,
        srv6Sids);
  }

  private void addSid(
      AdjacencySid sid,
      NodeDescriptor far,
      Map<String, Integer> labels,
      Map<String, String> srv6Sids) {
    boolean isis = node.protocol().isIsis();
    if (sid.neighbour() == ABSENT && far.isLan() && isis) {
      return; // Only OSPF's leads to the designated router.
    }
    String to = ids.of(node, sid.neighbour() == ABSENT ? far.router() : sid.neighbour());
    if (sid.label() == ABSENT) {
      srv6Sids.putIfAbsent(to, sid.srv6Sid());
    } else if ((sid.flags() & (isis ? ISIS_IPV6_OR_SET : OSPF_GROUP)) == 0) {
      labels.putIfAbsent(to, sid.label());
    }
  }

  private boolean isProtected(AdjacencySid sid) {
    boolean isisLabel = node.protocol().isIsis() && sid.label() != ABSENT;
    return (sid.flags() & (isisLabel ? ISIS_BACKUP : OSPF_OR_SRV6_BACKUP)) != 0;
  }

  private static TeFigures figures(TeAttributes te) {
    return new TeFigures(
        te.metric() < 0 ? OptionalLong.empty() : OptionalLong.of(te.metric()),
        te.capacityMbps() < 0 ? OptionalDouble.empty() : OptionalDouble.of(te.capacityMbps()),
        te.availableMbps() < 0 ? OptionalDouble.empty() : OptionalDouble.of(te.availableMbps()),
        te.unreservedMbps(),
        te.delayUs() < 0 ? OptionalLong.empty() : OptionalLong.of(te.delayUs()),
        te.groups(),
        te.srlgs());
  }
}
