package io.altpath.daemon.analysis.report;

import io.altpath.daemon.support.input.Quantity;
import io.altpath.graph.Units;
import io.altpath.qos.TrafficClass;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Words for a class's absolute bounds, so that a page that is passed on explains itself. */
final class BoundsText {
  private BoundsText() {}

  static String describe(TrafficClass given) {
    List<String> bounds = new ArrayList<>();
    if (given.bandwidthBps() > 0) {
      bounds.add("at least " + Quantity.format(Units.mbps(given.bandwidthBps())) + " Mb/s");
    }
    if (given.maxDelayNs() != TrafficClass.ANY_DELAY) {
      bounds.add("at most " + Quantity.format(Units.ms(given.maxDelayNs())) + " ms");
    }
    if (given.maxHops() != TrafficClass.ANY_HOPS) {
      bounds.add("at most " + given.maxHops() + " hops");
    }
    add(bounds, "avoids link", given.avoidLinks());
    add(bounds, "avoids node", given.avoidNodes());
    add(bounds, "avoids SRLG", given.avoidSrlgs().stream().map(Integer::toUnsignedString).toList());
    add(bounds, "in any group of", given.includeAny());
    add(bounds, "in every group of", given.includeAll());
    add(bounds, "in no group of", given.excludeAny());
    return bounds.isEmpty() ? "no bounds" : String.join("; ", bounds);
  }

  private static void add(List<String> bounds, String words, Collection<String> names) {
    if (!names.isEmpty()) {
      bounds.add(words + " " + String.join(", ", names.stream().sorted().toList()));
    }
  }
}
