package io.altpath.daemon.routing.table;

import io.altpath.daemon.schema.ClassMessages;
import io.altpath.qos.SplitRules;
import io.altpath.qos.TrafficClass;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A named class of the daemon.
 *
 * @param given as it was configured
 * @param eachPath what every single path must meet; a split's two paths share the bandwidth
 * @param split null for a class of ranked paths
 */
public record NamedClass(
    String name,
    io.altpath.v1.TrafficClass given,
    TrafficClass trafficClass,
    TrafficClass eachPath,
    @Nullable SplitRules split) {
  public static final String DEFAULT_NAME = "default";

  public static NamedClass of(String name, io.altpath.v1.TrafficClass given, boolean isSplit) {
    TrafficClass trafficClass = isSplit ? ClassMessages.split(given) : ClassMessages.ranked(given);
    if (isSplit) {
      ClassMessages.refuseSegmentLimit(trafficClass, "splits");
    }
    SplitRules split = isSplit ? ClassMessages.splitRules(given) : null;
    return new NamedClass(name, given, trafficClass, eachPath(trafficClass, split), split);
  }

  /** Returns a class of the same name and kind with changed conditions. */
  public NamedClass with(UnaryOperator<TrafficClass> change) {
    TrafficClass changed = change.apply(trafficClass);
    return new NamedClass(name, given, changed, eachPath(changed, split), split);
  }

  /** Returns the class as it judges a path whose segment list is yet to be made. */
  public NamedClass withoutSegmentLimit() {
    return trafficClass.limitsSegments()
        ? with(each -> each.toBuilder().maxSegments(TrafficClass.ANY_SEGMENTS).build())
        : this;
  }

  /** What the two paths of a split may not share, or null for a ranked class. */
  SplitRules.@Nullable Disjoint disjoint() {
    return split == null ? null : split.disjoint();
  }

  /** Returns the class as configured, but with the ids that names of nodes were taken to mean. */
  io.altpath.v1.TrafficClass inForce() {
    List<String> ids = trafficClass.avoidNodes().stream().sorted().toList();
    return given.toBuilder().clearAvoidNodes().addAllAvoidNodes(ids).build();
  }

  private static TrafficClass eachPath(TrafficClass trafficClass, @Nullable SplitRules split) {
    return split == null ? trafficClass : trafficClass.toBuilder().bandwidthBps(1).build();
  }
}
