package io.altpath.daemon.files.topology;

import io.altpath.daemon.support.input.Warnings;
import java.util.ArrayList;
import java.util.List;

/** Positions that a file gives as x and y, which may be on the globe or only on a drawing. */
final class NodePositions {
  private record Position(int node, double x, double y) {}

  private final List<Position> positions = new ArrayList<>();

  void add(int node, double x, double y) {
    positions.add(new Position(node, x + 0.0, y + 0.0)); // Turns -0 into 0.
  }

  static boolean isOnGlobe(double longitude, double latitude) {
    return Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90;
  }

  static void warnDropped(Warnings warnings) {
    warnings.count("node position", "dropped: not a longitude and a latitude");
  }

  /**
   * Places the nodes, unless the positions are plainly a drawing's: most are off the globe, or all
   * are in the square from -1 to 1, where NetworkX lays graphs out and there is only ocean.
   */
  void applyTo(TopologyCollector collector) {
    boolean geographic =
        2 * positions.stream().filter(each -> isOnGlobe(each.x(), each.y())).count()
                >= positions.size()
            && positions.stream()
                .anyMatch(each -> Math.abs(each.x()) > 1 || Math.abs(each.y()) > 1);
    for (Position each : positions) {
      if (geographic && isOnGlobe(each.x(), each.y())) {
        collector.editNode(each.node(), node -> node.setLongitude(each.x()).setLatitude(each.y()));
      } else {
        warnDropped(collector.warnings());
      }
    }
  }
}
