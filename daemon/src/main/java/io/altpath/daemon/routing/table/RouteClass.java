package io.altpath.daemon.routing.table;

import io.altpath.daemon.schema.Classes;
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
public record RouteClass(
    String name,
    io.altpath.v1.TrafficClass given,
    TrafficClass needs,
    TrafficClass eachPath,
    @Nullable SplitRules split) {
  public static final String DEFAULT_NAME = "default";

  public static RouteClass of(String name, io.altpath.v1.TrafficClass given, boolean isSplit) {
    TrafficClass needs = isSplit ? Classes.split(given) : Classes.ranked(given);
    SplitRules split = isSplit ? Classes.splitRules(given) : null;
    return new RouteClass(name, given, needs, eachPath(needs, split), split);
  }

  /** Returns a class of the same name and kind with changed needs. */
  public RouteClass with(UnaryOperator<TrafficClass> change) {
    TrafficClass changed = change.apply(needs);
    return new RouteClass(name, given, changed, eachPath(changed, split), split);
  }

  /** Returns the class as configured, but with the ids that names of nodes were taken to mean. */
  io.altpath.v1.TrafficClass inForce() {
    List<String> ids = needs.avoidNodes().stream().sorted().toList();
    return given.toBuilder().clearAvoidNodes().addAllAvoidNodes(ids).build();
  }

  private static TrafficClass eachPath(TrafficClass needs, @Nullable SplitRules split) {
    return split == null ? needs : needs.toBuilder().bandwidthBps(1).build();
  }
}
