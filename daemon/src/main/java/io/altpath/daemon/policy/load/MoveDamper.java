package io.altpath.daemon.policy.load;

import com.google.common.collect.Sets;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.Measurement;
import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a policy makes a move that load has prompted. Its own traffic is no reason to
 * leave; it waits a random time, which grows with each move that did not help, so that head ends do
 * not move together; and the policies of one head end take turns. For one thread.
 */
public final class MoveDamper {
  private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);

  // A remote link's figures take longer to show a move, and other head ends act on them too.
  private static final long LOCAL_JITTER_NS = SECOND_NS;
  private static final long REMOTE_JITTER_NS = 6 * SECOND_NS;
  private static final long LOCAL_TURN_NS = 4 * SECOND_NS;
  private static final long REMOTE_TURN_NS = 12 * SECOND_NS;

  private static final long RETURN_WAIT_NS = 5 * SECOND_NS;
  private static final double MAX_WAIT_NS = 600e9;

  /** A move has helped if the new way has room for this long. */
  private static final long HELPED_NS = 30 * SECOND_NS;

  private static final long FORGET_NS = 3600 * SECOND_NS;

  /** By how much a cost that load decides must fall to be worth a move. */
  private static final double LOAD_COST_MARGIN = 1.2;

  /** Traffic below this share of every link's capacity needs no turn. */
  private static final double NEGLIGIBLE_SHARE = 0.001;

  private enum Motive {
    NONE,
    NO_ROOM,
    BETTER_WAY
  }

  private static final class History {
    final OwnLoad own = new OwnLoad();
    Motive motive = Motive.NONE;
    long dueNs;
    long leftNs;

    /** How often it has left a way for lack of room, and how often in a row that did not help. */
    int departures;

    int inVain;
    boolean leftToIgp;
  }

  private final Map<String, History> histories = new HashMap<>();
  private final PolicyTraffic traffic;
  private final LongSupplier clockNs;
  private final RandomGenerator random;
  private long nextTurnNs;

  public MoveDamper(PolicyTraffic traffic, LongSupplier clockNs, RandomGenerator random) {
    this.traffic = traffic;
    this.clockNs = clockNs;
    this.random = random;
    this.nextTurnNs = clockNs.getAsLong();
  }

  /** Whether links are measured, and their load has a bearing on the class. */
  public static boolean appliesTo(LinkState state, TrafficClass wanted) {
    return !state.measurements().isEmpty()
        && (wanted.bandwidthBps() > 0 || followsLoad(wanted.cost()));
  }

  /**
   * Whether a policy stays as it is. It must be asked in every round.
   *
   * @param held the way that it is on, or null if it has none that is eligible but for bandwidth
   * @param chosen the way that it would take, or null to leave the traffic to the IGP
   */
  public boolean stays(
      String policy,
      LinkState state,
      TrafficClass wanted,
      @Nullable LoadedWay held,
      @Nullable LoadedWay chosen) {
    History history = histories.computeIfAbsent(policy, name -> new History());
    Network network = state.network();
    long ownBps = traffic.peakBps(policy).orElseGet(() -> firstLinkLoadBps(state, held));
    history.own.observe(held, network, ownBps);
    boolean stays =
        held == null
            ? chosen != null
                && history.leftToIgp
                && !mayMove(history, Motive.BETTER_WAY, false, false)
            : staysOn(history, wanted, ownBps, held, chosen);
    if (!stays) {
      history.motive = Motive.NONE;
      history.leftToIgp = chosen == null && (held != null ? ownBps > 0 : history.leftToIgp);
      history.own.observe(chosen, network, ownBps);
    }
    return stays;
  }

  private boolean staysOn(
      History history,
      TrafficClass wanted,
      long ownBps,
      LoadedWay held,
      @Nullable LoadedWay chosen) {
    if (ownBps == 0 || (chosen != null && chosen.arcs().equals(held.arcs()))) {
      return false;
    }
    Network network = held.path().network();
    Network credited = history.own.credited(held, network);
    List<Integer> full = held.arcs().stream().filter(arc -> !wanted.admits(credited, arc)).toList();
    Set<Integer> added = chosen == null ? Set.of() : Sets.difference(chosen.arcs(), held.arcs());
    boolean negligible =
        Sets.union(held.arcs(), added).stream()
            .allMatch(arc -> ownBps < NEGLIGIBLE_SHARE * OwnLoad.state(network, arc).capacityBps());
    if (!full.isEmpty()) {
      boolean local = full.stream().allMatch(arc -> network.tail(arc) == held.path().node(0));
      return !mayMove(history, Motive.NO_ROOM, local, negligible);
    }
    boolean ownLoadCounts =
        followsLoad(wanted.cost())
            || !held.arcs().stream().allMatch(arc -> wanted.admits(network, arc));
    if (chosen == null
        || added.stream().anyMatch(arc -> OwnLoad.state(network, arc).availableBps() < ownBps)
        || (ownLoadCounts && !dominates(chosen.path(), held.path(), credited, wanted))) {
      history.motive = Motive.NONE;
      return true;
    }
    return !mayMove(history, Motive.BETTER_WAY, false, negligible);
  }

  /** Starts the wait for a motive, or ends it with the move. */
  private boolean mayMove(History history, Motive motive, boolean local, boolean negligible) {
    long nowNs = clockNs.getAsLong();
    if (history.motive != motive) {
      history.motive = motive;
      history.dueNs = nowNs + waitNs(history, nowNs, local);
    }
    if (nowNs - history.dueNs < 0 || (!negligible && nowNs - nextTurnNs < 0)) {
      return false;
    }
    if (!negligible) {
      nextTurnNs = nowNs + (local ? LOCAL_TURN_NS : REMOTE_TURN_NS);
    }
    if (motive == Motive.NO_ROOM) {
      history.departures++;
      history.inVain++;
      history.leftNs = nowNs;
    } else {
      history.inVain = 0;
    }
    return true;
  }

  private long waitNs(History history, long nowNs, boolean local) {
    history.inVain = nowNs - history.leftNs > HELPED_NS ? 0 : history.inVain;
    history.departures = nowNs - history.leftNs > FORGET_NS ? 0 : history.departures;
    if (history.motive == Motive.NO_ROOM) {
      double windowNs =
          Math.scalb((double) (local ? LOCAL_JITTER_NS : REMOTE_JITTER_NS), 2 * history.inVain);
      return SECOND_NS + (long) (random.nextDouble() * Math.min(MAX_WAIT_NS, windowNs));
    }
    double leastNs = Math.min(MAX_WAIT_NS, Math.scalb((double) RETURN_WAIT_NS, history.departures));
    return (long) (leastNs * (1 + random.nextDouble()));
  }

  /** Only a way that every ranking prefers cannot be left again for the one that was held. */
  private static boolean dominates(Path chosen, Path held, Network credited, TrafficClass wanted) {
    double margin = followsLoad(wanted.cost()) ? LOAD_COST_MARGIN : 1;
    return margin * cost(chosen, credited, wanted) < cost(held, credited, wanted)
        && (!wanted.objectives().contains(Objective.HOPS) || chosen.hops() <= held.hops())
        && (!wanted.objectives().contains(Objective.DELAY) || chosen.delayNs() <= held.delayNs());
  }

  private static double cost(Path path, Network network, TrafficClass wanted) {
    return Path.of(network, path.arcs(), path.hops(), null).cost(wanted.cost());
  }

  private static boolean followsLoad(Cost cost) {
    return cost == Cost.INVERSE_BANDWIDTH || cost == Cost.LOAD;
  }

  /** With no counter, all that leaves by the policy's first link may be its own. */
  private static long firstLinkLoadBps(LinkState state, @Nullable LoadedWay way) {
    Measurement first =
        way == null
            ? null
            : state.measurements().get(state.network().linkId(Network.linkOf(way.path().arc(0))));
    return first == null ? 0 : Units.bps(first.loadMbps().orElse(0));
  }
}
