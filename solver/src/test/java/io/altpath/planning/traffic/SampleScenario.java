package io.altpath.planning.traffic;

import static io.altpath.qos.TrafficClass.ANY_DELAY;

import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A small network with its traffic, in channels of 1 bit/s. */
public record SampleScenario(Network network, Traffic traffic) {
  public static final Service VOICE = new Service("voice", 1, 1, 60, 3, ANY_DELAY, true, false);
  public static final Service VIDEO = new Service("video", 5, 7, 300, 3, ANY_DELAY, true, false);
  public static final Service DATA = new Service("data", 3, 2, 120, 4, ANY_DELAY, false, true);

  /** One link, with these Erlangs of voice, then video, then data. */
  public static SampleScenario link(int channels, double... erlangs) {
    List<Demand> demands =
        IntStream.range(0, erlangs.length).mapToObj(s -> new Demand(0, 1, s, erlangs[s])).toList();
    return new SampleScenario(
        Network.of(nodes(2), List.of(link(0, 1, channels))),
        new Traffic(1, false, List.of(VOICE, VIDEO, DATA).subList(0, erlangs.length), demands));
  }

  /** A full mesh of uneven links near their limit, with each service between each two nodes. */
  public static SampleScenario mesh(int nodes, long seed, boolean shared, Service... services) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Link> links = new ArrayList<>();
    List<Demand> demands = new ArrayList<>();
    for (int from = 0; from < nodes; from++) {
      for (int to = from + 1; to < nodes; to++) {
        links.add(link(from, to, random.nextInt(25, 60)));
        for (int s = 0; s < services.length; s++) {
          double erlangs = random.nextDouble(10, 45) / services.length / services[s].channels();
          demands.add(new Demand(from, to, s, erlangs));
        }
      }
    }
    return new SampleScenario(
        Network.of(nodes(nodes), links), new Traffic(1, shared, List.of(services), demands));
  }

  /** Returns the arcs of a mesh that pass through these nodes. */
  public int[] path(int... nodes) {
    int[] arcs = new int[nodes.length - 1];
    for (int i = 0; i < arcs.length; i++) {
      int low = Math.min(nodes[i], nodes[i + 1]);
      int high = Math.max(nodes[i], nodes[i + 1]);
      arcs[i] = 2 * network.linkIndex(low + "-" + high) + (nodes[i] == low ? 0 : 1);
    }
    return arcs;
  }

  private static List<Node> nodes(int count) {
    return IntStream.range(0, count).mapToObj(i -> new Node(String.valueOf(i))).toList();
  }

  private static Link link(int from, int to, int channels) {
    return new Link(from + "-" + to, "" + from, "" + to, new ArcState(channels, channels, 0, 1));
  }
}
