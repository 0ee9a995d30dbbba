package io.altpath.daemon.schema;

import com.google.common.hash.Hashing;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.graph.ArcState;
import io.altpath.graph.Units;
import io.altpath.v1.Link;
import io.altpath.v1.Reverse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Validates and converts one link. A <em>resolved</em> link is valid and states its capacity,
 * available bandwidth and metric. Refusals name the field; the caller adds the place.
 */
public final class LinkMessages {
  public static final double DEFAULT_CAPACITY_MBPS = 1000;
  public static final int DEFAULT_METRIC = 1;

  private LinkMessages() {}

  /** Resolves a link, leaving an empty id empty. Available bandwidth is clamped to capacity. */
  public static Link resolve(Link link) {
    return resolve(link, new Warnings());
  }

  /** As {@link #resolve(Link)}, and counts what was clamped. */
  public static Link resolve(Link link, Warnings warnings) {
    validate(link);
    if (isPlainlyResolved(link)) {
      return link;
    }
    double capacity = link.hasCapacityMbps() ? link.getCapacityMbps() : DEFAULT_CAPACITY_MBPS;
    double available = link.hasAvailableMbps() ? link.getAvailableMbps() : capacity;
    boolean clamped = available > capacity;
    Link.Builder resolved =
        link.toBuilder()
            .setCapacityMbps(capacity)
            .setAvailableMbps(Math.min(available, capacity))
            .setMetric(link.hasMetric() ? link.getMetric() : DEFAULT_METRIC);
    if (link.hasReverse()) {
      Reverse back = link.getReverse();
      double inherited = back.getStandalone() ? DEFAULT_CAPACITY_MBPS : capacity;
      double backCapacity = back.hasCapacityMbps() ? back.getCapacityMbps() : inherited;
      if (back.hasAvailableMbps() || back.hasCapacityMbps()) {
        boolean inherits = link.hasAvailableMbps() && !back.getStandalone();
        double backAvailable =
            back.hasAvailableMbps() ? back.getAvailableMbps() : inherits ? available : backCapacity;
        clamped |= backAvailable > backCapacity;
        resolved.setReverse(
            back.toBuilder().setAvailableMbps(Math.min(backAvailable, backCapacity)));
      }
    }
    if (clamped) {
      warnings.count("link", "with more bandwidth available than capacity: clamped");
    }
    return resolved.build();
  }

  /** Derives an id that is not taken: "a-b", or else "a-b#2" and so on. */
  public static String deriveId(Link link, Predicate<String> taken) {
    int ordinal = 1;
    while (taken.test(derivedId(link, ordinal))) {
      ordinal++;
    }
    return derivedId(link, ordinal);
  }

  static String derivedId(Link link, int ordinal) {
    String id = link.getFrom() + "-" + link.getTo() + (ordinal == 1 ? "" : "#" + ordinal);
    return InputLimits.fitsId(id)
        ? id
        : Hashing.sha256().hashString(id, StandardCharsets.UTF_8).toString().substring(0, 16);
  }

  /** Converts a resolved link that has an id. */
  public static io.altpath.graph.Link toSolver(Link link) {
    ArcState forward =
        new ArcState(
            Units.bps(link.getCapacityMbps()),
            Units.bps(link.getAvailableMbps()),
            link.hasDelayMs() ? Units.ns(link.getDelayMs()) : ArcState.UNKNOWN_DELAY,
            Integer.toUnsignedLong(link.getMetric()),
            link.getGroupsCount() == 0 ? Set.of() : Set.copyOf(link.getGroupsList()),
            link.getDown());
    ArcState back = link.hasReverse() ? reverse(link.getReverse(), forward) : forward;
    return new io.altpath.graph.Link(
        link.getId(),
        link.getFrom(),
        link.getTo(),
        forward,
        link.getOneWay() ? null : back,
        link.getSrlgsList());
  }

  /** Writes all that the solver knows of a link over a message, and keeps its other fields. */
  public static Link withState(Link message, io.altpath.graph.Link link) {
    ArcState forward = link.forward();
    ArcState back = link.reverse();
    Link.Builder result =
        message.toBuilder()
            .setId(link.id())
            .setFrom(link.from())
            .setTo(link.to())
            .setCapacityMbps(Units.mbps(forward.capacityBps()))
            .setAvailableMbps(Units.mbps(forward.availableBps()))
            .clearDelayMs()
            .setMetric((int) forward.metric())
            .clearSrlgs()
            .addAllSrlgs(link.srlgs())
            .clearGroups()
            .addAllGroups(sortedGroups(forward))
            .setOneWay(back == null)
            .setDown(forward.down())
            .clearReverse();
    if (forward.delayNs() != ArcState.UNKNOWN_DELAY) {
      result.setDelayMs(Units.ms(forward.delayNs()));
    }
    if (back != null) {
      Reverse reverse = difference(message.getReverse(), forward, back);
      if (!reverse.equals(Reverse.getDefaultInstance())) {
        result.setReverse(reverse);
      }
    }
    return result.build();
  }

