package io.altpath.daemon.routing.explain;

import com.google.common.collect.Lists;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.routing.explain.Explanation.Alternative;
import io.altpath.daemon.routing.explain.Explanation.Role;
import io.altpath.daemon.routing.explain.Reason.Kind;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.routing.table.RankedTable;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Network;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Explains one route's answer in one snapshot. It searches, on the caller's thread. */
public final class Explainer {
  /**
   * What keeps a daemon from answering simply the path that ranks first.
   *
   * @param table the one that the answer came from, or null
   */
  public record Stability(
      @Nullable RouteTable table, double hysteresis, Function<ElementId, Duration> holdDownLeft) {
    public static final Stability NONE = new Stability(null, 0, element -> Duration.ZERO);
  }

  private final Snapshot snapshot;
  private final LookupResult answer;
  private final TrafficClass wanted;
  private final Stability stability;
  private final int from;
  private final int to;
  private final Solver solver;
  private final RankExplainer ranks;

  public Explainer(
      Snapshot snapshot,
      int from,
      int to,
      LookupResult answer,
      Stability stability,
      Solver solver) {
    if (answer.namedClass().split() != null) {
      throw new BadInputException(
          "class %s is a split, which ranks pairs: 'altpath split' lists them with their regions"
              .formatted(SafeText.quote(answer.namedClass().name())));
    }
    this.snapshot = snapshot;
    this.answer = answer;
    this.wanted = answer.namedClass().trafficClass();
    this.stability = stability;
    this.from = from;
    this.to = to;
    this.solver = solver;
    this.ranks = new RankExplainer(snapshot.settled(), wanted, from, to, keptThresholds(), solver);
  }

  /** Explains the answer, and a path over the named links or else the shortest ones. */
  public Explanation explain(List<String> namedLinks) {
    ExpectedPaths candidates = new ExpectedPaths(snapshot.state(), from, to, solver);
    List<Alternative> alternatives = new ArrayList<>();
    if (namedLinks.isEmpty()) {
      add(Role.CHEAPEST, candidates.cheapest(wanted.cost()), alternatives);
      add(Role.IGP, candidates.shortestByIgp(), alternatives);
    } else {
      add(Role.NAMED, candidates.named(namedLinks), alternatives);
    }
    Path inUse = answer.path();
    Path best = ranks.best();
    if (inUse != null && best != null && ranks.rank(inUse) != 1) {
      add(Role.BEST, best.in(snapshot.network()), alternatives);
    }
    return new Explanation(
        answer, inUse == null ? null : whyInUse(inUse), ranks.thresholds(), alternatives);
  }

  private @Nullable Map<Objective, Threshold> keptThresholds() {
    int destination =
        stability.table == null
            ? Network.ABSENT
            : stability.table.destination(snapshot.network().nodeId(to));
    return stability.table instanceof RankedTable ranked && destination != Network.ABSENT
        ? ranked.route(destination).thresholds()
        : null;
  }

  private void add(Role role, @Nullable Path bare, List<Alternative> alternatives) {
    if (bare == null || alternatives.stream().anyMatch(other -> other.path().hasSameLinks(bare))) {
      return;
    }
    Path path = wanted.limitsSegments() ? solver.withSegments(bare) : bare;
    List<Reason> reasons = new ArrayList<>(new BoundsCheck(snapshot.state(), wanted).of(path));
    reasons.addAll(holdDowns(path));
    reasons.addAll(segments(path));
    if (reasons.isEmpty()) {
      reasons.addAll(hopSlack(path));
    }
    int rank = reasons.isEmpty() ? ranks.rank(path) : 0;
    Path inUse = answer.path();
    if (inUse != null && inUse.hasSameLinks(path)) {
      reasons.clear();
    } else if (reasons.isEmpty()) {
      reasons.add(whyBehind(path, rank, inUse));
    }
    alternatives.add(new Alternative(role, path, rank, reasons));
  }

  private Reason whyBehind(Path path, int rank, @Nullable Path inUse) {
    if (inUse == null) {
      return Reason.of(Kind.RANK, ranks.describe(path));
    }
    int rankInUse = rankIfFeasible(inUse);
    if (rank != 0 && rank == rankInUse) {
      return Reason.of(Kind.RANK, "it ties with the path in use");
    }
    return rank != 0 && (rankInUse == 0 || rank < rankInUse)
        ? Reason.of(
            whyInUse(inUse).kind(),
            "it ranks before the path in use: " + ranks.compare(path, inUse))
        : Reason.of(Kind.RANK, ranks.describe(path));
  }

