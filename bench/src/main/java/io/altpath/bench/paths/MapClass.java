package io.altpath.bench.paths;

import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** The classes that are timed on real maps, each with K = 5 and all backups. */
enum MapClass {
  DELAY("delay and hops"),
  PLAIN("delay alone"),
  LOADED("default, loaded"),
  BOUNDED("the same, bounded");

  final String title;

  MapClass(String title) {
    this.title = title;
  }

  /** Returns the map, where the class is a loaded one with 10% to 100% of each link free. */
  Network prepare(Network map, Random random) {
    if (this == DELAY || this == PLAIN) {
      return map;
    }
    List<Link> links = new ArrayList<>();
    for (Link link : map.links()) {
      ArcState idle = link.forward();
      long free = (long) (idle.capacityBps() * random.nextDouble(0.1, 1));
      ArcState state = new ArcState(idle.capacityBps(), free, idle.delayNs(), idle.metric());
      links.add(new Link(link.id(), link.from(), link.to(), state));
    }
    return map.withLinks(links);
  }

  /** Returns the class for a source. Its delay bound is one that nine nodes in ten can meet. */
  TrafficClass at(int source, PlainDijkstra dijkstra) {
    TrafficClass.Builder builder = Problem.PROTECTED.toBuilder();
    long[] delays = Arrays.stream(dijkstra.run(source)).filter(d -> d != Long.MAX_VALUE).toArray();
    Arrays.sort(delays);
    return switch (this) {
      case DELAY -> builder.cost(Cost.DELAY).build();
      case PLAIN ->
          builder
              .cost(Cost.DELAY)
              .objectives(List.of(Objective.COST))
              .hopSlack(TrafficClass.ANY_HOPS)
              .build();
      case LOADED -> builder.build();
      case BOUNDED -> builder.maxDelayNs(delays[delays.length * 9 / 10]).build();
    };
  }
}