  private static boolean isPlainlyResolved(Link link) {
    return link.hasCapacityMbps()
        && link.hasAvailableMbps()
        && link.hasMetric()
        && !link.hasReverse()
        && link.getAvailableMbps() <= link.getCapacityMbps();
  }

  private static Reverse difference(Reverse message, ArcState forward, ArcState back) {
    boolean noDelay = back.delayNs() == ArcState.UNKNOWN_DELAY;
    boolean standalone =
        message.getStandalone()
            || (noDelay && forward.delayNs() != ArcState.UNKNOWN_DELAY)
            || (back.groups().isEmpty() && !forward.groups().isEmpty());
    Reverse.Builder reverse = message.toBuilder().setStandalone(standalone);
    reverse.clearCapacityMbps().clearAvailableMbps().clearDelayMs();
    reverse.clearMetric().clearGroups().clearDown();
    if (standalone || back.capacityBps() != forward.capacityBps()) {
      reverse.setCapacityMbps(Units.mbps(back.capacityBps()));
    }
    if (reverse.hasCapacityMbps() || back.availableBps() != forward.availableBps()) {
      reverse.setAvailableMbps(Units.mbps(back.availableBps()));
    }
    if (!noDelay && (standalone || back.delayNs() != forward.delayNs())) {
      reverse.setDelayMs(Units.ms(back.delayNs()));
    }
    if (standalone || back.metric() != forward.metric()) {
      reverse.setMetric((int) back.metric());
    }
    if (standalone || !back.groups().equals(forward.groups())) {
      reverse.addAllGroups(sortedGroups(back));
    }
    if (back.down() != (forward.down() && !standalone)) {
      reverse.setDown(back.down());
    }
    return reverse.build();
  }

  private static List<String> sortedGroups(ArcState state) {
    return state.groups().stream().sorted().toList();
  }

  private static ArcState reverse(Reverse back, ArcState forward) {
    long defaultBps = Units.bps(DEFAULT_CAPACITY_MBPS);
    ArcState base =
        back.getStandalone()
            ? new ArcState(defaultBps, defaultBps, ArcState.UNKNOWN_DELAY, DEFAULT_METRIC)
            : forward;
    return new ArcState(
        back.hasCapacityMbps() ? Units.bps(back.getCapacityMbps()) : base.capacityBps(),
        back.hasAvailableMbps() ? Units.bps(back.getAvailableMbps()) : base.availableBps(),
        back.hasDelayMs() ? Units.ns(back.getDelayMs()) : base.delayNs(),
        back.hasMetric() ? Integer.toUnsignedLong(back.getMetric()) : base.metric(),
        back.getGroupsCount() > 0 ? Set.copyOf(back.getGroupsList()) : base.groups(),
        back.hasDown() ? back.getDown() : base.down());
  }

  private static void validate(Link link) {
    if (!link.getId().isEmpty()) {
      InputLimits.requireId("id", link.getId());
    }
    InputLimits.requireId("from", link.getFrom());
    InputLimits.requireId("to", link.getTo());
    if (link.getFrom().equals(link.getTo())) {
      throw new BadInputException("from and to are both " + SafeText.quote(link.getTo()));
    }
    Quantity.BANDWIDTH.require("capacity_mbps", link.getCapacityMbps());
    Quantity.BANDWIDTH.require("available_mbps", link.getAvailableMbps());
    Quantity.DELAY.require("delay_ms", link.getDelayMs());
    link.getGroupsList().forEach(group -> InputLimits.requireId("a name in groups", group));
    IpAddresses.requireAddresses("addresses", link.getAddressesList());
    IpAddresses.requireSid("srv6_sid", link.getSrv6Sid());
    if (link.hasLabel()) {
      IpAddresses.requireLabel("label", link.getLabel());
    }
    if (link.hasReverse()) {
      if (link.getOneWay()) {
        throw new BadInputException("a one_way link cannot have a reverse");
      }
      Reverse back = link.getReverse();
      Quantity.BANDWIDTH.require("reverse.capacity_mbps", back.getCapacityMbps());
      Quantity.BANDWIDTH.require("reverse.available_mbps", back.getAvailableMbps());
      Quantity.DELAY.require("reverse.delay_ms", back.getDelayMs());
      back.getGroupsList()
          .forEach(group -> InputLimits.requireId("a name in reverse.groups", group));
      IpAddresses.requireAddresses("reverse.addresses", back.getAddressesList());
      IpAddresses.requireSid("reverse.srv6_sid", back.getSrv6Sid());
      if (back.hasLabel()) {
        IpAddresses.requireLabel("reverse.label", back.getLabel());
      }
    }
  }
}
