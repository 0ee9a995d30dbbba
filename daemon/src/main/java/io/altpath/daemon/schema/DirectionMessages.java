package io.altpath.daemon.schema;

import static java.lang.Integer.toUnsignedLong;

import io.altpath.daemon.model.Attribute;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.Overlay;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.graph.Units;
import io.altpath.v1.Link;
import io.altpath.v1.LinkChange;
import io.altpath.v1.Reverse;
import java.util.Set;

/**
 * Maps each attribute of a {@link LinkDirection} to its field in the messages that describe one:
 * {@code Link} for the way forward, {@code Reverse} for the way back, and {@code LinkChange}.
 */
final class DirectionMessages {
  /** What a {@code LinkChange} has fields for. */
  static final Set<Attribute> CHANGEABLE =
      Set.of(
          Attribute.DOWN,
          Attribute.CAPACITY,
          Attribute.AVAILABLE,
          Attribute.DELAY,
          Attribute.METRIC);

  private DirectionMessages() {}

  /** Checks what a message has stated. A refusal names the field, after a prefix. */
  static void validate(String prefix, LinkDirection value) {
    try {
      Quantity.BANDWIDTH.require("capacity_mbps", value.capacityMbps());
      Quantity.BANDWIDTH.require("available_mbps", value.availableMbps());
      Quantity.DELAY.require("delay_ms", value.delayMs().orElse(0));
      IpAddresses.requireAddresses("addresses", value.addresses());
      IpAddresses.requireSid("srv6_sid", value.srv6Sid());
      value.label().ifPresent(label -> IpAddresses.requireLabel("label", label));
    } catch (BadInputException e) {
      throw new BadInputException(prefix + e.getMessage(), e);
    }
    value.groups().forEach(group -> InputLimits.requireId("a name in " + prefix + "groups", group));
  }

  static Overlay<LinkDirection> read(Link link) {
    LinkDirection.Builder stated = LinkDirection.builder().down(link.getDown());
    stated.groups(link.getGroupsList()).srlgs(link.getSrlgsList());
    stated.addresses(link.getAddressesList()).srv6Sid(link.getSrv6Sid());
    when(link.hasCapacityMbps(), () -> stated.capacityMbps(link.getCapacityMbps()));
    when(link.hasAvailableMbps(), () -> stated.availableMbps(link.getAvailableMbps()));
    when(link.hasDelayMs(), () -> stated.delayMs(link.getDelayMs()));
    when(link.hasMetric(), () -> stated.metric(toUnsignedLong(link.getMetric())));
    when(link.hasIgpMetric(), () -> stated.igpMetric(toUnsignedLong(link.getIgpMetric())));
    when(link.hasLabel(), () -> stated.label(link.getLabel()));
    return stated.build();
  }

  static Overlay<LinkDirection> read(Reverse back) {
    LinkDirection.Builder stated = LinkDirection.builder();
    when(back.hasDown(), () -> stated.down(back.getDown()));
    when(back.getGroupsCount() > 0, () -> stated.groups(back.getGroupsList()));
    when(back.getAddressesCount() > 0, () -> stated.addresses(back.getAddressesList()));
    when(!back.getSrv6Sid().isEmpty(), () -> stated.srv6Sid(back.getSrv6Sid()));
    when(back.hasCapacityMbps(), () -> stated.capacityMbps(back.getCapacityMbps()));
    when(back.hasAvailableMbps(), () -> stated.availableMbps(back.getAvailableMbps()));
    when(back.hasDelayMs(), () -> stated.delayMs(back.getDelayMs()));
    when(back.hasMetric(), () -> stated.metric(toUnsignedLong(back.getMetric())));
    when(back.hasIgpMetric(), () -> stated.igpMetric(toUnsignedLong(back.getIgpMetric())));
    when(back.hasLabel(), () -> stated.label(back.getLabel()));
    return stated.build();
  }

