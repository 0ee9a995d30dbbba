package io.altpath.daemon.wire.bgp;

import com.google.common.base.Splitter;
import com.google.common.net.InetAddresses;
import java.util.HexFormat;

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
    Protocol protocol, long instance, long area, long router, long pseudonode) {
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
    return InetAddresses.fromInteger((int) number).getHostAddress();
  }
}
