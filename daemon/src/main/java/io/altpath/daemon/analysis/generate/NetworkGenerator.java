package io.altpath.daemon.analysis.generate;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.graph.Units;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.agrona.collections.LongHashSet;

/**
 * Makes the test networks of Clímaco, Craveirinha and Pascoal. Nodes are n0, n1, ... and links l0,
 * l1, ...; the result is resolved, and the same arguments give the same network on every machine.
 */
public final class NetworkGenerator {
  private static final double CAPACITY_MBPS = 155.52;
  private static final double CELL_KILOBITS = 53 * 8 / 1e3;
  private static final double TOKEN_RATE_MBPS = 1.5;
  private static final double QUEUEING_MS =
      CELL_KILOBITS / TOKEN_RATE_MBPS + CELL_KILOBITS / CAPACITY_MBPS;
  private static final double KM_PER_MS = 200;

  /** Doar and Leslie's scale of length, as a share of the longest possible link. */
  private static final double ALPHA = 0.25;

  private static final int MAX_REJECTED_DRAWS = 10_000;

  private final Random random;
  private final BandwidthDistribution bandwidths;
  private final List<GridPoint> points = new ArrayList<>();
  private final int[] degrees;
  private final LongHashSet linked = new LongHashSet();
  private final Topology.Builder topology = Topology.newBuilder();

  private NetworkGenerator(int nodes, long seed, BandwidthDistribution bandwidths) {
    this.random = new Random(seed);
    this.bandwidths = bandwidths;
    this.degrees = new int[nodes];
    for (int i = 0; i < nodes; i++) {
      GridPoint point = GridPoint.random(random);
      points.add(point);
      topology.addNodes(
          Node.newBuilder()
              .setId("n" + i)
              .setLatitude(point.latitude())
              .setLongitude(point.longitude()));
    }
  }

  /** Makes the network of "An automatic reference point-like approach", with 4n links. */
  public static Topology generate(int nodes, long seed) {
    return generate(
        nodes,
        seed,
        LinkLayout.RANDOM,
        LinkLayout.RANDOM.defaultDegree(),
        BandwidthDistribution.HIGH);
  }

  /**
   * Makes a network of {@code nodes * degree / 2} links, or a full mesh if that is fewer.
   *
   * @param degree the mean number of links at a node
   */
  public static Topology generate(
      int nodes, long seed, LinkLayout layout, int degree, BandwidthDistribution bandwidths) {
    if (nodes < 2) {
      throw new BadInputException("nodes must be 2 or more, not " + nodes);
    }
    if (degree < 2) {
      throw new BadInputException("degree must be 2 or more, not " + degree);
    }
    long links = (long) nodes * Math.min(degree, nodes - 1) / 2;
    InputLimits.requireAtMost(nodes, InputLimits.NODES, "nodes");
    InputLimits.requireAtMost(links, InputLimits.LINKS, "links");
    NetworkGenerator generator = new NetworkGenerator(nodes, seed, bandwidths);
    switch (layout) {
      case RANDOM -> generator.linkAtRandom(links, Math.min(degree, nodes) + 2);
      case DOAR_LESLIE -> generator.linkByDistance(links);
    }
    return generator.topology.build();
  }

  private void linkAtRandom(long links, int maxDegree) {
    List<Integer> ring = new ArrayList<>(IntStream.range(0, degrees.length).boxed().toList());
    Collections.shuffle(ring, random);
    for (int i = 0; i < ring.size(); i++) {
      link(ring.get(i), ring.get((i + 1) % ring.size()));
    }
    for (int rejectedDraws = 0; linked.size() < links; ) {
      int a = random.nextInt(degrees.length);
      int b = random.nextInt(degrees.length);
      // In a near mesh, the nodes that have room may all be linked to each other already.
      boolean withinDegree =
          Math.max(degrees[a], degrees[b]) < maxDegree || rejectedDraws > MAX_REJECTED_DRAWS;
      rejectedDraws = withinDegree && link(a, b) ? 0 : rejectedDraws + 1;
    }
  }

  private void linkByDistance(long links) {
    while (linked.size() < links) {
      int joining = linked.size() + 1;
      boolean growsTree = joining < degrees.length;
      int a = growsTree ? joining : random.nextInt(degrees.length);
      int b = random.nextInt(Math.min(joining, degrees.length));
      double length = points.get(a).kilometresTo(points.get(b)) / GridPoint.DIAGONAL_KM;
      if (random.nextDouble() < StrictMath.exp(-length / ALPHA)) {
        link(a, b);
      }
    }
  }

  private boolean link(int a, int b) {
    if (a == b || !linked.add((long) Math.min(a, b) * degrees.length + Math.max(a, b))) {
      return false;
    }
    degrees[a]++;
    degrees[b]++;
    double delayMs = QUEUEING_MS + points.get(a).kilometresTo(points.get(b)) / KM_PER_MS;
    topology.addLinks(
        Link.newBuilder()
            .setId("l" + topology.getLinksCount())
            .setFrom(topology.getNodes(a).getId())
            .setTo(topology.getNodes(b).getId())
            .setCapacityMbps(CAPACITY_MBPS)
            .setAvailableMbps(bandwidths.drawMbps(random, points.get(a), points.get(b)))
            .setDelayMs(Units.ms(Units.ns(delayMs)))
            .setMetric(1));
    return true;
  }
}