  /** Checks a change, and rounds its figures to what the solver holds: bit/s and ns. */
  static Overlay<LinkDirection> read(LinkChange change) {
    Quantity.BANDWIDTH.require("capacity_mbps", change.getCapacityMbps());
    Quantity.BANDWIDTH.require("available_mbps", change.getAvailableMbps());
    Quantity.DELAY.require("delay_ms", change.getDelayMs());
    LinkDirection.Builder stated = LinkDirection.builder();
    when(change.hasDown(), () -> stated.down(change.getDown()));
    when(
        change.hasCapacityMbps(),
        () -> stated.capacityMbps(Units.mbps(Units.bps(change.getCapacityMbps()))));
    when(
        change.hasAvailableMbps(),
        () -> stated.availableMbps(Units.mbps(Units.bps(change.getAvailableMbps()))));
    when(change.hasDelayMs(), () -> stated.delayMs(Units.ms(Units.ns(change.getDelayMs()))));
    when(change.hasMetric(), () -> stated.metric(toUnsignedLong(change.getMetric())));
    return stated.build();
  }

  /** Leaves the SRLGs, which are the whole link's. */
  static void write(Overlay<LinkDirection> stated, Link.Builder link) {
    LinkDirection value = stated.values();
    for (Attribute attribute : stated.attributes()) {
      switch (attribute) {
        case DOWN -> link.setDown(value.down());
        case GROUPS -> link.addAllGroups(value.groups());
        case ADDRESSES -> link.addAllAddresses(value.addresses());
        case SRV6_SID -> link.setSrv6Sid(value.srv6Sid());
        case CAPACITY -> link.setCapacityMbps(value.capacityMbps());
        case AVAILABLE -> link.setAvailableMbps(value.availableMbps());
        case DELAY -> value.delayMs().ifPresent(link::setDelayMs);
        case METRIC -> link.setMetric((int) value.metric());
        case IGP_METRIC -> value.igpMetric().ifPresent(metric -> link.setIgpMetric((int) metric));
        case LABEL -> value.label().ifPresent(link::setLabel);
        default -> {}
      }
    }
  }

  static Reverse.Builder reverse(Overlay<LinkDirection> stated) {
    Reverse.Builder back = Reverse.newBuilder();
    LinkDirection value = stated.values();
    for (Attribute attribute : stated.attributes()) {
      switch (attribute) {
        case DOWN -> back.setDown(value.down());
        case GROUPS -> back.addAllGroups(value.groups());
        case ADDRESSES -> back.addAllAddresses(value.addresses());
        case SRV6_SID -> back.setSrv6Sid(value.srv6Sid());
        case CAPACITY -> back.setCapacityMbps(value.capacityMbps());
        case AVAILABLE -> back.setAvailableMbps(value.availableMbps());
        case DELAY -> value.delayMs().ifPresent(back::setDelayMs);
        case METRIC -> back.setMetric((int) value.metric());
        case IGP_METRIC -> value.igpMetric().ifPresent(metric -> back.setIgpMetric((int) metric));
        case LABEL -> value.label().ifPresent(back::setLabel);
        default -> {}
      }
    }
    return back;
  }

  static LinkChange.Builder change(Overlay<LinkDirection> stated) {
    LinkChange.Builder change = LinkChange.newBuilder();
    LinkDirection value = stated.values();
    for (Attribute attribute : stated.attributes()) {
      switch (attribute) {
        case DOWN -> change.setDown(value.down());
        case CAPACITY -> change.setCapacityMbps(value.capacityMbps());
        case AVAILABLE -> change.setAvailableMbps(value.availableMbps());
        case DELAY -> value.delayMs().ifPresent(change::setDelayMs);
        case METRIC -> change.setMetric((int) value.metric());
        default -> throw new IllegalArgumentException("no change sets " + attribute);
      }
    }
    return change;
  }

  private static void when(boolean present, Runnable take) {
    if (present) {
      take.run();
    }
  }
}
