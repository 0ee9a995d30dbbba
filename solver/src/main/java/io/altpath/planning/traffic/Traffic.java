package io.altpath.planning.traffic;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The calls offered to a network.
 *
 * @param channelBps the unit of capacity
 * @param sharedCapacity whether both directions of a link draw on one pool of channels
 */
public record Traffic(
    long channelBps, boolean sharedCapacity, List<Service> services, List<Demand> demands) {
  public Traffic {
    if (channelBps < 1 || services.isEmpty()) {
      throw new IllegalArgumentException("traffic needs a channel size and a service");
    }
    services = List.copyOf(services);
    demands = List.copyOf(demands);
  }

  public Traffic withDemands(List<Demand> others) {
    return new Traffic(channelBps, sharedCapacity, services, others);
  }

  /** Returns the same traffic with every demand multiplied by a factor. */
  public Traffic times(double load) {
    return withDemands(
        demands.stream()
            .map(d -> new Demand(d.source(), d.destination(), d.service(), d.erlangs() * load))
            .toList());
  }

  /** Returns the demands' indices, with those of one source and service adjacent. */
  public List<Integer> bySourceAndService() {
    Comparator<Demand> order =
        Comparator.comparingInt(Demand::source).thenComparingInt(Demand::service);
    return IntStream.range(0, demands.size())
        .boxed()
        .sorted(Comparator.comparing(demands::get, order))
        .toList();
  }
}
