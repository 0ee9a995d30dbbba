package io.altpath.daemon.wire.bgp;

import java.util.List;

/**
 * What is used of the BGP-LS attribute (RFC 9552, 8814, 9085 and 9514). A number that is not
 * advertised is {@link #ABSENT}, and such a text is empty.
 *
 * @param behavior of an SRv6 SID of algorithm 0, by its IANA number
 */
public record LinkStateAttribute(
    OfNode node, OfLink link, TeAttributes te, OfPrefix prefix, int behavior) {
  public static final int ABSENT = -1;

  /** Stands for an attribute that is missing or was discarded. */
  public static final LinkStateAttribute NONE =
      new LinkStateAttribute(OfNode.NONE, OfLink.NONE, TeAttributes.NONE, OfPrefix.NONE, ABSENT);

  /** Whether it says nothing. */
  @SuppressWarnings("ReferenceEquality") // The decoder shares the parts that are empty.
  public boolean isEmpty() {
    return link == OfLink.NONE
        && node == OfNode.NONE
        && te == TeAttributes.NONE
        && prefix == OfPrefix.NONE
        && behavior == ABSENT;
  }

  /**
   * What is said of a node, or of the near end of a link.
   *
   * @param flags those of TLV 1024, or {@link #FORWARDS} without one
   * @param ipv6Overloaded the overload bit of IS-IS's IPv6 topology
   * @param routerId the first IPv4 one
   * @param areas its IS-IS area addresses, in hex
   * @param msd the most labels that it can push
   */
  public record OfNode(
      int flags,
      boolean ipv6Overloaded,
      String name,
      String routerId,
      List<String> areas,
      List<LabelRange> srgb,
      int msd) {
    /** OSPFv3's R bit. A router without it carries no transit (RFC 5340, appendix A.2). */
    public static final int ROUTER = 0x08;

    /** OSPFv3's V6 bit. A router without it does not route IPv6. */
    public static final int V6 = 0x04;

    static final int FORWARDS = ROUTER | V6;
    static final OfNode NONE = new OfNode(FORWARDS, false, "", "", List.of(), List.of(), ABSENT);
  }

  /** A part of an SRGB. */
  public record LabelRange(int first, int size) {}

  /** What is said of a link, apart from TE. An interface id that is not known is 0. */
  public record OfLink(long igpMetric, long localId, long remoteId, List<AdjacencySid> sids) {
    static final OfLink NONE = new OfLink(ABSENT, 0, 0, List.of());
  }

  /**
   * An adjacency's label, or else its End.X SID of algorithm 0.
   *
   * @param neighbour the router that it leads to, if it is for a LAN
   * @param flags as the IGP defines them
   */
  public record AdjacencySid(long neighbour, int flags, int label, String srv6Sid) {}

  /**
   * What is said of a prefix.
   *
   * @param flags those of TLV 1170, which like {@code sidFlags} are as the IGP defines them
   * @param sidIndex that of algorithm 0
   * @param routed false if it only starts a range of SID mappings, or is not for unicast
   */
  public record OfPrefix(
      long metric, boolean leakedDown, int flags, long sidIndex, int sidFlags, boolean routed) {
    static final OfPrefix NONE = new OfPrefix(ABSENT, false, ABSENT, ABSENT, 0, true);
  }
}
