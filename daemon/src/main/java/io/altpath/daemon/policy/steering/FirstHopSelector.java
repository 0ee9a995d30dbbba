package io.altpath.daemon.policy.steering;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Ordering;
import com.google.common.primitives.Ints;
import io.altpath.daemon.model.Segments;
import io.altpath.daemon.model.igp.view.FirstHopCheck;
import io.altpath.daemon.model.igp.view.Hop;
import io.altpath.daemon.model.igp.view.Ways;
import io.altpath.daemon.policy.EncodedPath;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.policy.PrefixCoverage;
import io.altpath.graph.Network;
import io.altpath.qos.Objective;
import io.altpath.route.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the neighbour for a policy that steers one hop only. It judges each by the ways that the
 * IGP takes from there, and never by a path that the packets would not follow.
 */
final class FirstHopSelector {
  private static final int MAX_OBJECTIONS_SHOWN = 4;

  private final PolicyContext context;
  private final Network network;
  private final FirstHopCheck check;
  private final WayCheck bounds;
  private final SegmentEncoder encoder;
  private final List<SteeredWay> eligible = new ArrayList<>();
  private final Set<String> objections = new LinkedHashSet<>();

  FirstHopSelector(PolicyContext context, FirstHopCheck check, SegmentEncoder encoder) {
    this.context = context;
    this.network = context.snapshot().network();
    this.check = check;
    this.bounds = new WayCheck(context.snapshot(), context.trafficClass());
    this.encoder = encoder;
  }

  /**
   * Chooses the first hop, and a standby on another interface.
   *
   * @param arcs those that leave the head end
   */
  PolicyDecision decide(int[] arcs) {
    if (check.objection() != null) {
      return PolicyDecision.withdraw(context.policy(), check.objection());
    }
    Arrays.stream(arcs).sorted().forEach(this::consider);
    List<String> inUse = context.linksInUse();
    SteeredWay chosen = best(eligible, inUse.isEmpty() ? "" : inUse.get(0));
    SteeredWay held = context.damper() == null ? null : held();
    SteeredWay primary = context.stays(held, chosen) ? held : chosen;
    if (primary == null && chosen != null) {
      return PolicyDecision.withdraw(context.policy(), PolicyContext.WAITS_FOR_LOAD);
    }
    if (primary == null) {
      return PolicyDecision.withdraw(
          context.policy(),
          "no first hop is eligible"
              + (objections.isEmpty() ? "" : ": ")
              + String.join("; ", Iterables.limit(objections, MAX_OBJECTIONS_SHOWN)));
    }
    SteeredWay standby =
        best(eligible.stream().filter(way -> !sharesInterface(way, primary)).toList(), "");
    return PolicyDecision.steer(context.policy(), encode(primary))
        .withStandby(standby == null ? null : encode(standby));
  }

  /** Returns the way by the first hop in use, if that is eligible but for bandwidth. */
  private @Nullable SteeredWay held() {
    int[] arcs = context.arcsInUse();
    if (arcs.length == 0 || encoder.whyIneligible(arcs[0]) != null) {
      return null;
    }
    String neighbour = network.nodeId(network.head(arcs[0]));
    Ways onward = check.from(neighbour);
    SteeredWay way = bounds.butForBandwidth(new int[] {arcs[0]}, onward);
    return way != null && passesDestination(neighbour, onward) ? way : null;
  }

  private void consider(int arc) {
    String neighbour = network.nodeId(network.head(arc));
    Ways onward = check.from(neighbour);
    WayCheck.Verdict verdict = bounds.judge(new int[] {arc}, onward);
    String objection =
        verdict.objection() != null ? verdict.objection() : encoder.whyIneligible(arc);
    if (objection == null && !passesDestination(neighbour, onward)) {
      objection = "the IGP would deliver at " + String.join(" or ", onward.ends());
    }
    if (objection == null) {
      eligible.add(Objects.requireNonNull(verdict.way()));
    } else {
      objections.add("by " + neighbour + ", " + objection);
    }
  }

  /** Whether every way meets the policy's destination, or with none ends where the IGP's own do. */
  private boolean passesDestination(String neighbour, Ways onward) {
    if (context.policy().to().isEmpty()) {
      return check.unsteered().ends().containsAll(onward.ends());
    }
    String destination = network.nodeId(context.destination());
    Set<String> before = new HashSet<>(Set.of(neighbour));
    before.remove(destination);
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Hop hop : onward.hops()) {
        grew |=
            before.contains(hop.from()) && !hop.to().equals(destination) && before.add(hop.to());
      }
    }
    return Collections.disjoint(before, onward.ends());
  }

  /**
   * Prefers the way that comes first among the route's ranked paths, which brings in the class's
   * thresholds and hysteresis. If none is among them, the objectives decide in their order.
   */
  private @Nullable SteeredWay best(List<SteeredWay> all, String inUse) {
    List<SteeredWay> settled = all.stream().filter(way -> !way.heldDown()).toList();
    List<SteeredWay> ways = settled.isEmpty() ? all : settled;
    if (ways.size() <= 1) {
      return ways.isEmpty() ? null : ways.get(0);
    }
    Path ranked = context.firstRanked(path -> wayAlong(path, ways) != null);
    if (ranked != null) {
      return wayAlong(ranked, ways);
    }
    SteeredWay best = Collections.min(ways, byObjectives());
    return ways.stream()
        .filter(way -> network.linkId(Network.linkOf(way.dearest().arc(0))).equals(inUse))
        .filter(way -> cost(way.dearest()) <= cost(best.dearest()) * (1 + context.hysteresis()))
        .findAny()
        .orElse(best);
  }

  /** Returns the way that a path of any network stands for: it must be that way's dearest. */
  private @Nullable SteeredWay wayAlong(Path listed, List<SteeredWay> ways) {
    Path path = listed.in(network);
    for (SteeredWay way : path == null ? List.<SteeredWay>of() : ways) {
      if (way.arcs().containsAll(Ints.asList(Objects.requireNonNull(path).arcs()))
          && cost(path) >= cost(way.dearest())) {
        return way;
      }
    }
    return null;
  }

  private Comparator<SteeredWay> byObjectives() {
    return Ordering.compound(Lists.transform(context.trafficClass().objectives(), this::by));
  }

  private Comparator<SteeredWay> by(Objective objective) {
    return switch (objective) {
      case COST -> Comparator.comparingDouble(way -> cost(way.dearest()));
      case HOPS -> Comparator.comparingInt(SteeredWay::hops);
      case DELAY -> Comparator.comparingLong(SteeredWay::delayNs);
    };
  }

  private double cost(Path path) {
    return path.cost(context.trafficClass().cost());
  }

  /** The links to a LAN's routers all lose carrier together. */
  private boolean sharesInterface(SteeredWay one, SteeredWay other) {
    Segments segments = context.snapshot().state().segments();
    int first = one.dearest().arc(0);
    int second = other.dearest().arc(0);
    return first == second
        || !Collections.disjoint(segments.addresses(first), segments.addresses(second));
  }

  private EncodedPath encode(SteeredWay way) {
    int[] first = {way.dearest().arc(0)};
    return encoder.encode(
        Path.of(network, first, 1, null),
        way,
        PrefixCoverage.of(
            context.policy().prefixes(),
            check,
            bounds.moreSpecifics(first, check, !eligible.contains(way))));
  }
}
