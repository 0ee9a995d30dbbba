package io.altpath.daemon.model;

import static io.altpath.daemon.model.Attribute.COORDINATES;
import static io.altpath.daemon.model.Attribute.DOWN;
import static io.altpath.daemon.model.Attribute.MAX_LABELS;
import static io.altpath.daemon.model.Attribute.NAME;
import static io.altpath.daemon.model.Attribute.OVERLOADED;
import static io.altpath.daemon.model.Attribute.PREFIXES;
import static io.altpath.daemon.model.Attribute.SID_INDEX;
import static io.altpath.daemon.model.Attribute.SRGB;
import static io.altpath.daemon.model.Attribute.SRV6_SID;

import io.altpath.daemon.support.net.Prefix;
import io.altpath.graph.Node;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;

/**
 * A router.
 *
 * @param overloaded it may start or end a path, but carries no transit
 * @param drained likewise, by the operator's wish
 * @param maxLabels the most MPLS labels that it can push: its MSD
 * @param srv6Sid its SID that decapsulates, or empty
 * @param prefixes those that it advertises
 * @param sidIndex its node SID, as an index into each router's SRGB
 * @param srgb its segment routing global block, in order
 */
public record NodeRecord(
    String id,
    String name,
    OptionalDouble latitude,
    OptionalDouble longitude,
    boolean overloaded,
    boolean down,
    boolean drained,
    OptionalLong maxLabels,
    String srv6Sid,
    List<Prefix> prefixes,
    OptionalLong sidIndex,
    List<LabelBlock> srgb)
    implements Attributed<NodeRecord> {
  /** Returns a node of which nothing but the id is known. */
  public static NodeRecord of(String id) {
    return builder(id).build().values();
  }

  public static Builder builder(String id) {
    return new Builder(id);
  }

  @Override
  public NodeRecord with(Set<Attribute> taken, NodeRecord other) {
    Function<Attribute, NodeRecord> holder = each -> taken.contains(each) ? other : this;
    return new NodeRecord(
        id,
        holder.apply(NAME).name,
        holder.apply(COORDINATES).latitude,
        holder.apply(COORDINATES).longitude,
        holder.apply(OVERLOADED).overloaded,
        holder.apply(DOWN).down,
        holder.apply(Attribute.DRAINED).drained,
        holder.apply(MAX_LABELS).maxLabels,
        holder.apply(SRV6_SID).srv6Sid,
        holder.apply(PREFIXES).prefixes,
        holder.apply(SID_INDEX).sidIndex,
        holder.apply(SRGB).srgb);
  }

  public Node toSolver() {
    return new Node(id, overloaded || drained, down);
  }

  /** Collects the attributes that a source states. */
  public static final class Builder {
    private final Set<Attribute> stated = EnumSet.noneOf(Attribute.class);
    private final String id;
    private String name = "";
    private OptionalDouble latitude = OptionalDouble.empty();
    private OptionalDouble longitude = OptionalDouble.empty();
    private boolean overloaded;
    private boolean down;
    private boolean drained;
    private OptionalLong maxLabels = OptionalLong.empty();
    private String srv6Sid = "";
    private List<Prefix> prefixes = List.of();
    private OptionalLong sidIndex = OptionalLong.empty();
    private List<LabelBlock> srgb = List.of();

    private Builder(String id) {
      this.id = id;
    }

    public Builder name(String value) {
      name = value;
      return state(NAME);
    }

    public Builder latitude(double value) {
      latitude = OptionalDouble.of(value);
      return state(COORDINATES);
    }

    public Builder longitude(double value) {
      longitude = OptionalDouble.of(value);
      return state(COORDINATES);
    }

    public Builder overloaded(boolean value) {
      overloaded = value;
      return state(OVERLOADED);
    }

    public Builder down(boolean value) {
      down = value;
      return state(DOWN);
    }

    public Builder drained(boolean value) {
      drained = value;
      return state(Attribute.DRAINED);
    }

    public Builder maxLabels(long value) {
      maxLabels = OptionalLong.of(value);
      return state(MAX_LABELS);
    }

    public Builder srv6Sid(String value) {
      srv6Sid = value;
      return state(SRV6_SID);
    }

    public Builder prefixes(Collection<Prefix> value) {
      prefixes = List.copyOf(value);
      return state(PREFIXES);
    }

    public Builder sidIndex(long value) {
      sidIndex = OptionalLong.of(value);
      return state(SID_INDEX);
    }

    public Builder srgb(List<LabelBlock> value) {
      srgb = List.copyOf(value);
      return state(SRGB);
    }

    /** Returns what was stated. The other values are the defaults. */
    public Overlay<NodeRecord> build() {
      return new Overlay<>(
          stated,
          new NodeRecord(
              id,
              name,
              latitude,
              longitude,
              overloaded,
              down,
              drained,
              maxLabels,
              srv6Sid,
              prefixes,
              sidIndex,
              srgb));
    }

    private Builder state(Attribute attribute) {
      stated.add(attribute);
      return this;
    }
  }
}
