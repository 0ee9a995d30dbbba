package io.altpath.daemon.routing.admission;

import com.google.common.collect.MapMaker;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.ledger.Admission;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.routing.lookup.PlanProvider;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.RouteTable;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.daemon.schema.ClassMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.qos.Cost;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives a call the plan's first or second choice, or else the first listed path with room, or else
 * the best that a search finds. For the conductor's thread.
 */
public final class CallAdmitter implements Admission {
  private static final Decision PLAN_IS_FULL =
      new Decision(null, new NoPath(NoPath.Reason.BANDWIDTH, "no choice of the plan has room"));

  /** A tenth of the usual, since the news of a failure waits for a search on this thread. */
  private static final int LABEL_BUDGET = 50_000;

  private final TableScheduler tables;
  private final PlanProvider plan;
  private final Solver solver = new Solver();
  private final Map<NamedClass, NamedClass> anyBandwidth = new MapMaker().weakKeys().makeMap();

  public CallAdmitter(TableScheduler tables, PlanProvider plan) {
    this.tables = tables;
    this.plan = plan;
  }

  @Override
  public Decision admit(CallTerms terms, Room room) {
    TableSet tableSet = tables.tableSet();
    NamedClass namedClass = tableSet.settings().requireClass(terms.className());
    if (namedClass.split() != null) {
      throw new BadInputException(
          "class " + SafeText.quote(namedClass.name()) + " is a split, and a call takes one path");
    }
    if (!terms.service().isEmpty()) {
      ClassMessages.refuseSegmentLimit(namedClass.trafficClass(), "the plan's services");
    }
    // The snapshot may lack the latest bookings, so the ledger alone judges bandwidth.
    NamedClass bounds = anyBandwidth.computeIfAbsent(namedClass, CallAdmitter::withoutBandwidth);
    long bps = Math.max(terms.bandwidthBps(), namedClass.trafficClass().bandwidthBps());
    Network settled = room.snapshot().settled();
    boolean planned = false;
    for (Path choice :
        terms.service().isEmpty()
            ? List.<Path>of()
            : plan.choices(terms.service(), terms.from(), terms.to())) {
      if (choice.isUsable(settled, bounds.trafficClass())) {
        if (hasRoom(choice, bps, room)) {
          return admitted(choice, room);
        }
        planned = true;
      }
    }
    if (planned) {
      // Trying further paths would undo the plan under overload.
      return PLAN_IS_FULL;
    }
    RouteTable table = tableSet.table(terms.from(), namedClass);
    int destination = table == null ? Network.ABSENT : table.destination(terms.to());
    if (table != null && destination != Network.ABSENT) {
      int position =
          table.firstUsable(destination, settled, bounds, path -> hasRoom(path, bps, room));
      if (position != RouteTable.NONE) {
        return admitted(Objects.requireNonNull(table.listed(destination, position).path()), room);
      }
    }
    return search(
        terms,
        namedClass.trafficClass().toBuilder()
            .bandwidthBps(bps)
            .paths(1)
            .protect(Set.of())
            .labelBudget(Math.min(LABEL_BUDGET, namedClass.trafficClass().labelBudget()))
            .build(),
        room);
  }

  @Override
  public boolean limitsSegments(String className) {
    return maxSegments(className) != TrafficClass.ANY_SEGMENTS;
  }

  /** While nothing is known of the IGP, a call keeps a path that does not fit, with no list. */
  @Override
  public @Nullable Path encode(CallTerms terms, Path bare) {
    SegmentView view = bare.network().segmentView();
    if (view == null || !limitsSegments(terms.className())) {
      return bare;
    }
    Path encoded = solver.withSegments(bare);
    if (!encoded.segments().isEmpty()
        && encoded.segments().size() <= maxSegments(terms.className())) {
      return encoded;
    }
    return Arrays.stream(bare.arcs()).allMatch(arc -> view.metric(arc) == SegmentView.NONE)
        ? bare
        : null;
  }

  /** The class may have gone with a reload. */
  private int maxSegments(String className) {
    NamedClass namedClass = tables.tableSet().settings().classes().get(className);
    return namedClass == null ? TrafficClass.ANY_SEGMENTS : namedClass.trafficClass().maxSegments();
  }

  /** Uses what sits out a hold-down only if nothing else has room. */
  private Decision search(CallTerms terms, TrafficClass wanted, Room room) {
    Snapshot exact = room.exactSnapshot();
    int from = exact.state().requireNode("from", terms.from());
    int to = exact.state().requireDestination(terms.to(), from);
    Route route = solver.route(exact.settled(), wanted, from, to);
    if (route.paths().isEmpty() && exact.heldDown() > 0) {
      route = solver.route(exact.network(), wanted, from, to);
    }
    return route.paths().isEmpty()
        ? new Decision(null, route.noPath())
        : admitted(route.paths().get(0), room);
  }

  private static Decision admitted(Path path, Room room) {
    return new Decision(Objects.requireNonNull(path.in(room.snapshot().network())), null);
  }

  /** Takes a path that is usable, of any network. */
  private static boolean hasRoom(Path path, long bps, Room room) {
    Network network = room.snapshot().network();
    for (int i = 0; i < path.hops(); i++) {
      if (!room.has(network.arcLike(path.network(), path.arc(i)), bps)) {
        return false;
      }
    }
    return true;
  }

  private static NamedClass withoutBandwidth(NamedClass namedClass) {
    return namedClass.with(
        wanted ->
            wanted.toBuilder()
                .bandwidthBps(0)
                .cost(wanted.cost() == Cost.INVERSE_BANDWIDTH ? Cost.METRIC : wanted.cost())
                .build());
  }
}
