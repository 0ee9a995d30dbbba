package io.altpath.daemon.files.frr;

import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.igp.IgpTopology;
import io.altpath.daemon.model.pairing.AdvertisedDirection;
import io.altpath.daemon.model.pairing.AdvertisedDirection.End;
import io.altpath.daemon.support.net.IpAddresses;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Reads an edge of the TE database, whose ends go by their vertex ids. */
final class TeEdge {
  private static final long MAX_DELAY_US = 0xFF_FFFF;

  /** FRR leaves this flag of RFC 7471 in the delay. */
  private static final long ANOMALOUS_BIT = 1L << 31;

  private static final long MAX_GROUP_BIT = 0xFFFF;

  private TeEdge() {}

  static AdvertisedDirection read(JsonFields fields) {
    LinkDirection.Builder stated = LinkDirection.builder();
    fields.mbps("max-link-bandwidth").ifPresent(stated::capacityMbps);
    fields
        .mbps("available-bandwidth")
        .or(() -> fields.mbps("class-type-" + IgpTopology.DEFAULT_CLASS_TYPE))
        .ifPresent(stated::availableMbps);
    fields.whole("delay", MAX_DELAY_US, ANOMALOUS_BIT).ifPresent(us -> stated.delayMs(us / 1000.0));
    // No IGP has a metric of 0: it is what OSPF prints for an edge whose cost it has not learnt.
    Optional<Long> igpMetric =
        fields.whole("metric", JsonFields.MAX_UINT32).filter(cost -> cost > 0);
    igpMetric.ifPresent(stated::igpMetric);
    fields.whole("te-metric", JsonFields.MAX_UINT32).or(() -> igpMetric).ifPresent(stated::metric);
    stated.groups(groupBits(fields).stream().map(String::valueOf).toList());
    stated.addresses(addresses(fields, "local").toList());
    label(fields).ifPresent(stated::label);
    return new AdvertisedDirection(end(fields, "local"), end(fields, "remote"), stated.build());
  }

  private static End end(JsonFields fields, String side) {
    String port =
        addresses(fields, side)
            .findFirst()
            .or(() -> fields.whole(side + "-identifier", JsonFields.MAX_UINT32).map(id -> "#" + id))
            .orElse("");
    return new End(fields.text(side + "-vertex-id").orElse(""), port);
  }

  private static Stream<String> addresses(JsonFields fields, String side) {
    return Stream.of(side + "-address", side + "-address-v6")
        .flatMap(name -> fields.address(name).stream());
  }

  private static Set<Long> groupBits(JsonFields fields) {
    TreeSet<Long> bits = new TreeSet<>(fields.wholes("bitPositions", MAX_GROUP_BIT));
    long mask = fields.whole("admin-group", JsonFields.MAX_UINT32).orElse(0L);
    for (; mask != 0; mask &= mask - 1) {
      bits.add((long) Long.numberOfTrailingZeros(mask));
    }
    return bits;
  }

  /**
   * FRR lists the primary adjacency SID before the backup. A value below 16 is no label, and nor is
   * an SRv6 SID, which FRR 10 puts in the same list.
   */
  private static Optional<Integer> label(JsonFields fields) {
    List<Long> sids = fields.wholes("adj-sid", JsonFields.MAX_UINT32, sid -> !sid.contains(":"));
    return sids.stream()
        .filter(sid -> sid >= IpAddresses.MIN_LABEL && sid <= IpAddresses.MAX_LABEL)
        .findFirst()
        .map(Long::intValue);
  }
}
