package io.altpath.daemon.policy.steering;

import com.google.common.collect.Sets;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.igp.view.FirstHopCheck;
import io.altpath.daemon.model.igp.view.Ways;
import io.altpath.daemon.policy.EncodedPath;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.policy.PrefixCoverage;
import io.altpath.daemon.routing.lookup.LookupQuery;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the path for a policy that steers all the way to its destination: the one that a lookup
 * answers, among those that its encoding can express and from whose end the IGP delivers.
 */
final class TunnelSelector {
  private final PolicyContext context;
  private final Snapshot snapshot;
  private final SegmentEncoder encoder;
  private final Solver solver;
  private final WayCheck bounds;
  private final List<Prefix> routed;
  private final @Nullable FirstHopCheck check;
  private final @Nullable Ways onward;

  /**
   * Prepares a choice.
   *
   * @param routed the policy's prefixes that the IGP routes. The destination is trusted with the
   *     rest
   * @param check of those, or null if there are none
   */
  TunnelSelector(
      PolicyContext context,
      List<Prefix> routed,
      @Nullable FirstHopCheck check,
      SegmentEncoder encoder,
      Solver solver) {
    this.context = context;
    this.snapshot = context.snapshot();
    this.encoder = encoder;
    this.solver = solver;
    this.bounds = new WayCheck(snapshot, context.trafficClass());
    this.routed = routed;
    this.check = check;
    this.onward =
        check == null ? null : check.from(snapshot.network().nodeId(context.destination()));
  }

  PolicyDecision decide() {
    if (onward != null && onward.objection() != null) {
      return PolicyDecision.withdraw(context.policy(), onward.objection());
    }
    Path chosen = select(context.query(), context.trafficClass());
    Path held = context.damper() == null ? null : held();
    Path path = context.damper() != null && context.stays(way(held), way(chosen)) ? held : chosen;
    return path == null
        ? PolicyDecision.withdraw(
            context.policy(), chosen == null ? explain() : PolicyContext.WAITS_FOR_LOAD)
        : PolicyDecision.steer(context.policy(), encode(path));
  }

  /** Returns the path to take if a link fails. */
  @Nullable EncodedPath standby(String failedLink) {
    TrafficClass wanted = context.trafficClass();
    Path path =
        select(
            context.query().with(LookupQuery.Failures.ofLink(failedLink)),
            wanted.toBuilder()
                .avoidLinks(Sets.union(wanted.avoidLinks(), Set.of(failedLink)))
                .build());
    return path == null ? null : encode(path);
  }

  private @Nullable Path select(LookupQuery query, TrafficClass wanted) {
    Path path = context.lookups().resolve(query, snapshot, this::isEligible, solver).path();
    return path == null ? search(wanted) : path;
  }

  /** Returns the path in use, if that is eligible but for bandwidth. */
  private @Nullable Path held() {
    int[] arcs = context.arcsInUse();
    if (arcs.length == 0
        || snapshot.network().head(arcs[arcs.length - 1]) != context.destination()
        || bounds.butForBandwidth(arcs, onward) == null) {
      return null;
    }
    Path path = Path.of(snapshot.network(), arcs, arcs.length, null);
    return encoder.whyIneligible(path) == null ? path : null;
  }

  private @Nullable SteeredWay way(@Nullable Path path) {
    return path == null ? null : bounds.butForBandwidth(path.arcs(), onward);
  }

  private EncodedPath encode(Path path) {
    SteeredWay way = Objects.requireNonNull(way(path));
    return encoder.encode(
        path,
        way,
        check == null
            ? PrefixCoverage.WHOLE
            : PrefixCoverage.of(
                routed,
                check,
                bounds.moreSpecifics(
                    path.arcs(), check, context.damper() != null && !isEligible(path))));
  }

  /** The class's few best paths may all be ineligible where a worse one is not. */
  private @Nullable Path search(TrafficClass wanted) {

    List<Network> views =
        snapshot.heldDown() == 0
            ? List.of(snapshot.network())
            : List.of(snapshot.settled(), snapshot.network());
    for (Network view : views) {
      for (Path path : encoder.search(view, wanted)) {
        if (isEligible(path)) {
          return path.in(snapshot.network());
        }
      }
    }
    return null;
  }

  /** Takes a path of any state of the network. */
  private boolean isEligible(Path listed) {
    Path path = listed.in(snapshot.network());
    return path != null && whyIneligible(path) == null;
  }

  private @Nullable String whyIneligible(Path path) {
    String reason = encoder.whyIneligible(path);
    return reason != null ? reason : bounds.judge(path.arcs(), onward).objection();
  }

  private String explain() {
    LookupResult unrestricted =
        context.lookups().resolve(context.query(), snapshot, RouteTable.ANY_PATH, solver);
    Path best = unrestricted.path();
    if (best == null) {
      return Objects.requireNonNull(unrestricted.noPath()).message();
    }
    String reason = whyIneligible(best);
    return "no path is eligible" + (reason == null ? "" : "; on the best, " + reason);
  }
}
