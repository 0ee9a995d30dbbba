package io.altpath.daemon.files.frr;

import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.v1.Reverse;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * One direction of a link, as its router advertises it. What is not advertised is empty.
 *
 * @param state its attributes; {@link Reverse} is the message that describes one direction
 */
record TeEdge(End near, End far, Reverse state) {
  private static final long MAX_DELAY_US = 0xFF_FFFF;
  private static final long MAX_GROUP_BIT = 0xFFFF;

  /**
   * An interface of a router.
   *
   * @param port its address, or "#" and the identifier of an unnumbered one
   */
  record End(String vertex, String port) {
    boolean isKnown() {
      return !vertex.isEmpty() && !port.isEmpty();
    }

    boolean isIpv6() {
      return port.contains(":");
    }
  }

  static TeEdge of(JsonFields fields, FrrOverrides mapping) {
    Reverse.Builder state = Reverse.newBuilder().setStandalone(true);
    fields.mbps("max-link-bandwidth").ifPresent(state::setCapacityMbps);
    fields
        .mbps("available-bandwidth")
        .or(() -> fields.mbps("class-type-" + mapping.classType()))
        .ifPresent(state::setAvailableMbps);
    fields.whole("delay", MAX_DELAY_US).ifPresent(us -> state.setDelayMs(us / 1000.0));
    // No IGP has a metric of 0: it is what OSPF prints for an edge whose cost it has not learnt.
    Optional<Integer> igpMetric =
        fields.whole("metric", JsonFields.MAX_UINT32).filter(cost -> cost > 0).map(Long::intValue);
    igpMetric.ifPresent(state::setIgpMetric);
    fields
        .whole("te-metric", JsonFields.MAX_UINT32)
        .map(Long::intValue)
        .or(() -> igpMetric)
        .ifPresent(state::setMetric);
    groupBits(fields).forEach(bit -> state.addGroups(mapping.groupName(bit)));
    addresses(fields, "local").forEach(state::addAddresses);
    label(fields).ifPresent(state::setLabel);
    return new TeEdge(end(fields, "local"), end(fields, "remote"), state.build());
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

  private static TreeSet<Long> groupBits(JsonFields fields) {
    TreeSet<Long> bits = new TreeSet<>(fields.wholes("bitPositions", MAX_GROUP_BIT));
    long mask = fields.whole("admin-group", JsonFields.MAX_UINT32).orElse(0L);
    for (; mask != 0; mask &= mask - 1) {
      bits.add((long) Long.numberOfTrailingZeros(mask));
    }
    return bits;
  }

  /** FRR lists the primary adjacency SID before the backup. A value below 16 is no label. */
  private static Optional<Integer> label(JsonFields fields) {
    List<Long> sids = fields.wholes("adj-sid", JsonFields.MAX_UINT32);
    return sids.stream()
        .filter(sid -> sid >= IpAddresses.MIN_LABEL && sid <= IpAddresses.MAX_LABEL)
        .findFirst()
        .map(Long::intValue);
  }
}
