package io.altpath.daemon.policy;

import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Prefix;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A path in the form that a head end forwards on: a next hop, and the segments to push.
 *
 * @param links the ids of the links that packets take
 * @param nextHops the neighbour's address on the first link, by the family of the steered packets
 * @param labels empty unless the encoding is MPLS
 * @param sids empty unless the encoding is SRv6
 * @param moreSpecifics the IGP's prefixes within the policy's that this path is known to deliver. A
 *     router's other more specific routes keep their traffic.
 * @param linkAddresses one address on each link that has any, by which an output can tell that the
 *     IGP has lost the link
 */
public record EncodedPath(
    List<String> links,
    Map<AddressFamily, InetAddress> nextHops,
    List<Integer> labels,
    List<Inet6Address> sids,
    Set<Prefix> moreSpecifics,
    List<InetAddress> linkAddresses) {}
