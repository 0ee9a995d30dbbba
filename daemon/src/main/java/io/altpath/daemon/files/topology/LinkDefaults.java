package io.altpath.daemon.files.topology;

import io.altpath.daemon.schema.LinkMessages;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.graph.Units;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import java.util.HashMap;
import java.util.Map;

/** Fills in what a file leaves out, and says so. */
final class LinkDefaults {
  /** The speed of light in fibre. */
  private static final double KM_PER_MS = 200;

  private static final double EARTH_RADIUS_KM = 6371.0088;

  private LinkDefaults() {}

  /** The time that light takes through this much fibre, to the nanosecond. */
  static double delayMs(double km) {
    return Units.ms(Units.ns(km / KM_PER_MS));
  }

  /** Gives links that have no delay the time that light takes between their ends. */
  static void estimateDelays(TopologyCollector collector) {
    Map<String, Node> placed = new HashMap<>();
    collector.nodes().stream()
        .filter(NodeMessages::isPlaced)
        .forEach(node -> placed.put(node.getId(), node));
    collector.editLinks(
        link -> !link.hasDelayMs() && !isLoop(link),
        link -> {
          Node from = placed.get(link.getFrom());
          Node to = placed.get(link.getTo());
          if (from != null && to != null) {
            link.setDelayMs(delayMs(greatCircleKm(from, to)));
            collector
                .warnings()
                .count("link", "with no delay: taken from coordinates, at 200 km a ms");
          }
        });
  }

  /**
   * Applies the options. The native format defines its own defaults, so there only a missing
   * capacity, which changes every cost, is worth a warning.
   */
  static void apply(TopologyCollector collector, ReadOptions options, boolean isNative) {
    Double givenMbps = options.capacityMbps();
    double capacityMbps = givenMbps == null ? LinkMessages.DEFAULT_CAPACITY_MBPS : givenMbps;
    String noCapacity =
        "with no capacity: taken as "
            + Quantity.format(capacityMbps)
            + " Mb/s (--default-capacity)";
    Double delayMs = options.delayMs();
    String noDelay =
        delayMs == null
            ? "with no delay: unusable where delay counts (--default-delay)"
            : "with no delay: taken as " + Quantity.format(delayMs) + " ms";
    boolean statesAvailable = collector.links().stream().anyMatch(Link::hasAvailableMbps);
    Warnings warnings = collector.warnings();
    Warnings ofOtherFormats = isNative ? new Warnings() : warnings;
    collector.editLinks(
        link -> !isComplete(link) && !isLoop(link),
        link -> {
          if (!link.hasCapacityMbps()) {
            link.setCapacityMbps(capacityMbps);
            warnings.count("link", noCapacity);
          }
          if (!link.hasDelayMs()) {
            ofOtherFormats.count("link", noDelay);
            if (delayMs != null) {
              link.setDelayMs(delayMs);
            }
          }
          if (!link.hasAvailableMbps() && statesAvailable) {
            ofOtherFormats.count("link", "with no available bandwidth: taken as idle");
          }
          if (!link.hasMetric()) {
            ofOtherFormats.count("link", "with no metric: taken as " + LinkMessages.DEFAULT_METRIC);
          }
        });
  }

  private static boolean isComplete(Link link) {
    return link.hasCapacityMbps()
        && link.hasAvailableMbps()
        && link.hasDelayMs()
        && link.hasMetric();
  }

  private static boolean isLoop(Link link) {
    return link.getFrom().equals(link.getTo());
  }

  private static double greatCircleKm(Node a, Node b) {
    double north = StrictMath.sin(Math.toRadians(b.getLatitude() - a.getLatitude()) / 2);
    double east = StrictMath.sin(Math.toRadians(b.getLongitude() - a.getLongitude()) / 2);
    double cosineProduct =
        StrictMath.cos(Math.toRadians(a.getLatitude()))
            * StrictMath.cos(Math.toRadians(b.getLatitude()));
    double haversine = north * north + cosineProduct * east * east;
    return 2 * EARTH_RADIUS_KM * StrictMath.asin(Math.min(1, Math.sqrt(haversine)));
  }
}
