package io.altpath.daemon.routing.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.linkstate.Batches;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FewestHopsTest {
  private final Random random = new Random(1);

  /** The solver's ranking by hops is the reference. */
  @Test
  void isExactAtFirstAndNeverTooHighLater() {
    Solver solver = new Solver();
    int followed = 0;
    for (int round = 0; round < 40; round++) {
      TrafficClass bounds =
          TrafficClass.builder()
              .objectives(List.of(Objective.HOPS))
              .hopSlack(0)
              .bandwidthBps(40)
              .maxDelayNs(round % 2 == 0 ? 12 : TrafficClass.ANY_DELAY)
              .build();
      Network network = Batches.state(Batches.grid(4, 4)).network();
      network = network.withLinks(network.links().stream().map(this::changed).toList());
      FewestHops fewest = FewestHops.compute(network, bounds, 0);
      for (int step = 0; step < 30; step++) {
        for (Route route : solver.routes(network, bounds, 0)) {
          int node = route.destination();
          int hops = route.paths().isEmpty() ? 0 : route.paths().get(0).hops();
          assertTrue(hops == 0 || !fewest.allows(node, hops + 1));
          if (fewest.isExact()) {
            assertEquals(hops > 0, fewest.reaches(node));
            assertTrue(fewest.allows(node, hops));
          }
        }
        String node = network.nodeId(random.nextInt(16));
        network =
            step % 4 == 0
                ? network.withNodes(List.of(new Node(node, random.nextBoolean(), false)))
                : network.withLinks(List.of(changed(network.link(random.nextInt(24)))));
        FewestHops later = fewest.in(network);
        followed += later == null ? 0 : 1;
        fewest = later == null ? FewestHops.compute(network, bounds, 0) : later;
      }
    }
    assertTrue(followed > 900, followed + " of 1,200 changes were followed");
  }

  private Link changed(Link link) {
    ArcState state = new ArcState(200, 1 + random.nextInt(200), random.nextInt(6), 1);
    return new Link(link.id(), link.from(), link.to(), state);
  }
}
