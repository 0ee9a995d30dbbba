package io.altpath.daemon.model.igp;

import io.altpath.daemon.support.net.Prefix;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One router's side of a link, or its attachment to a LAN.
 *
 * @param neighbour the id of a router, or of a {@link Pseudonode}
 * @param metric in the standard topology, or {@link #ABSENT}
 * @param ipv6Metric in a separate IPv6 topology, or {@link #ABSENT}
 * @param remote what this router says of the far interface
 * @param subnet that of its interface, if it is known
 * @param labels its adjacency SIDs, by the router that each leads to
 * @param srv6Sids its End.X SIDs, likewise
 */
public record IgpAdjacency(
    Kind kind,
    String neighbour,
    long metric,
    long ipv6Metric,
    Port local,
    Port remote,
    @Nullable Prefix subnet,
    TeFigures te,
    Map<String, Integer> labels,
    Map<String, String> srv6Sids) {
  /** The metric of an adjacency that is not in a topology. */
  public static final long ABSENT = -1;

  /** IS-IS's highest metric. RFC 5305 routes nothing over such a link, but FRR does. */
  public static final long MAX_ISIS_METRIC = 0xFF_FFFF;

  /** What an OSPF router that wants no transit advertises (RFC 6987). */
  public static final long MAX_OSPF_METRIC = 0xFFFF;

  /** What the neighbour is. */
  public enum Kind {
    POINT_TO_POINT,
    LAN,
    /** An OSPF virtual link, which stands for a path through another area. */
    VIRTUAL
  }

  /**
   * What identifies an interface.
   *
   * @param addresses canonical, with IPv4 first
   * @param index that of an unnumbered interface, or 0
   */
  public record Port(List<String> addresses, long index) {
    public static final Port UNKNOWN = new Port(List.of(), 0);

    public Port {
      addresses = List.copyOf(addresses);
    }
  }

  public IgpAdjacency {
    labels = Map.copyOf(labels);
    srv6Sids = Map.copyOf(srv6Sids);
  }
}
