package io.altpath.daemon.policy;

import com.google.common.collect.Streams;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.daemon.routing.table.RoutingSettings;
import io.altpath.graph.Network;
import io.altpath.qos.Cost;
import io.altpath.route.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A policy that would move or be withdrawn. Both paths are of the present network, and null where
 * the policy is withdrawn.
 *
 * @param cost by which the paths were chosen
 * @param reason why it would be withdrawn, or else empty
 */
public record PolicyImpact(
    String name, Cost cost, @Nullable Path before, @Nullable Path after, String reason) {

  /** Compares two lists of decisions for the same policies, whose head end is {@code router}. */
  public static List<PolicyImpact> between(
      List<PolicyDecision> before,
      List<PolicyDecision> after,
      String router,
      LinkState now,
      RoutingSettings settings) {
    return Streams.zip(
            before.stream(),
            after.stream(),
            (old, next) ->
                new PolicyImpact(
                    old.policy().name(),
                    settings.requireClass(old.policy().className()).trafficClass().cost(),
                    path(old, router, now),
                    path(next, router, now),
                    next.reason()))
        .filter(impact -> !Objects.equals(impact.before, impact.after))
        .toList();
  }

  private static @Nullable Path path(PolicyDecision decision, String router, LinkState now) {
    EncodedPath primary = decision.primary();
    if (primary == null) {
      return null;
    }
    Network network = now.network();

    int node = now.requireNode(router);
    int[] arcs = new int[primary.links().size()];
    for (int i = 0; i < arcs.length; i++) {
      arcs[i] = LeavingArcs.along(network, network.linkIndex(primary.links().get(i)), node);
      node = network.head(arcs[i]);
    }
    return Path.of(network, arcs, arcs.length, null);
  }
}
