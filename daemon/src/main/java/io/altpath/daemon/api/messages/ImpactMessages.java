package io.altpath.daemon.api.messages;

import com.google.common.collect.Iterators;
import io.altpath.daemon.analysis.load.OfferedTraffic;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.LinkIds;
import io.altpath.daemon.policy.PolicyImpact;
import io.altpath.daemon.routing.impact.ImpactAnalysis;
import io.altpath.daemon.routing.impact.ImpactAnalysis.RouteImpact;
import io.altpath.daemon.schema.RouteMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import io.altpath.route.Path;
import io.altpath.v1.ImpactRequest;
import io.altpath.v1.ImpactResponse;
import io.altpath.v1.ImpactResponse.Change;
import io.altpath.v1.ImpactResponse.PolicyChange;
import io.altpath.v1.ImpactResponse.TrafficTotals;
import io.altpath.v1.LinkLoad;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the failures of an impact request, and writes an analysis as the API's messages. */
public final class ImpactMessages {
  private ImpactMessages() {}

  /**
   * Resolves a request's failures. A lookup only warns of an unknown one, but here a slip would
   * answer that nothing moves, so it is refused.
   */
  public static List<Risk> failures(ImpactRequest request, LinkState state) {
    Network network = state.network();
    Set<Risk> failures = new LinkedHashSet<>();
    for (String id : request.getFailedLinksList()) {
      failures.add(new Risk(Risk.Kind.LINK, LinkIds.require(network, id)));
    }
    for (String node : request.getFailedNodesList()) {
      failures.add(new Risk(Risk.Kind.NODE, state.requireNode(node)));
    }
    for (int srlg : new LinkedHashSet<>(request.getFailedSrlgsList())) {
      if (network.links().stream().noneMatch(link -> link.srlgs().contains(srlg))) {
        throw new BadInputException("no link is in SRLG " + Integer.toUnsignedString(srlg));
      }
      failures.add(new Risk(Risk.Kind.SRLG, srlg));
    }
    return List.copyOf(failures);
  }

  public static Iterator<Change> changes(ImpactAnalysis analysis) {
    LinkState state = analysis.snapshot().state();
    return Iterators.transform(analysis.changes(), change -> change(change, state));
  }

  /** Returns the load of each arc, or none if there is no traffic. The changes must have ended. */
  public static Iterator<LinkLoad> loads(ImpactAnalysis analysis) {
    Network network = analysis.snapshot().network();
    return IntStream.range(0, analysis.query().traffic() == null ? 0 : 2 * network.links().size())
        .filter(arc -> network.state(arc) != null)
        .mapToObj(arc -> load(analysis, network, arc))
        .iterator();
  }

  /** Returns the counts and totals. The changes must have ended. */
  public static ImpactResponse.Builder summary(ImpactAnalysis analysis) {
    ImpactResponse.Builder summary =
        ImpactResponse.newBuilder()
            .setRoutes((int) analysis.routes())
            .setGeneration(analysis.snapshot().state().generation());
    OfferedTraffic traffic = analysis.query().traffic();
    if (traffic != null) {
      summary.setTraffic(
          TrafficTotals.newBuilder()
              .setOfferedMbps(Units.mbps(traffic.totalBps()))
              .setUnroutedBeforeMbps(Units.mbps(analysis.loadsBefore().unroutedBps()))
              .setUnroutedAfterMbps(Units.mbps(analysis.loadsAfter().unroutedBps())));
    }
    return summary;
  }

  public static PolicyChange policy(PolicyImpact impact, LinkState state) {
    PolicyChange.Builder change =
        PolicyChange.newBuilder().setName(impact.name()).setReason(impact.reason());
    path(impact.before(), impact.cost(), state).ifPresent(change::setBefore);
    path(impact.after(), impact.cost(), state).ifPresent(change::setAfter);
    return change.build();
  }

  public static Change change(RouteImpact route, LinkState state) {
    Change.Builder change =
        Change.newBuilder()
            .setFrom(state.network().nodeId(route.from()))
            .setTo(state.network().nodeId(route.to()))
            .setClassName(route.namedClass().name())
            .setEndFailed(route.endFailed());
    Cost cost = route.namedClass().trafficClass().cost();
    path(route.before().first(), cost, state).ifPresent(change::setBefore);
    path(route.before().second(), cost, state).ifPresent(change::setSecondBefore);
    path(route.after().first(), cost, state).ifPresent(change::setAfter);
    path(route.after().second(), cost, state).ifPresent(change::setSecondAfter);
    return change.build();
  }

  private static Optional<io.altpath.v1.Path> path(
      @Nullable Path path, Cost cost, LinkState state) {
    return path == null
        ? Optional.empty()
        : Optional.of(RouteMessages.path(path, cost, state.segments()));
  }

  private static LinkLoad load(ImpactAnalysis analysis, Network network, int arc) {
    ArcState state = Objects.requireNonNull(network.state(arc));
    long afterBps = analysis.loadsAfter().bps(arc);
    return LinkLoad.newBuilder()
        .setLink(network.linkId(Network.linkOf(arc)))
        .setFrom(network.nodeId(network.tail(arc)))
        .setTo(network.nodeId(network.head(arc)))
        .setCapacityMbps(Units.mbps(state.capacityBps()))
        .setBeforeMbps(Units.mbps(analysis.loadsBefore().bps(arc)))
        .setAfterMbps(Units.mbps(afterBps))
        .setOverflows(afterBps > state.capacityBps())
        .build();
  }
}
