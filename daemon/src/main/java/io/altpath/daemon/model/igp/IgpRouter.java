package io.altpath.daemon.model.igp;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Sets;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a router advertises in one area.
 *
 * @param id its node's id: the router id, or else {@code systemId} in decimal
 * @param systemId the IS-IS system id, or the OSPF router id, as a number
 * @param name its host name, or empty
 * @param areaAddresses those of its IS-IS level-1 area
 * @param asbrMetrics its distances to AS boundary routers in other areas: OSPF's type-4 LSAs
 */
public record IgpRouter(
    String id,
    long systemId,
    String name,
    Set<Flag> flags,
    List<String> areaAddresses,
    List<IgpAdjacency> adjacencies,
    List<IgpPrefix> prefixes,
    Map<String, Long> asbrMetrics,
    SegmentRouting segmentRouting) {
  /** What a router says of itself. */
  public enum Flag {
    IPV4,
    IPV6,
    /** It routes IPv6 on a topology of its own (RFC 5120). */
    MULTI_TOPOLOGY,
    /** IS-IS's overload bit. OSPF has none: a drained router raises its costs. */
    OVERLOADED,
    /** The overload bit of the IPv6 topology. */
    IPV6_OVERLOADED,
    /** It leads out of this area: OSPF's B bit, or IS-IS's attached bit. */
    BORDER
  }

  public IgpRouter {
    flags = Sets.immutableEnumSet(flags);
    areaAddresses = List.copyOf(areaAddresses);
    adjacencies = List.copyOf(adjacencies);
    prefixes = List.copyOf(prefixes);
    asbrMetrics = ImmutableMap.copyOf(asbrMetrics);
  }

  public boolean has(Flag flag) {
    return flags.contains(flag);
  }
}
