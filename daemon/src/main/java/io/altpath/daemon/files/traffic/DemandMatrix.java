package io.altpath.daemon.files.traffic;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.planning.heuristics.ShortestPlan;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.Service;
import io.altpath.planning.traffic.Traffic;
import io.altpath.v1.TrafficMatrix;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** A checked traffic matrix. It names its nodes, and so outlives any one network. Immutable. */
public final class DemandMatrix {
  static final int MAX_DEMANDS = 1_000_000;
  public static final double MAX_ALPHA = 100;

  private static final double MAX_ERLANGS = 1e12;

  /** Implied costs take two doubles for each link and pair of services. */
  private static final long MAX_LINKS_BY_SERVICES = 2_000_000;

  /** Less than this counts as nothing, which keeps products of small shares above 0. */
  private static final double MIN_ERLANGS = 1e-12;

  private final TrafficMatrix message;
  private final ServiceCatalog services;
  private final double alpha;
  private final IntFunction<String> places;
  private final List<GivenDemand> entries = new ArrayList<>();

  /** A demand as given. {@code calls} would fill its Mb/s, and has yet to be lowered by alpha. */
  private record GivenDemand(
      int index, String from, String to, int service, double erlangs, double calls) {
    GivenDemand plus(GivenDemand other) {
      return new GivenDemand(
          index, from, to, service, erlangs + other.erlangs, calls + other.calls);
    }
  }

  private DemandMatrix(TrafficMatrix matrix, IntFunction<String> places) {
    this.places = places;
    message = matrix;
    services = new ServiceCatalog(matrix);
    alpha = Quantity.requireWithin("alpha", matrix.getAlpha(), 0, MAX_ALPHA);
  }

  /** Checks a matrix that came by the API. */
  public static DemandMatrix of(TrafficMatrix message, Warnings warnings) {
    return of(message, "traffic: ", DemandMatrix::field, warnings);
  }

  /** Checks a matrix. A refusal begins with {@code origin}, then the place of any demand. */
  static DemandMatrix of(
      TrafficMatrix message, String origin, IntFunction<String> place, Warnings warnings) {
    DemandMatrix matrix;
    try {
      matrix = new DemandMatrix(message, demand -> origin + place.apply(demand));
    } catch (BadInputException e) {
      throw new BadInputException(origin + e.getMessage(), e);
    }
    for (int d = 0; d < message.getDemandsCount(); d++) {
      try {
        matrix.add(d, message.getDemands(d), warnings);
      } catch (BadInputException e) {
        throw e.at(matrix.places.apply(d));
      }
    }
    return matrix;
  }

  static String field(int demand) {
    return "demands[" + demand + "]";
  }

  /** Returns the matrix as it was given. */
  public TrafficMatrix message() {
    return message;
  }

  /** Passes every node's name to a check, and adds the demand's place to its refusal. */
  public void requireNodes(Consumer<String> check) {
    forEachRate((from, to, mbps) -> List.of(from, to).forEach(check));
  }

  /** Takes a demand's mean rate. */
  public interface RateConsumer {
    void accept(String from, String to, double mbps);
  }

  /**
   * Passes on each demand's mean rate, whatever alpha, and adds the demand's place to a refusal.
   */
  public void forEachRate(RateConsumer consumer) {
    for (GivenDemand entry : entries) {
      double mbps = (entry.erlangs() + entry.calls()) / services.calls(entry.service(), 1);
      try {
        consumer.accept(entry.from(), entry.to(), mbps);
      } catch (BadInputException e) {
        throw e.at(places.apply(entry.index()));
      }
    }
  }

  /** Returns the index of a service, or refuses its name. */
  public int service(String name) {
    return ServiceCatalog.index(services.withoutDemands(), name);
  }

