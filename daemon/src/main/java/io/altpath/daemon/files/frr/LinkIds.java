package io.altpath.daemon.files.frr;

import io.altpath.v1.Link;
import java.util.List;

/**
 * Names FRR's links after the interfaces at their ends, as in "10.0.12.1-10.0.12.2". The name alone
 * tells the feed which links are its own, even in a state that was saved before a restart.
 */
public final class LinkIds {
  private LinkIds() {}

  /** A port is an address, or "#" and the identifier of an unnumbered interface. */
  static String of(String from, String fromPort, String to, String toPort) {
    return end(from, fromPort) + "-" + end(to, toPort);
  }

  public static boolean isFrrs(Link link) {
    String[] ends = link.getId().split("-", -1);
    return ends.length == 2
        && names(ends[0], link.getFrom(), link.getAddressesList())
        && names(ends[1], link.getTo(), link.getReverse().getAddressesList());
  }

  private static String end(String node, String port) {
    return port.startsWith("#") ? node + port : port;
  }

  private static boolean names(String end, String node, List<String> addresses) {
    return addresses.contains(end) || end.startsWith(node + "#");
  }
}
