package io.altpath.daemon.policy;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.policy.SegmentEncoder.FirstSid;
import io.altpath.daemon.routing.lookup.LookupQuery;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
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
   * Chooses each policy's path, and a standby that avoids its first link, so that the head end can
   * fail over by itself. Standbys come last, so that none claims a SID that a path in use needs.
   *
   * @param router the head end of the policies that name none
   */
  List<PolicyDecision> select(List<Policy> policies, String router, Snapshot snapshot) {
    Map<FirstSid, InetAddress> exits = new HashMap<>();
    List<PolicyDecision> decisions = new ArrayList<>();
    for (Policy policy : policies) {
      decisions.add(select(policy, router, null, snapshot, exits));
    }
    decisions.replaceAll(
        decision -> {
          EncodedPath primary = decision.primary();
          return primary == null
              ? decision
              : decision.withStandby(
                  select(decision.policy(), router, primary.links().get(0), snapshot, exits)
                      .primary());
        });
    return decisions;
  }

  /** Chooses the path to use now, or else the one to use if {@code failedLink} fails. */
  private PolicyDecision select(
      Policy policy,
      String router,
      @Nullable String failedLink,
      Snapshot snapshot,
      Map<FirstSid, InetAddress> exits) {
    String headEnd = policy.headEnd().isEmpty() ? router : policy.headEnd();
    if (headEnd.isEmpty()) {
      return PolicyDecision.uninformed(policy, "it is not yet known which node this router is");
    }
    LookupQuery query =
        LookupQuery.of(headEnd, policy.to(), policy.className())
            .with(
                failedLink == null
                    ? LookupQuery.Failures.NONE
                    : LookupQuery.Failures.ofLink(failedLink));
    try {
      LinkState state = snapshot.state();
      int from = state.requireNode("from", headEnd);
      SegmentEncoder encoder = new SegmentEncoder(policy, state, from, loopFreeCheck, exits);
      LookupResult answer = lookups.resolve(query, snapshot, encoder::isEligible, solver);
      Path path = answer.path();
      if (path == null) {
        path = search(encoder, snapshot, from, answer.namedClass().trafficClass());
      }
      if (path == null) {
        return PolicyDecision.withdraw(
            policy,
            failedLink == null
                ? explain(lookups.resolve(query, snapshot, RouteTable.ANY_PATH, solver), encoder)
                : "");
      }
      return PolicyDecision.steer(policy, encoder.encode(path));
    } catch (BadInputException e) {
      return PolicyDecision.uninformed(policy, String.valueOf(e.getMessage()));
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
          return path.in(snapshot.network());
        }
      }
    }
    return null;
  }

  private static String explain(LookupResult unrestricted, SegmentEncoder encoder) {
    if (unrestricted.path() == null) {
      return Objects.requireNonNull(unrestricted.noPath()).message();
    }
    Path best = unrestricted.path();
    String reason = encoder.whyIneligible(best);
    return "no path is eligible" + (reason == null ? "" : "; on the best, " + reason);
  }
}