  /**
   * Routes the demands on a network, each on its shortest path.
   *
   * @param ids gives the id of the node that a name means, or refuses it
   * @param onSkipped is told of each demand that has an unknown node or no path, which is left out
   */
  public Scenario on(
      Network network,
      UnaryOperator<String> ids,
      Warnings warnings,
      Consumer<BadInputException> onSkipped) {
    long kinds = services.withoutDemands().services().size();
    InputLimits.requireAtMost(
        network.links().size(),
        MAX_LINKS_BY_SERVICES / (kinds * kinds),
        "links to plan for " + kinds + " services");
    List<GivenDemand> known = new ArrayList<>();
    List<Demand> demands = new ArrayList<>();
    merged(network, ids, warnings, onSkipped)
        .forEach(
            (flow, entry) -> {
              known.add(entry);
              demands.add(
                  new Demand(flow.source(), flow.destination(), flow.service(), erlangs(entry)));
            });
    Plan shortest = ShortestPlan.of(network, services.withoutDemands().withDemands(demands));
    List<Integer> routed = new ArrayList<>();
    for (int d = 0; d < demands.size(); d++) {
      String whyUnroutable = whyUnroutable(known.get(d), network, shortest.first(d));
      if (whyUnroutable.isEmpty()) {
        routed.add(d);
      } else {
        onSkipped.accept(
            new BadInputException(whyUnroutable).at(places.apply(known.get(d).index())));
      }
    }
    Plan plan = new Plan(routed.size());
    for (int i = 0; i < routed.size(); i++) {
      plan.set(i, shortest.first(routed.get(i)), Plan.NO_PATH);
    }
    Traffic traffic =
        services.withoutDemands().withDemands(routed.stream().map(demands::get).toList());
    return new Scenario(network, traffic, plan);
  }

  private void add(int index, io.altpath.v1.Demand demand, Warnings warnings) {
    InputLimits.requireId("from", demand.getFrom());
    InputLimits.requireId("to", demand.getTo());
    int service = service(demand.getService());
    if (!demand.hasErlangs() && !demand.hasMbps()) {
      throw new BadInputException("erlangs or mbps is missing");
    }
    double erlangs = Quantity.requireWithin("erlangs", demand.getErlangs(), 0, MAX_ERLANGS);
    double calls = services.calls(service, Quantity.BANDWIDTH.require("mbps", demand.getMbps()));
    if (erlangs + calls < MIN_ERLANGS) {
      warnings.count("demand", "of zero skipped");
    } else {
      entries.add(
          new GivenDemand(index, demand.getFrom(), demand.getTo(), service, erlangs, calls));
    }
  }

  private Map<DemandKey, GivenDemand> merged(
      Network network,
      UnaryOperator<String> ids,
      Warnings warnings,
      Consumer<BadInputException> onSkipped) {
    Map<DemandKey, GivenDemand> flows = new LinkedHashMap<>();
    for (GivenDemand entry : entries) {
      DemandKey flow;
      try {
        int source = network.nodeIndex(ids.apply(entry.from()));
        flow = new DemandKey(source, network.nodeIndex(ids.apply(entry.to())), entry.service());
      } catch (BadInputException e) {
        onSkipped.accept(e.at(places.apply(entry.index())));
        continue;
      }
      if (flow.source() == flow.destination()) {
        warnings.count("demand", "from a node to itself skipped");
        continue;
      }
      if (flows.containsKey(flow)) {
        warnings.count("demand", "added to an earlier one of the same nodes and service");
      }
      flows.merge(flow, entry, GivenDemand::plus);
    }
    return flows;
  }

  /** Leaves room for the fluctuation of random calls, as Mitra and Ramakrishnan do. */
  private double erlangs(GivenDemand entry) {
    double lowered = entry.calls() - alpha * Math.sqrt(entry.calls());
    return entry.erlangs() + (lowered > MIN_ERLANGS ? lowered : entry.calls());
  }

  private String whyUnroutable(GivenDemand entry, Network network, int[] shortest) {
    Service service = services.withoutDemands().services().get(entry.service());
    if (service.admits(network, shortest)) {
      return "";
    }
    String ends = "from " + SafeText.quote(entry.from()) + " to " + SafeText.quote(entry.to());
    if (shortest.length > 0 && shortest.length <= service.maxHops()) {
      return "no path %s has a known delay within the %s ms%s that the service %s allows"
          .formatted(
              ends,
              Quantity.format(Units.ms(service.maxDelayNs())),
              service.maxHops() < network.nodes().size() - 1
                  ? " and " + service.maxHops() + " hops"
                  : "",
              SafeText.quote(service.name()));
    }
    return shortest.length == 0
        ? "no path leads " + ends
        : "the shortest path %s has %s hops, and the service %s allows %s"
            .formatted(ends, shortest.length, SafeText.quote(service.name()), service.maxHops());
  }
}
