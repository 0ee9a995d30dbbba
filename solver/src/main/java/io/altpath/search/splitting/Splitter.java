package io.altpath.search.splitting;

import io.altpath.arithmetic.Costs;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import io.altpath.qos.SplitRules;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import io.altpath.route.Pair;
import io.altpath.route.Region;
import io.altpath.route.Split;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Exclusions;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.Weights;
import io.altpath.search.nopath.NoPathExplainer;
import io.altpath.search.ranking.PathOrder;
import io.altpath.search.ranking.ThresholdAverages;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Splits one class's traffic in one network. */
public final class Splitter {
  /** Automatic thresholds average over at most this many destinations. */
  private static final int SAMPLES = 32;

  private static final int SAMPLES_PER_BUDGET = 8;

  private static final NoPath NONE_FOUND =
      new NoPath(
          NoPath.Reason.TRUNCATED,
          "the label budget ran out before a pair was found; one may exist");
  private static final NoPath UNACCEPTABLE =
      new NoPath(
          NoPath.Reason.UNACCEPTABLE,
          "the best pair is past an acceptable threshold, and the class takes only acceptable ones");

  private final Network network;
  private final TrafficClass trafficClass;
  private final SplitRules rules;
  private final Budget budget;
  private final PathOrder pathOrder;
  private final Exclusions noExclusions;
  private final Frontier fewestHops;
  private final Frontier widest;
  private final boolean isAnyPairWideEnough;
  private final PairSearch search;

  /** Tracking delay is expensive, so this search is used only to settle ties. */
  private final PairSearch timedSearch;

  private final NoPathExplainer explainer;
  private final NoPairExplainer pairExplainer;
  private boolean thresholdsTruncated;

  public Splitter(
      Network network, TrafficClass trafficClass, SplitRules rules, BooleanSupplier cancelled) {
    this.network = network;
    this.trafficClass = trafficClass;
    this.rules = rules;
    budget = new Budget(trafficClass, network, cancelled);
    pathOrder = new PathOrder(trafficClass);
    TrafficClass each = trafficClass.toBuilder().bandwidthBps(1).build();
    boolean bounded = each.maxDelayNs() != TrafficClass.ANY_DELAY;
    SearchGraph graph = SearchGraph.of(network, each, Weights.of(each.cost(), bounded));
    SearchGraph unweighed = graph.reweighed(Weights.NONE);
    noExclusions = new Exclusions(graph);
    Weights byDelay = Weights.of(Cost.DELAY, true);
    fewestHops = new Frontier(bounded ? graph.reweighed(byDelay) : unweighed, budget);
    widest = new Frontier(graph.reweighed(Weights.byBottleneck(false)), budget);
    TrafficClass half = each.toBuilder().bandwidthBps(trafficClass.bandwidthBps() / 2 + 1).build();
    isAnyPairWideEnough =
        IntStream.range(0, graph.out().edges())
            .allMatch(edge -> half.admits(network, graph.out().arc(edge)));
    search = new PairSearch(graph, rules.disjoint(), budget);
    Weights timed = Weights.of(each.cost(), true);
    timedSearch =
        bounded ? search : new PairSearch(graph.reweighed(timed), rules.disjoint(), budget);
    explainer = new NoPathExplainer(network, each, budget, node -> false);
    pairExplainer = new NoPairExplainer(search, unweighed, rules.disjoint(), budget);
  }

  public boolean serves(Network other, TrafficClass otherClass, SplitRules otherRules) {
    return network == other && trafficClass == otherClass && rules.equals(otherRules);
  }

  public Split split(int source, int target) {
    startAt(source);
    return splitTo(source, target);
  }

  public List<Split> splits(int source) {
    startAt(source);
    return others(source).mapToObj(target -> splitTo(source, target)).toList();
  }

  private IntStream others(int source) {
    return IntStream.range(0, network.nodes().size()).filter(node -> node != source);
  }

  private void startAt(int source) {
    budget.openRequest();
    budget.openSearch();
    int any = TrafficClass.ANY_HOPS;
    fewestHops.grow(source, trafficClass.maxHops(), trafficClass.maxDelayNs(), any, noExclusions);
    if (!isAnyPairWideEnough) {
      widest.grow(source, trafficClass.maxHops(), TrafficClass.ANY_DELAY, any, noExclusions);
    }
    thresholdsTruncated = false;
    if (pathOrder.isAutomatic()) {
      calibrate(source);
    }
  }