  private Reason whyInUse(Path inUse) {
    Path best = ranks.best();
    if (!holdDowns(inUse).isEmpty()) {
      return Reason.of(Kind.HOLD_DOWN, "it is in a hold-down, but no other path is left");
    } else if (best != null && best.region() == null && best.hasSameLinks(inUse)) {
      return Reason.of(
          Kind.SEGMENTS, "no path within the hop slack fits, and it is the cheapest that does");
    } else if (rankIfFeasible(inUse) == 1) {
      return Reason.of(Kind.RANK, ranks.describe(inUse));
    } else if (answer.isFailover() || best == null) {
      return Reason.of(
          Kind.FAILOVER,
          "it took over from a path that failed, and stays until the table is renewed");
    }
    Path tie = rankIfFeasible(inUse) == 0 ? null : ranks.tieOf(inUse);
    double most = best.cost(wanted.cost()) * (1 + stability.hysteresis);
    return stability.hysteresis > 0
            && tie != null
            && tie.region() == best.region()
            && inUse.cost(wanted.cost()) <= most
        ? Reason.of(
            Kind.HYSTERESIS,
            "it was in use, and stays while it is in the best path's region and at most %s%% dearer"
                .formatted(Quantity.format(Math.round(1e4 * stability.hysteresis) / 100.0)))
        : Reason.of(
            Kind.OUTDATED,
            "it was chosen when the table was computed; figures have changed since, and the order is renewed at the end of the period");
  }

  private int rankIfFeasible(Path usable) {
    return holdDowns(usable).isEmpty() && hopSlack(usable).isEmpty() ? ranks.rank(usable) : 0;
  }

  private List<Reason> holdDowns(Path path) {
    Network network = snapshot.network();
    List<ElementId> held = new ArrayList<>();
    for (int i = 0; i <= path.hops(); i++) {
      if (snapshot.settled().node(path.node(i)).down() && !network.node(path.node(i)).down()) {
        held.add(ElementId.node(network.nodeId(path.node(i))));
      }
      if (i < path.hops()
          && isDown(snapshot.settled(), path.arc(i))
          && !isDown(network, path.arc(i))) {
        held.add(ElementId.link(network.linkId(Network.linkOf(path.arc(i)))));
      }
    }
    return Lists.transform(
        held,
        element ->
            Reason.of(
                Kind.HOLD_DOWN,
                element,
                "is back, but held down for another %s s"
                    .formatted(
                        Quantity.format(
                            Math.ceil(stability.holdDownLeft.apply(element).toMillis() / 100.0)
                                / 10))));
  }

  private List<Reason> segments(Path encoded) {
    int count = encoded.segments().size();
    if (!wanted.limitsSegments() || (count > 0 && count <= wanted.maxSegments())) {
      return List.of();
    }
    return List.of(
        Reason.of(
            Kind.SEGMENTS,
            count == 0
                ? "it cannot be written as segments: a link that the IGP does not follow has no SID"
                : "it needs %d segments, and the limit is %d"
                    .formatted(count, wanted.maxSegments())));
  }

  /** Takes a path within the absolute bounds. */
  private List<Reason> hopSlack(Path path) {
    if (path.hops() - 1 <= wanted.hopSlack()) {
      return List.of();
    }
    TrafficClass byHops =
        wanted.toBuilder()
            .objectives(List.of(Objective.HOPS))
            .thresholds(Map.of())
            .acceptableOnly(false)
            .maxSegments(TrafficClass.ANY_SEGMENTS)
            .paths(1)
            .protect(Set.of())
            .build();
    int fewest =
        solver.route(snapshot.settled(), byHops, from, to).paths().stream()
            .mapToInt(Path::hops)
            .min()
            .orElse(path.hops());
    return path.hops() - fewest <= wanted.hopSlack()
        ? List.of()
        : List.of(
            Reason.of(
                Kind.HOP_SLACK,
                "its %d hops are %d more than the fewest, and the hop slack is %d"
                    .formatted(path.hops(), path.hops() - fewest, wanted.hopSlack())));
  }

  private static boolean isDown(Network network, int arc) {
    return Objects.requireNonNull(network.state(arc)).down();
  }
}
