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
  private final LoopFreeCheck downstream = new LoopFreeCheck();

  PolicyPathSelector(Lookups lookups) {
    this.lookups = lookups;
  }

  /**
   * Chooses the path to use now, or else the standby for the kernel to use if a link fails.
   *
   * @param failedLink that link, or null
   * @param taken the routes chosen so far
   */
  PolicyDecision decide(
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
      SegmentEncoder steering = new SegmentEncoder(policy, state, from, downstream, taken);
      LookupResult answer = lookups.resolve(request, steering::isEligible, solver);
      Path path = in(state, answer.path());
      if (path == null) {
        path = search(steering, snapshot, from, answer.namedClass().trafficClass());
      }
      if (path == null) {
        return failedLink == null
            ? PolicyDecision.withdraw(explain(lookups.resolve(request, solver), steering, state))
            : PolicyDecision.NO_STANDBY;
      }
      List<KernelRoute> routes =
          steering.routes(path, failedLink == null ? RouteKey::primary : RouteKey::standby);
      return new PolicyDecision(path.linkIds(), routes, "", true);
    } catch (BadInputException e) {
      return PolicyDecision.uninformed(String.valueOf(e.getMessage()));
    }
  }

  /** The class's few best paths may all be ineligible where a worse one is not. */
  private @Nullable Path search(
      SegmentEncoder steering, Snapshot snapshot, int from, TrafficClass needs) {
    TrafficClass shallow =
        needs.toBuilder().maxHops(Math.min(needs.maxHops(), steering.mostHops())).build();
    List<Network> views =
        snapshot.heldDown() == 0
            ? List.of(snapshot.network())
            : List.of(snapshot.settled(), snapshot.network());
    for (Network view : views) {
      Network eligible = steering.restrict(view);
      for (Path path : solver.route(eligible, shallow, from, steering.destination()).paths()) {
        if (steering.isEligible(path)) {
          return in(snapshot.state(), path);
        }
      }
    }
    return null;
  }

  private static String explain(LookupResult plain, SegmentEncoder steering, LinkState state) {
    if (plain.path() == null) {
      return Objects.requireNonNull(plain.noPath()).message();
    }
    Path best = in(state, plain.path());
    String objection = best == null ? null : steering.objection(best);
    return "no path is eligible" + (objection == null ? "" : "; on the best, " + objection);
  }

  private static @Nullable Path in(LinkState state, @Nullable Path path) {
    return path == null ? null : path.in(state.network());
  }
}
