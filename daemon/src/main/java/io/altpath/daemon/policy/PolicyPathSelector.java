package io.altpath.daemon.policy;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.output.kernel.KernelRoute;
import io.altpath.daemon.output.kernel.RouteKey;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import io.altpath.v1.LookupRequest;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Chooses a policy's path: the one that a lookup answers, among those its encoding can express. */
final class PolicyPathSelector {
  private final Lookups lookups;
  private final Solver solver = new Solver();
  private final LoopFreeCheck loopFreeCheck = new LoopFreeCheck();

  PolicyPathSelector(Lookups lookups) {
    this.lookups = lookups;
  }

  /**
   * Chooses the path to use now, or else the standby for the kernel to use if a link fails.
   *
   * @param failedLink that link, or null
   * @param taken the routes chosen so far
   */
  PolicyDecision select(
      Policy policy,
      String router,
      @Nullable String failedLink,
      Snapshot snapshot,
      Map<RouteKey, KernelRoute> taken) {
    if (router.isEmpty()) {
      return PolicyDecision.uninformed("it is not yet known which node this router is");
    }
    LookupRequest request =
        LookupRequest.newBuilder()
            .setFrom(router)
            .setTo(policy.to())
            .setClassName(policy.className())
            .addAllFailedLinks(failedLink == null ? List.of() : List.of(failedLink))
            .build();
    try {
      LinkState state = snapshot.state();
      int from = state.requireNode("from", router);
      SegmentEncoder encoder = new SegmentEncoder(policy, state, from, loopFreeCheck, taken);
      LookupResult answer = lookups.resolve(request, encoder::isEligible, solver);
      Path path = in(state, answer.path());
      if (path == null) {
        path = search(encoder, snapshot, from, answer.namedClass().trafficClass());
      }
      if (path == null) {
        return failedLink == null
            ? PolicyDecision.withdraw(explain(lookups.resolve(request, solver), encoder, state))
            : PolicyDecision.NO_STANDBY;
      }
      List<KernelRoute> routes =
          encoder.routes(path, failedLink == null ? RouteKey::primary : RouteKey::standby);
      return new PolicyDecision(path.linkIds(), routes, "", true);
    } catch (BadInputException e) {
      return PolicyDecision.uninformed(String.valueOf(e.getMessage()));
    }
  }

  /** The class's few best paths may all be ineligible where a worse one is not. */
  private @Nullable Path search(
      SegmentEncoder encoder, Snapshot snapshot, int from, TrafficClass trafficClass) {
    TrafficClass withinDepth =
        trafficClass.toBuilder()
            .maxHops(Math.min(trafficClass.maxHops(), encoder.maxHops()))
            .build();
    List<Network> views =
        snapshot.heldDown() == 0
            ? List.of(snapshot.network())
            : List.of(snapshot.settled(), snapshot.network());
    for (Network view : views) {
      Network eligible = encoder.restrict(view);
      for (Path path : solver.route(eligible, withinDepth, from, encoder.destination()).paths()) {
        if (encoder.isEligible(path)) {
          return in(snapshot.state(), path);
        }
      }
    }
    return null;
  }

  private static String explain(
      LookupResult unrestricted, SegmentEncoder encoder, LinkState state) {
    if (unrestricted.path() == null) {
      return Objects.requireNonNull(unrestricted.noPath()).message();
    }
    Path best = in(state, unrestricted.path());
    String reason = best == null ? null : encoder.whyIneligible(best);
    return "no path is eligible" + (reason == null ? "" : "; on the best, " + reason);
  }

  private static @Nullable Path in(LinkState state, @Nullable Path path) {
    return path == null ? null : path.in(state.network());
  }
}
