package io.altpath.daemon.analysis.report;

import io.altpath.daemon.support.input.Quantity;
import io.altpath.graph.Units;
import io.altpath.qos.TrafficClass;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** A class's absolute bounds as text, so that a page that is passed on explains itself. */
final class BoundsText {
  private BoundsText() {}

  static String describe(TrafficClass trafficClass) {
    List<String> bounds = new ArrayList<>();
    if (trafficClass.bandwidthBps() > 0) {
      bounds.add("at least " + Quantity.format(Units.mbps(trafficClass.bandwidthBps())) + " Mb/s");
    }
    if (trafficClass.maxDelayNs() != TrafficClass.ANY_DELAY) {
      bounds.add("at most " + Quantity.format(Units.ms(trafficClass.maxDelayNs())) + " ms");
    }
    if (trafficClass.maxHops() != TrafficClass.ANY_HOPS) {
      bounds.add("at most " + trafficClass.maxHops() + " hops");
    }
    if (trafficClass.limitsSegments()) {
      bounds.add(
          "at most " + trafficClass.maxSegments() + " segments (but not on the Pareto front)");
    }
    add(bounds, "avoids link", trafficClass.avoidLinks());
    add(bounds, "avoids node", trafficClass.avoidNodes());
    add(
        bounds,
        "avoids SRLG",
        trafficClass.avoidSrlgs().stream().map(Integer::toUnsignedString).toList());
    add(bounds, "in any group of", trafficClass.includeAny());
    add(bounds, "in every group of", trafficClass.includeAll());
    add(bounds, "in no group of", trafficClass.excludeAny());
    return bounds.isEmpty() ? "no bounds" : String.join("; ", bounds);
  }

  private static void add(List<String> bounds, String prefix, Collection<String> names) {
    if (!names.isEmpty()) {
      bounds.add(prefix + " " + String.join(", ", names.stream().sorted().toList()));
    }
  }
}
