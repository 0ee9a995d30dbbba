package io.altpath.daemon.policy.steering;

import com.google.common.base.Suppliers;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.daemon.model.igp.view.FirstHopCheck;
import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.daemon.model.igp.view.Ways;
import io.altpath.daemon.policy.Encoding;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.policy.load.MoveDamper;
import io.altpath.daemon.policy.steering.SegmentEncoder.FirstSid;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.qos.TrafficClass;
import io.altpath.solver.Solver;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides all policies in one snapshot, each by the selector for its encoding. For one thread. */
final class PolicyPathSelector {
  /** What the routers' view says of a policy's prefixes. It holds for as long as the view does. */
  private record PrefixCheck(List<Prefix> checked, @Nullable FirstHopCheck check) {}

  private record PrefixQuery(
      String headEnd, List<Prefix> prefixes, String to, boolean trustsDestination) {}

  private final Lookups lookups;
  private final @Nullable MoveDamper damper;
  private final Solver solver = new Solver();
  private final ForwardingViews views = new ForwardingViews();
  private final TunnelViews tunnelViews = new TunnelViews();
  private final Map<PrefixQuery, PrefixCheck> prefixChecks = new HashMap<>();
  private @Nullable ForwardingView view;
  private Map<String, List<String>> linksInUse = Map.of();

  /** With no damper, every policy moves at once. */
  PolicyPathSelector(Lookups lookups, @Nullable MoveDamper damper) {
    this.damper = damper;
    this.lookups = lookups;
  }

  /**
   * Chooses each policy's path, and a standby that avoids its first link, so that the head end can
   * fail over by itself.
   *
   * @param router their head end, or empty while that is unknown
   */
  List<PolicyDecision> select(List<Policy> policies, String router, Snapshot snapshot) {
    ForwardingView current = policies.isEmpty() ? null : views.of(snapshot);
    if (!Objects.equals(current, view)) {
      view = current;
      prefixChecks.clear();
    }
    Round round = new Round(snapshot, router);
    List<PolicyDecision> decisions = new ArrayList<>(policies.stream().map(round::decide).toList());
    // A tunnel's standby comes last, so that none claims a SID that a path in use needs.
    decisions.replaceAll(round::withStandby);
    linksInUse = new HashMap<>();
    for (PolicyDecision decision : decisions) {
      if (decision.primary() != null) {
        linksInUse.put(decision.policy().name(), decision.primary().links());
      }
    }
    return decisions;
  }

  private final class Round {
    private final Snapshot snapshot;
    private final String router;
    private final Supplier<LeavingArcs> leavingArcs;
    private final Map<FirstSid, InetAddress> exits = new HashMap<>();
    private final Map<String, TunnelSelector> tunnels = new HashMap<>();

    Round(Snapshot snapshot, String router) {
      this.snapshot = snapshot;
      this.router = router;
      this.leavingArcs = Suppliers.memoize(() -> LeavingArcs.in(snapshot.network()));
    }

    PolicyDecision decide(Policy policy) {
      if (router.isEmpty()) {
        return PolicyDecision.uninformed(policy, "it is not yet known which node this router is");
      }
      if (view == null && !policy.prefixes().isEmpty()) {
        return PolicyDecision.uninformed(policy, "the IGP's database cannot be read at present");
      }
      try {
        return decide(policy, snapshot.state().requireNode("from", router));
      } catch (BadInputException e) {
        return PolicyDecision.uninformed(policy, String.valueOf(e.getMessage()));
      }
    }

    PolicyDecision withStandby(PolicyDecision decision) {
      TunnelSelector tunnel = tunnels.get(decision.policy().name());
      return tunnel == null || decision.primary() == null
          ? decision
          : decision.withStandby(tunnel.standby(decision.primary().links().get(0)));
    }

    private PolicyDecision decide(Policy policy, int headEnd) {
      LinkState state = snapshot.state();
      String to =
          policy.to().isEmpty()
              ? ""
              : state.node(state.requireDestination(policy.to(), headEnd)).id();
      boolean isTunnel = policy.encoding() != Encoding.FIRST_HOP;
      PrefixCheck igp =
          prefixChecks.computeIfAbsent(
              new PrefixQuery(
                  state.node(headEnd).id(), policy.prefixes(), to, isTunnel && !to.isEmpty()),
              this::check);
      if (to.isEmpty()) {
        Ways own = Objects.requireNonNull(igp.check).unsteered();
        if (own.objection() != null) {
          return PolicyDecision.withdraw(policy, own.objection());
        }
        to = own.ends().iterator().next();
      }
      TrafficClass wanted = lookups.settings().requireClass(policy.className()).trafficClass();
      PolicyContext context =
          new PolicyContext(
              policy,
              snapshot,
              lookups,
              wanted,
              headEnd,
              state.requireDestination(to, headEnd),
              linksInUse.getOrDefault(policy.name(), List.of()),
              MoveDamper.appliesTo(state, wanted) ? damper : null);
      SegmentEncoder encoder = new SegmentEncoder(context, exits, tunnelViews);
      if (!isTunnel) {
        return new FirstHopSelector(context, Objects.requireNonNull(igp.check), encoder)
            .decide(leavingArcs.get().of(headEnd));
      }
      TunnelSelector tunnel =
          new TunnelSelector(
              context,
              policy.to().isEmpty() ? policy.prefixes() : igp.checked,
              igp.check,
              encoder,
              solver);
      tunnels.put(policy.name(), tunnel);
      return tunnel.decide();
    }

    private PrefixCheck check(PrefixQuery query) {
      ForwardingView routers = view;
      if (routers == null) {
        return new PrefixCheck(List.of(), null);
      }
      List<Prefix> routed =
          query.prefixes.stream()
              .filter(
                  prefix -> routers.firstHops(query.headEnd, List.of(prefix), query.to).isRouted())
              .toList();
      // With none, the check is there to say so.
      List<Prefix> checked = routed.isEmpty() && !query.trustsDestination ? query.prefixes : routed;
      return new PrefixCheck(
          checked, checked.isEmpty() ? null : routers.firstHops(query.headEnd, checked, query.to));
    }
  }
}
