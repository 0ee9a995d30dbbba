package io.altpath.daemon.output.pcep;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.ledger.PathBookings;
import io.altpath.daemon.linkstate.ledger.Reservations;
import io.altpath.v1.Link;
import io.altpath.v1.Topology;
import java.util.List;

/**
 * A network for the PCE's tests. Router N is 10.255.0.N, and its label towards M is NM00.
 *
 * <pre>
 *       2        link  TE  IGP  delay  Mb/s  groups
 *     / | \      12    10   30  10 ms   100  0
 *    1  |  4     24    10   10   1 ms   100  0, 1
 *     \ | /      13    15   10   1 ms  1000  1
 *       3        34    15   10   5 ms  1000  1
 *                23    10   10   1 ms   100  1
 * </pre>
 */
public final class PceNetwork {
  public static final Topology LABELED =
      Topology.newBuilder()
          .addLinks(link(1, 2, 10, 30, 10, 100).addGroups("0"))
          .addLinks(link(2, 4, 10, 10, 1, 100).addGroups("0").addGroups("1"))
          .addLinks(link(1, 3, 15, 10, 1, 1000).addGroups("1"))
          .addLinks(link(3, 4, 15, 10, 5, 1000).addGroups("1"))
          .addLinks(link(2, 3, 10, 10, 1, 100).addGroups("1"))
          .build();

  private PceNetwork() {}

  /**
   * Returns it with node SIDs too. Router N reads 10000 + M as the way to M, and {@code step} more
   * for each router before it.
   */
  public static Topology withNodeSids(int step) {
    Topology.Builder topology = LABELED.toBuilder();
    for (int n = 1; n <= 4; n++) {
      topology
          .addNodesBuilder()
          .setId("10.255.0." + n)
          .setSidIndex(n)
          .addSrgbBuilder()
          .setFirst(10_000 + step * (n - 1))
          .setSize(100);
    }
    return topology.build();
  }

  /** Gives a conductor a ledger that admits no calls. */
  public static PathBookings addLedger(Conductor conductor) {
    Reservations ledger =
        new Reservations(conductor, List.of(), (terms, room) -> null, null, System::nanoTime);
    conductor.setStage(ledger);
    return ledger.paths();
  }

  private static Link.Builder link(int a, int b, int metric, int igp, int delayMs, int mbps) {
    Link.Builder link =
        Link.newBuilder()
            .setId("" + a + b)
            .setFrom("10.255.0." + a)
            .setTo("10.255.0." + b)
            .setMetric(metric)
            .setIgpMetric(igp)
            .setDelayMs(delayMs)
            .setCapacityMbps(mbps)
            .setLabel(1000 * a + 100 * b)
            .addAddresses("10.255.0.%d%d".formatted(a, b));
    link.getReverseBuilder().setLabel(1000 * b + 100 * a);
    return link;
  }
}
