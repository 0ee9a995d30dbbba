package io.altpath.daemon.wire.bgp;

import com.google.common.base.Splitter;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * A router or a LAN in one area or level. The AS number and the BGP-LS identifier are left out,
 * since two producers may give one node different ones.
 *
 * @param instance tells the instances of one protocol apart
 * @param area OSPF's, or {@link #NO_AREA}
 * @param router the system id or OSPF router id: for a LAN, that of its designated router
 * @param pseudonode 0 for a router. Else the LAN's number, or the designated router's interface
 */
public record NodeDescriptor(
    Protocol protocol, long instance, long area, long router, long pseudonode)
    implements Comparable<NodeDescriptor> {
  public static final long NO_AREA = -1;

  /** The sources of link state that are IGPs. */
  public enum Protocol {
    ISIS_LEVEL_2,
    ISIS_LEVEL_1,
    OSPF_V2,
    OSPF_V3;

    public boolean isIsis() {
      return this == ISIS_LEVEL_1 || this == ISIS_LEVEL_2;
    }
  }

  public boolean isLan() {
    return pseudonode != 0;
  }

  /** Returns the id as its IGP writes it. */
  public String igpId() {
    if (!protocol.isIsis()) {
      return dotted(router) + (isLan() ? ":" + dotted(pseudonode) : "");
    }
    HexFormat hex = HexFormat.of();
    return String.join(".", Splitter.fixedLength(4).split(hex.toHexDigits(router, 12)))
        + (isLan() ? "." + hex.toHexDigits((byte) pseudonode) : "");
  }

  /** Writes a number of 32 bits as an IPv4 address. */
  public static String dotted(long number) {
    StringBuilder text = new StringBuilder(15).append((int) (number >> 24) & 0xFF);
    for (int shift = 16; shift >= 0; shift -= Byte.SIZE) {
      text.append('.').append((int) (number >> shift) & 0xFF);
    }
    return text.toString();
  }

  /** Keeps an area's nodes together, and the areas in the order that a database has them. */
  @Override
  public int compareTo(NodeDescriptor other) {
    int order = protocol.compareTo(other.protocol);
    order = order != 0 ? order : Long.compare(instance, other.instance);
    order = order != 0 ? order : Long.compare(area, other.area);
    order = order != 0 ? order : Long.compare(router, other.router);
    return order != 0 ? order : Long.compare(pseudonode, other.pseudonode);
  }

  // A record's own are slow until they are compiled, and the first routes all come before that.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NodeDescriptor node && compareTo(node) == 0;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(((instance * 31 + area) * 31 + pseudonode) * 1_000_003 + router)
        + protocol.name().hashCode();
  }
}
