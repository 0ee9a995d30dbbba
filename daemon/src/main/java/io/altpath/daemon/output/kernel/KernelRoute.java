package io.altpath.daemon.output.kernel;

import static java.util.stream.Collectors.joining;

import com.google.common.net.InetAddresses;
import io.altpath.daemon.support.net.AddressFamily;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.List;

/** A route for the kernel. It holds no text, so nothing from the network can reach a command. */
public record KernelRoute(
    RouteKey key, InetAddress via, List<Integer> labels, List<Inet6Address> sids) {
  public KernelRoute(RouteKey key, InetAddress via) {
    this(key, via, List.of(), List.of());
  }

  /** Returns the route as {@code ip route} takes it. */
  @Override
  public String toString() {
    return key
        + encapsulation(labels, sids)
        + " via "
        + AddressFamily.of(via).keyword
        + " "
        + InetAddresses.toAddrString(via);
  }

  static String encapsulation(List<Integer> labels, List<Inet6Address> sids) {
    if (!sids.isEmpty()) {
      return " encap seg6 mode encap segs "
          + sids.stream().map(InetAddresses::toAddrString).collect(joining(","));
    }
    return labels.isEmpty()
        ? ""
        : " encap mpls " + labels.stream().map(String::valueOf).collect(joining("/"));
  }
}
