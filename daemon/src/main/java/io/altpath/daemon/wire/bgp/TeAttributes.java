package io.altpath.daemon.wire.bgp;

import static io.altpath.daemon.wire.bgp.LinkStateAttribute.ABSENT;

import java.util.List;

/**
 * The traffic-engineering attributes of a link (RFC 9552, 8571 and 9104). What is not advertised is
 * {@link LinkStateAttribute#ABSENT}, or an empty list.
 *
 * @param unreservedMbps by priority. Empty if the link takes no reservations
 * @param delayUs the average, or else the minimum
 * @param groups the bit positions of its admin groups, in ascending order
 */
public record TeAttributes(
    long metric,
    double capacityMbps,
    double availableMbps,
    List<Double> unreservedMbps,
    long delayUs,
    List<Integer> groups,
    List<Integer> srlgs) {
  static final TeAttributes NONE =
      new TeAttributes(ABSENT, ABSENT, ABSENT, List.of(), ABSENT, List.of(), List.of());
}
