package io.altpath.daemon.policy.steering;

import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.daemon.model.igp.view.FirstHopCheck;
import io.altpath.daemon.model.igp.view.Hop;
import io.altpath.daemon.model.igp.view.Ways;
import io.altpath.daemon.routing.explain.BoundsCheck;
import io.altpath.daemon.routing.explain.Reason;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.qos.Cost;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Holds the ways that packets really take to a class's absolute bounds, in one snapshot. */
final class WayCheck {
  /** Exactly one of the two is set. */
  record Verdict(@Nullable SteeredWay way, @Nullable String objection) {
    static Verdict refuse(String objection) {
      return new Verdict(null, objection);
    }
  }

  private final Snapshot snapshot;
  private final Network network;
  private final Cost cost;
  private final TrafficClass wanted;
  private final BoundsCheck boundsCheck;

  WayCheck(Snapshot snapshot, TrafficClass wanted) {
    this.snapshot = snapshot;
    this.network = snapshot.network();
    this.cost = wanted.cost();
    this.wanted = wanted;
    this.boundsCheck = new BoundsCheck(snapshot.state(), wanted);
  }

  /**
   * Judges some arcs from the head end, and the IGP's ways from the last of them on.
   *
   * @param onward null if the packets are delivered where the arcs end
   */
  Verdict judge(int[] chosen, @Nullable Ways onward) {
    return judge(chosen, onward, reason -> false);
  }

  private Verdict judge(int[] chosen, @Nullable Ways onward, Predicate<Reason> excused) {
    if (onward != null && onward.objection() != null) {
      return Verdict.refuse(onward.objection());
    }
    Set<Integer> arcs = new LinkedHashSet<>(Ints.asList(chosen));
    for (Hop hop : onward == null ? Set.<Hop>of() : onward.hops()) {
      int arc = arc(hop);
      if (arc == Network.ABSENT) {
        return Verdict.refuse(
            "the IGP's way has link " + hop.link() + ", which is not in the topology");
      }
      arcs.add(arc);
    }
    boolean heldDown = false;
    boolean delayKnown = true;
    for (int arc : arcs) {
      List<Reason> reasons =
          boundsCheck.ofArc(arc, arc != chosen[0]).stream().filter(excused.negate()).toList();
      if (!reasons.isEmpty()) {
        boolean byIgp = !Ints.contains(chosen, arc);
        return Verdict.refuse((byIgp ? "on the IGP's way, " : "") + reasons.get(0).message());
      }
      heldDown |= snapshot.heldDown() > 0 && !wanted.admits(snapshot.settled(), arc);
      delayKnown &= state(arc).delayNs() != ArcState.UNKNOWN_DELAY;
    }
    long delayNs =
        delayKnown
            ? worst(chosen, onward, arc -> (double) state(arc).delayNs()).delayNs()
            : ArcState.UNKNOWN_DELAY;
    int hops = worst(chosen, onward, arc -> 1).hops();
    List<Reason> reasons = boundsCheck.ofSums(delayNs, hops, arcs);
    if (!reasons.isEmpty()) {
      return Verdict.refuse("on the way that packets would take, " + reasons.get(0).message());
    }
    Path dearest =
        worst(chosen, onward, arc -> Path.of(network, new int[] {arc}, 1, null).cost(cost));
    return new Verdict(new SteeredWay(dearest, arcs, delayNs, hops, heldDown), null);
  }

  /** Returns the way of some arcs if it lacks nothing, or bandwidth alone. */
  @Nullable SteeredWay butForBandwidth(int[] chosen, @Nullable Ways onward) {
    return judge(chosen, onward, reason -> reason.kind() == Reason.Kind.BANDWIDTH).way;
  }

  /**
   * Returns the IGP's prefixes within the policy's that these arcs deliver within the bounds too.
   *
   * @param excusesBandwidth whether the policy stays on a way that its own traffic fills
   */
  Set<Prefix> moreSpecifics(int[] chosen, FirstHopCheck check, boolean excusesBandwidth) {
    String end = network.nodeId(network.head(chosen[chosen.length - 1]));
    return Set.copyOf(
        Maps.filterValues(
                check.moreSpecificsFrom(end),
                ways ->
                    (excusesBandwidth ? butForBandwidth(chosen, ways) : judge(chosen, ways).way)
                        != null)
            .keySet());
  }

  private Path worst(int[] chosen, @Nullable Ways onward, IntToDoubleFunction weight) {
    List<Hop> rest =
        onward == null ? List.of() : onward.longest(hop -> weight.applyAsDouble(arc(hop)));
    int[] arcs = Ints.concat(chosen, rest.stream().mapToInt(this::arc).toArray());
    return Path.of(network, arcs, arcs.length, null);
  }

  private int arc(Hop hop) {
    int link = network.linkIndex(hop.link());
    if (link == Network.ABSENT) {
      return Network.ABSENT;
    }
    int arc = LeavingArcs.along(network, link, network.nodeIndex(hop.from()));
    boolean sameEnds =
        network.nodeId(network.tail(arc)).equals(hop.from())
            && network.nodeId(network.head(arc)).equals(hop.to());
    return sameEnds ? arc : Network.ABSENT;
  }

  private ArcState state(int arc) {
    return Objects.requireNonNull(network.state(arc));
  }
}
