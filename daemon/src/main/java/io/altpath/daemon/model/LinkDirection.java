package io.altpath.daemon.model;

import static io.altpath.daemon.model.Attribute.ADDRESSES;
import static io.altpath.daemon.model.Attribute.AVAILABLE;
import static io.altpath.daemon.model.Attribute.CAPACITY;
import static io.altpath.daemon.model.Attribute.DELAY;
import static io.altpath.daemon.model.Attribute.DOWN;
import static io.altpath.daemon.model.Attribute.GROUPS;
import static io.altpath.daemon.model.Attribute.IGP_METRIC;
import static io.altpath.daemon.model.Attribute.LABEL;
import static io.altpath.daemon.model.Attribute.METRIC;
import static io.altpath.daemon.model.Attribute.SRLGS;
import static io.altpath.daemon.model.Attribute.SRV6_SID;

import io.altpath.graph.ArcState;
import io.altpath.graph.Units;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;

/**
 * One direction of a link, as the router that it leaves would advertise it.
 *
 * @param metric the TE metric
 * @param igpMetric what the IGP forwards by, if that is stated apart from the TE metric
 * @param groups the admin groups
 * @param srlgs shared-risk link groups, as unsigned numbers
 * @param addresses of the interface that it leaves by
 * @param label its MPLS adjacency label
 * @param srv6Sid its End.X SID, or empty
 */
public record LinkDirection(
    double capacityMbps,
    double availableMbps,
    OptionalDouble delayMs,
    long metric,
    OptionalLong igpMetric,
    List<String> groups,
    List<Integer> srlgs,
    boolean down,
    List<String> addresses,
    OptionalInt label,
    String srv6Sid)
    implements Attributed<LinkDirection> {
  /** What a direction has where nothing is stated. */
  public static final LinkDirection DEFAULT = new Builder().values();

  public static Builder builder() {
    return new Builder();
  }

  @Override
  public LinkDirection with(Set<Attribute> taken, LinkDirection other) {
    Function<Attribute, LinkDirection> holder = each -> taken.contains(each) ? other : this;
    return new LinkDirection(
        holder.apply(CAPACITY).capacityMbps,
        holder.apply(AVAILABLE).availableMbps,
        holder.apply(DELAY).delayMs,
        holder.apply(METRIC).metric,
        holder.apply(IGP_METRIC).igpMetric,
        holder.apply(GROUPS).groups,
        holder.apply(SRLGS).srlgs,
        holder.apply(DOWN).down,
        holder.apply(ADDRESSES).addresses,
        holder.apply(LABEL).label,
        holder.apply(SRV6_SID).srv6Sid);
  }

  /** Returns it with no more bandwidth available than its capacity. */
  public LinkDirection clamped() {
    return availableMbps <= capacityMbps
        ? this
        : builder().availableMbps(capacityMbps).build().over(this);
  }

  public long forwardingMetric() {
    return igpMetric.orElse(metric);
  }

  ArcState toSolver() {
    return new ArcState(
        Units.bps(capacityMbps),
        Units.bps(availableMbps),
        delayMs.isPresent() ? Units.ns(delayMs.getAsDouble()) : ArcState.UNKNOWN_DELAY,
        metric,
        groups.isEmpty() ? Set.of() : Set.copyOf(groups),
        down);
  }

  /** Collects the attributes that a source states. */
  public static final class Builder {
    private final Set<Attribute> stated = EnumSet.noneOf(Attribute.class);
    private double capacityMbps = 1000;
    private double availableMbps;
    private OptionalDouble delayMs = OptionalDouble.empty();
    private long metric = 1;
    private OptionalLong igpMetric = OptionalLong.empty();
    private List<String> groups = List.of();
    private List<Integer> srlgs = List.of();
    private boolean down;
    private List<String> addresses = List.of();
    private OptionalInt label = OptionalInt.empty();
    private String srv6Sid = "";

    private Builder() {}

    public Builder capacityMbps(double value) {
      capacityMbps = value;
      return state(CAPACITY);
    }

    public Builder availableMbps(double value) {
      availableMbps = value;
      return state(AVAILABLE);
    }

    public Builder delayMs(double value) {
      delayMs = OptionalDouble.of(value);
      return state(DELAY);
    }

    public Builder metric(long value) {
      metric = value;
      return state(METRIC);
    }

    public Builder igpMetric(long value) {
      igpMetric = OptionalLong.of(value);
      return state(IGP_METRIC);
    }

    public Builder groups(Collection<String> value) {
      groups = List.copyOf(value);
      return state(GROUPS);
    }

    public Builder srlgs(Collection<Integer> value) {
      srlgs = List.copyOf(value);
      return state(SRLGS);
    }

    public Builder down(boolean value) {
      down = value;
      return state(DOWN);
    }

    public Builder addresses(Collection<String> value) {
      addresses = List.copyOf(value);
      return state(ADDRESSES);
    }

    public Builder label(int value) {
      label = OptionalInt.of(value);
      return state(LABEL);
    }

    public Builder srv6Sid(String value) {
      srv6Sid = value;
      return state(SRV6_SID);
    }

    /** Returns what was stated. The other values are the defaults. */
    public Overlay<LinkDirection> build() {
      return new Overlay<>(stated, values());
    }

    private LinkDirection values() {
      return new LinkDirection(
          capacityMbps,
          stated.contains(AVAILABLE) ? availableMbps : capacityMbps,
          delayMs,
          metric,
          igpMetric,
          groups,
          srlgs,
          down,
          addresses,
          label,
          srv6Sid);
    }

    private Builder state(Attribute attribute) {
      stated.add(attribute);
      return this;
    }
  }
}
