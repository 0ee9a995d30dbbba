package io.altpath.planning.simulation;

import io.altpath.planning.teletraffic.LossNetwork;
import io.altpath.planning.traffic.Plan;
import java.util.BitSet;

/**
 * Trunk reservation that follows recent blocking, as in AT&amp;T's Real-Time Network Routing. A
 * link reserves nothing while the pairs whose first path it is lose no calls, and more the more
 * they lose. It learns only from the calls that it is told of: the offered load only sets its
 * clock.
 */
final class AdaptiveReservation {
  /** The time constant of the moving average of lost calls, in holding times. */
  private static final double MEMORY_HOLDINGS = 4;

  /** A link reserves this many times the square root of its lost load, both in channels. */
  private static final double GAIN = 2;

  /** The average is brought up to date this many times in its time constant. */
  private static final int UPDATES = 16;

  private final LossNetwork network;
  private final Plan shortest;
  private final double memoryS;
  private final long callsPerUpdate;
  private final double decay;

  // By pool, in channels.
  private final double[] lostLoads;
  private final long[] reserved;

  /**
   * The pools that have ever lost a call. With little traffic, updates are too frequent for all.
   */
  private final BitSet lossy = new BitSet();

  private long calls;

  AdaptiveReservation(LossNetwork network, Plan shortest) {
    this.network = network;
    this.shortest = shortest;
    double erlangs = 0;
    double callsPerS = 0;
    for (int s = 0; s < network.services(); s++) {
      erlangs += network.offeredErlangs(s);
      callsPerS += network.offeredErlangs(s) / network.service(s).holdingS();
    }
    // The simulator keeps no time, so arrivals serve as the clock.
    memoryS = MEMORY_HOLDINGS * erlangs / callsPerS;
    callsPerUpdate = (long) Math.ceil(memoryS * callsPerS / UPDATES);
    decay = Math.exp((double) -callsPerUpdate / (memoryS * callsPerS));
    lostLoads = new double[network.pools()];
    reserved = new long[network.pools()];
  }

  long channels(int pool) {
    return reserved[pool];
  }

  void record(int demand, boolean lost) {
    if (lost) {
      int service = network.demand(demand).service();
      double load = network.width(service) * network.service(service).holdingS() / memoryS;
      for (int arc : shortest.first(demand)) {
        lostLoads[network.pool(arc)] += load;
        lossy.set(network.pool(arc));
      }
    }
    if (++calls % callsPerUpdate == 0) {
      for (int pool = lossy.nextSetBit(0); pool >= 0; pool = lossy.nextSetBit(pool + 1)) {
        reserved[pool] = Math.round(GAIN * Math.sqrt(lostLoads[pool]));
        lostLoads[pool] *= decay;
      }
    }
  }
}
