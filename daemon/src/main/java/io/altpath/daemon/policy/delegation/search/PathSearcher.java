package io.altpath.daemon.policy.delegation.search;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import com.google.common.net.InetAddresses;
import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.policy.delegation.search.DelegatedClass.Weights;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.SegmentView;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Does the searches for delegated paths. For one thread. */
public final class PathSearcher {
  /** One path to search for. */
  public record Query(ReadyPaths ends, DelegatedClass wanted, OwnBooking own) {}

  /** What paths must have in common for one run of the solver to be exact for all. */
  private record Run(DelegatedClass wanted, OwnBooking own) {}

  private record View(Weights weights, boolean settled) {}

  private final Solver solver;
  private final Map<View, Network> views = new HashMap<>();
  private Snapshot snapshot = new Snapshot(LinkState.EMPTY);
  private @Nullable LabelTracer tracer;
  private final RouterAddresses addresses = new RouterAddresses();

  /** The solver keeps its graph only for the very same class, so this must outlive a search. */
  @SuppressWarnings("UnusedVariable")
  private @Nullable DelegatedClass lastClass;

  public PathSearcher(BooleanSupplier cancelled) {
    solver = new Solver(cancelled);
  }

  /** Finds the routers at two addresses, and no path yet. */
  public ReadyPaths ends(Snapshot now, InetAddress source, InetAddress destination) {
    moveTo(now);
    String from = addresses.owner(now, source);
    String to = addresses.owner(now, destination);
    if (from.isEmpty() || to.isEmpty()) {
      String address = InetAddresses.toAddrString(from.isEmpty() ? source : destination);
      return new ReadyPaths(
          from,
          to,
          List.of(),
          false,
          "no one node has the address " + address,
          ImmutableIntArray.of());
    }
    return new ReadyPaths(from, to, List.of(), false, "", ImmutableIntArray.of());
  }

  /**
   * Finds the path that a head end's own labels describe, whether it is usable or not. It gives a
   * reason only if it is too soon to tell.
   */
  public ReadyPaths follow(
      Snapshot now, ReadyPaths ends, DelegatedClass wanted, ImmutableIntArray labels) {
    moveTo(now);
    SegmentView view = now.network().segmentView();
    if (view == null || !ends.hasKnownEnds()) {
      return ends;
    }
    Path path = tracer(view).follow(index(ends.headEnd()), labels);
    if (path == null) {
      boolean tooSoon =
          IntStream.range(0, now.network().links().size())
              .anyMatch(link -> LabelLists.lacksIgp(now, link));
      return ends.withPaths(
          List.of(), false, tooSoon ? "the IGP's database cannot be read at present" : "");
    }
    return ends.withPaths(List.of(labeled(path, labels, wanted)), false, "");
  }

  /**
   * Finds the best path and its backups, for each of some paths of one head end whose classes
   * differ only in bandwidth. It uses what sits out a hold-down only if it must.
   */
  public List<ReadyPaths> search(Snapshot now, List<Query> queries) {
    moveTo(now);
    IdentityHashMap<Query, ReadyPaths> found = new IdentityHashMap<>();
    List<Query> plain = new ArrayList<>();
    ListMultimap<Run, Query> runs = LinkedListMultimap.create();
    for (Query query : queries) {
      ReadyPaths ends = query.ends;
      if (!ends.hasKnownEnds()) {
        found.put(query, ends);
      } else if (ends.headEnd().equals(ends.destination())) {
        found.put(
            query, ends.withPaths(List.of(), false, "both ends are the node " + ends.headEnd()));
      } else if (query.own.addedTo(now.network(), query.wanted).equals(now.network())) {
        plain.add(query);
      } else {
        runs.put(new Run(query.wanted, query.own), query);
      }
    }
    if (!plain.isEmpty()) {
      // What is best for the least bandwidth is best for any other for which it has the room.
      DelegatedClass least =
          Collections.min(
                  plain, Comparator.comparingLong(query -> query.wanted.constraints.bandwidthBps()))
              .wanted;
      search(new Run(least, OwnBooking.NONE), plain, true, found);
      plain.stream()
          .filter(query -> !found.containsKey(query))
          .forEach(query -> runs.put(new Run(query.wanted, OwnBooking.NONE), query));
      plain.removeIf(query -> !found.containsKey(query));
    }
    runs.keySet().forEach(run -> search(run, runs.get(run), true, found));
    for (Query query :
        now.heldDown() > 0 ? Iterables.concat(plain, runs.values()) : List.<Query>of()) {
      if (Objects.requireNonNull(found.get(query)).paths().isEmpty()) {
        search(new Run(query.wanted, query.own), List.of(query), false, found);
      }
    }
    return queries.stream().map(query -> Objects.requireNonNull(found.get(query))).toList();
  }