  private void calibrate(int source) {
    int[] targets = others(source).toArray();
    int samples = Math.min(SAMPLES, targets.length);
    ThresholdAverages averages = new ThresholdAverages();
    budget.openSearches(samples / SAMPLES_PER_BUDGET + 1);
    for (int i = 0; i < samples; i++) {
      int target = targets[i * targets.length / samples];
      NavigableMap<CostHopsBox, Pair> front =
          fewestHops.reaches(target) ? front(constraints(source, target)) : new PairFront().pairs();
      if (!front.isEmpty()) {
        CostHopsBox cheapest = front.firstKey();
        CostHopsBox shortest = front.lastKey();
        averages.add(cheapest.cost(), cheapest.hops(), shortest.cost(), shortest.hops());
      }
    }
    thresholdsTruncated = budget.isSpent();
    pathOrder.calibrate(averages);
  }

  private Split splitTo(int source, int target) {
    if (!fewestHops.reaches(target)) {
      return none(source, target, explainer.explain(source, target), false);
    }
    PairConstraints constraints = constraints(source, target);
    budget.openSearch();
    NavigableMap<CostHopsBox, Pair> front = front(constraints);
    boolean truncated = budget.isSpent();
    if (front.isEmpty()) {
      return none(
          source, target, truncated ? NONE_FOUND : pairExplainer.explain(constraints), truncated);
    }
    List<Pair> preferred = preferred(front, constraints);
    List<Pair> near = List.of();
    if (rules.epsilon() > 0 && rules.epsilonPairs() > 0) {
      NearPairs goal = new NearPairs(front.keySet(), rules);
      search.candidateArcs().open(source, target);
      search.run(constraints, goal);
      near = List.copyOf(goal.pairs());
    }
    truncated = budget.isSpent() || thresholdsTruncated;
    return select(
        source, target, Selection.of(preferred, near, trafficClass.cost(), pathOrder), truncated);
  }

  private Split select(int source, int target, Selection selection, boolean truncated) {
    List<Split.Candidate> candidates = selection.candidates();
    if (trafficClass.acceptableOnly()) {
      if (candidates.get(0).region() == Region.D) {
        return none(source, target, truncated ? NONE_FOUND : UNACCEPTABLE, truncated);
      }
      candidates = candidates.stream().filter(each -> each.region() != Region.D).toList();
    }
    return new Split(
        source,
        target,
        candidates,
        selection.minBandwidthBps(),
        selection.maxDelayNs(),
        pathOrder.thresholds(),
        truncated,
        null);
  }

  private PairConstraints constraints(int source, int target) {
    int hopLimit = fewestHops.hopLimit(target, trafficClass);
    long most =
        !isAnyPairWideEnough && widest.isExactWithin(hopLimit)
            ? Weights.bandwidthOf(widest.labels().cost(widest.cheapest(target, hopLimit)))
            : Units.MAX;
    long together = trafficClass.bandwidthBps();
    return new PairConstraints(
        source, target, hopLimit, trafficClass.maxDelayNs(), 0, together, most);
  }

  private NavigableMap<CostHopsBox, Pair> front(PairConstraints constraints) {
    search.candidateArcs().open(constraints.source(), constraints.target());
    NavigableMap<CostHopsBox, Pair> front = search.front(constraints).pairs();
    // A saving that is only rounding makes no point of its own.
    for (CostHopsBox point : List.copyOf(front.keySet())) {
      CostHopsBox shorter = front.higherKey(point);
      if (shorter != null
          && shorter.cost() - point.cost() < Costs.rounding(trafficClass.cost(), point.hops())) {
        front.remove(point);
      }
    }
    return front;
  }

  /** Returns, for each point, the widest of its pairs, and the fastest of those. */
  private List<Pair> preferred(NavigableMap<CostHopsBox, Pair> front, PairConstraints constraints) {
    List<Pair> preferred = new ArrayList<>();
    boolean timedIsOpen = timedSearch == search;
    for (var entry : front.entrySet()) {
      CostHopsBox point = entry.getKey();
      Pair pair = search.improve(entry.getValue(), constraints, point, PairConstraints::widerThan);
      if (pair.greatestDelayNs() != ArcState.UNKNOWN_DELAY) {
        if (!timedIsOpen) {
          timedSearch.candidateArcs().openLike(search.candidateArcs());
          timedSearch.candidateArcs().retain(this::hasDelay);
          timedIsOpen = true;
        }
        PairConstraints asWide = constraints.withEach(pair.leastBandwidthBps());
        pair = timedSearch.improve(pair, asWide, point, PairConstraints::fasterThan);
      }
      preferred.add(pair);
    }
    return preferred;
  }

  private boolean hasDelay(int arc) {
    ArcState state = network.state(arc);
    return state != null && state.delayNs() != ArcState.UNKNOWN_DELAY;
  }

  private Split none(int source, int target, NoPath why, boolean truncated) {
    return new Split(
        source,
        target,
        List.of(),
        0,
        ArcState.UNKNOWN_DELAY,
        pathOrder.thresholds(),
        truncated,
        why);
  }
}
