package io.altpath.planning.teletraffic;

import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Service;
import io.altpath.planning.traffic.Traffic;
import java.math.BigInteger;
import java.util.List;

/**
 * A network seen as pools of channels, with the traffic offered to it. Immutable.
 *
 * <p>Sizes are divided by the greatest common divisor of the calls' widths. That changes no
 * blocking, and makes any single service an Erlang B problem.
 */
public final class LossNetwork {
  private final Network network;
  private final Traffic traffic;
  private final int poolShift;
  private final long[] channels;
  private final int[] widths;
  private final Demand[] demands;
  private final double[] offeredErlangs;

  public LossNetwork(Network network, Traffic traffic) {
    this.network = network;
    this.traffic = traffic;
    poolShift = traffic.sharedCapacity() ? 1 : 0;
    int unit = commonDivisor(traffic.services());
    widths = traffic.services().stream().mapToInt(service -> service.channels() / unit).toArray();
    channels = new long[(2 * network.links().size()) >> poolShift];
    for (int pool = 0; pool < channels.length; pool++) {
      long channelBps = traffic.channelBps();
      channels[pool] = (2 * capacityBps(pool) + channelBps) / (2 * channelBps) / unit;
    }
    demands = traffic.demands().toArray(Demand[]::new);
    offeredErlangs = new double[widths.length];
    for (Demand demand : demands) {
      offeredErlangs[demand.service()] += demand.erlangs();
    }
  }

  public Network network() {
    return network;
  }

  public Traffic traffic() {
    return traffic;
  }

  public int pools() {
    return channels.length;
  }

  /** Returns the pool that an arc draws on. */
  public int pool(int arc) {
    return arc >> poolShift;
  }

  /** Returns the arc of a pool, or the forward one of a shared pool. */
  public int arc(int pool) {
    return pool << poolShift;
  }

  public long channels(int pool) {
    return channels[pool];
  }

  public int services() {
    return widths.length;
  }

  public Service service(int service) {
    return traffic.services().get(service);
  }

  /** Returns what a call takes, in the units of {@link #channels}. */
  public int width(int service) {
    return widths[service];
  }

  public double offeredErlangs(int service) {
    return offeredErlangs[service];
  }

  public int demands() {
    return demands.length;
  }

  public Demand demand(int demand) {
    return demands[demand];
  }

  /** Returns the length of an array with a cell for each pool and service. */
  public int cells() {
    return channels.length * widths.length;
  }

  /** Returns the cell of an arc's pool and a service. A pool's cells are adjacent. */
  public int cell(int arc, int service) {
    return pool(arc) * widths.length + service;
  }

  /** Returns the share of a service's calls that find room all along a path; 0 if it is empty. */
  public double passing(int[] path, int service, double[] blocking) {
    double share = path.length == 0 ? 0 : 1;
    for (int arc : path) {
      share *= 1 - blocking[cell(arc, service)];
    }
    return share;
  }

  /** Returns a calculator for this network's services. */
  public LinkBlocking linkBlocking(Precision precision) {
    return new LinkBlocking(widths, precision);
  }

  /** A shared pool is as large as the narrower direction that has any capacity. */
  public long capacityBps(int pool) {
    int arc = arc(pool);
    long forward = arcCapacityBps(arc);
    long back = traffic.sharedCapacity() ? arcCapacityBps(arc ^ 1) : 0;
    return forward > 0 && back > 0 ? Math.min(forward, back) : Math.max(forward, back);
  }

  private long arcCapacityBps(int arc) {
    ArcState state = network.state(arc);
    return state == null ? 0 : state.capacityBps();
  }

  private static int commonDivisor(List<Service> services) {
    return services.stream()
        .map(service -> BigInteger.valueOf(service.channels()))
        .reduce(BigInteger.ZERO, BigInteger::gcd)
        .intValue();
  }
}
