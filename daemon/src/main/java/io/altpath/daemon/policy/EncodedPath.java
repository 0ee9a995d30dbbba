package io.altpath.daemon.policy;

import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.graph.ArcState;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;

/**
 * A path in the form that a head end forwards on: a next hop, and the segments to push.
 *
 * @param links the ids of the links that packets take; of several ways, the dearest
 * @param nextHops the neighbour's address on the first link, by the family of the steered packets
 * @param labels empty unless the encoding is MPLS
 * @param sids empty unless the encoding is SRv6
 * @param linkAddresses one address on each link that has any, by which an output can tell that the
 *     IGP has lost the link
 */
public record EncodedPath(
    List<String> links,
    Map<AddressFamily, InetAddress> nextHops,
    List<Integer> labels,
    List<Inet6Address> sids,
    PrefixCoverage coverage,
    List<InetAddress> linkAddresses,
    Figures figures) {
  /**
   * The worst figures among all the ways that packets may take.
   *
   * @param otherLinks those of the IGP's other ways of equal cost
   * @param delayNs negative if unknown
   */
  public record Figures(List<String> otherLinks, long delayNs, int hops) {
    public static final Figures UNKNOWN = new Figures(List.of(), ArcState.UNKNOWN_DELAY, 0);
  }
}