  /**
   * Runs the solver once. A query for more bandwidth is answered only if all that it finds will do.
   */
  private void search(
      Run run, List<Query> queries, boolean settled, IdentityHashMap<Query, ReadyPaths> found) {
    int headEnd = index(queries.get(0).ends.headEnd());
    int maxSegments = ReadyPaths.maxSegments(snapshot.state(), headEnd, run.wanted);
    DelegatedClass within = DelegatedClass.of(run.wanted.constraints.withMaxSegments(maxSegments));
    lastClass = within;
    Network real = settled ? snapshot.settled() : snapshot.network();
    Network weighed =
        views.computeIfAbsent(new View(within.weights, settled), key -> weigh(real, key.weights));
    Network view = run.own.addedTo(weighed, within);
    Network judged = run.own.addedTo(real, within);
    List<Integer> destinations = Lists.transform(queries, query -> index(query.ends.destination()));
    Iterator<Route> routes = solver.routesTo(view, within.search, headEnd, destinations).iterator();
    for (Query query : queries) {
      Route route = routes.next();
      List<LabeledPath> paths = pushable(route, query, judged);
      boolean isWhole =
          !paths.isEmpty() && paths.size() == route.paths().size() + route.backups().size();
      if (!isWhole && !query.wanted.equals(run.wanted)) {
        continue;
      } else if (!isWhole && maxSegments > 1 && overflows(route, maxSegments)) {
        TrafficClass shorter = within.search.toBuilder().maxSegments(maxSegments - 1).build();
        paths.addAll(
            pushable(solver.route(view, shorter, headEnd, route.destination()), query, judged));
        paths =
            paths.stream().distinct().sorted(Comparator.comparingLong(LabeledPath::cost)).toList();
      }
      found.put(
          query,
          paths.isEmpty()
              ? query
                  .ends
                  .withPaths(List.of(), false, whyNone(route, within))
                  .withIgpLabels(igpLabels(headEnd, route.destination(), maxSegments))
              : query.ends.withPaths(
                  List.copyOf(paths), isWhole && route.unprotected().isEmpty(), ""));
    }
  }

  /** Lists those of a route's paths that the head end can use. */
  private List<LabeledPath> pushable(Route route, Query query, Network judged) {
    List<LabeledPath> paths = new ArrayList<>();
    for (Path each : Iterables.concat(route.paths(), route.backups())) {
      Path path = LabelLists.pushable(snapshot.state(), each);
      ImmutableIntArray labels = LabelLists.of(snapshot.state(), path);
      LabeledPath labeled = labels == null ? null : labeled(path, labels, query.wanted);
      if (labeled != null
          && query.ends.cost(snapshot, judged, query.wanted, labeled) != ReadyPaths.UNUSABLE) {
        paths.add(labeled);
      }
    }
    return paths;
  }

  /** Whether a label for the first hop takes one of a route's lists past the limit. */
  private boolean overflows(Route route, int maxSegments) {
    return Streams.concat(route.paths().stream(), route.backups().stream())
        .anyMatch(
            path -> LabelLists.pushable(snapshot.state(), path).segments().size() > maxSegments);
  }

  private ImmutableIntArray igpLabels(int headEnd, int destination, int maxSegments) {
    SegmentView view = snapshot.network().segmentView();
    ImmutableIntArray labels =
        view == null ? ImmutableIntArray.of() : tracer(view).igpLabels(headEnd, destination);
    return labels.length() <= maxSegments ? labels : ImmutableIntArray.of();
  }

  private LabeledPath labeled(Path path, ImmutableIntArray labels, DelegatedClass wanted) {
    long cost = wanted.constraints.objective().total(snapshot.state(), path);
    return new LabeledPath(
        List.copyOf(path.linkIds()),
        path.segments(),
        labels,
        LabelLists.igpLength(path, path.segments()),
        cost);
  }

  private String whyNone(Route route, DelegatedClass wanted) {
    PathConstraints constraints = wanted.constraints;
    if (route.noPath() == null) {
      Path best = route.paths().get(0);
      for (PathMetric metric : List.of(constraints.objective(), PathMetric.HOPS)) {
        long total = metric.total(snapshot.state(), best);
        if (total > constraints.bound(metric)) {
          return "the best path has %s, and the bound is %s"
              .formatted(metric.describe(total), metric.describe(constraints.bound(metric)));
        }
      }
      if (constraints.maxSegments() == 0) {
        return "the head end can push no label";
      }
      return overflows(route, constraints.maxSegments())
          ? "the next hop has another SRGB, and a label for that hop exceeds the limit of "
              + constraints.maxSegments()
          : "the network has no MPLS labels";
    }
    PathMetric bounded = wanted.weights.delay();
    if (route.noPath().reason() == NoPath.Reason.DELAY && bounded != PathMetric.DELAY) {
      return "no path is within " + bounded.describe(constraints.bound(bounded));
    }
    return route.noPath().message();
  }

  /** Puts other metrics where the solver looks for cost and delay. Indices stay as they are. */
  private Network weigh(Network real, Weights weights) {
    List<Link> changed = new ArrayList<>();
    for (int i = 0; i < real.links().size(); i++) {
      Link link = real.link(i);
      ArcState forward = weigh(link.forward(), 2 * i, weights);
      ArcState back = link.reverse() == null ? null : weigh(link.reverse(), 2 * i + 1, weights);
      if (!forward.equals(link.forward()) || !Objects.equals(back, link.reverse())) {
        changed.add(new Link(link.id(), link.from(), link.to(), forward, back, link.srlgs()));
      }
    }
    return changed.isEmpty() ? real : real.withLinks(changed);
  }

  private ArcState weigh(ArcState real, int arc, Weights weights) {
    LinkState state = snapshot.state();
    long cost = weights.isDelayAlone() ? real.metric() : weights.cost().weight(state, arc);
    long delay = weights.delay().weight(state, arc);
    boolean down = real.down() || cost < 0;
    return cost == real.metric() && delay == real.delayNs() && down == real.down()
        ? real
        : new ArcState(
            real.capacityBps(),
            real.availableBps(),
            delay,
            Math.min(Math.max(cost, 0), ArcState.MAX_METRIC),
            real.groups(),
            down);
  }

  private LabelTracer tracer(SegmentView view) {
    tracer = tracer == null ? new LabelTracer(snapshot.state(), view) : tracer;
    return tracer;
  }

  private int index(String node) {
    return snapshot.network().nodeIndex(node);
  }

  private void moveTo(Snapshot now) {
    if (!now.equals(snapshot)) {
      snapshot = now;
      views.clear();
      tracer = null;
    }
  }
}
