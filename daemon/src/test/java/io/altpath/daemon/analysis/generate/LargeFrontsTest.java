package io.altpath.daemon.analysis.generate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.graph.Units;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * The case on which the program of "A bicriterion approach for routing problems in multimedia
 * networks" ran out of memory: 1,088 nodes, 8n links, a hop slack of 6 and 60 ms.
 */
class LargeFrontsTest {
  @Test
  void everyFrontOfASourceIsExactInASmallHeap() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    Process child =
        new ProcessBuilder(
                java, "-Xmx64m", "-XX:+UseSerialGC", "-cp", classes, getClass().getName())
            .redirectErrorStream(true)
            .start();
    assertEquals(
        "1087 ".repeat(BandwidthDistribution.values().length),
        new String(child.getInputStream().readAllBytes(), UTF_8));
    assertEquals(0, child.waitFor());
  }

  /** Prints the number of exact fronts for each distribution of bandwidth. */
  public static void main(String[] args) {
    TrafficClass video =
        TrafficClass.builder()
            .bandwidthBps(Units.bps(1.5))
            .maxDelayNs(Units.ns(60))
            .hopSlack(6)
            .build();
    for (BandwidthDistribution bandwidths : BandwidthDistribution.values()) {
      var network =
          TopologyMessages.toNetwork(
              NetworkGenerator.generate(1088, 1, LinkLayout.RANDOM, 16, bandwidths));
      List<Route> fronts = new Solver().paretoFronts(network, video, 0);
      System.out.print(
          fronts.stream().filter(f -> !f.truncated() && !f.paths().isEmpty()).count() + " ");
    }
  }
}
