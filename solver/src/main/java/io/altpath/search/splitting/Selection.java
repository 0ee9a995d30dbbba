package io.altpath.search.splitting;

import io.altpath.graph.ArcState;
import io.altpath.qos.Cost;
import io.altpath.route.Pair;
import io.altpath.route.Split.Candidate;
import io.altpath.search.ranking.PathOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The choice among candidate pairs of Craveirinha, Clímaco, Pascoal and Martins, "Traffic splitting
 * in MPLS networks, a hierarchical multicriteria approach". Bandwidth and delay bound each other at
 * the second level, and the order picks among the pairs that pass.
 *
 * @param candidates those that pass, best first, and then the others
 * @param minBandwidthBps that of the fastest pair
 * @param maxDelayNs that of the widest pair
 */
record Selection(List<Candidate> candidates, long minBandwidthBps, long maxDelayNs) {
  private record ScoredPair(Pair pair, long cost, long bandwidth, long delay, boolean dominated) {}

  /** Selects among a front, which must not be empty, and the pairs near it. */
  static Selection of(List<Pair> front, List<Pair> near, Cost cost, PathOrder pathOrder) {
    List<Pair> pairs = new ArrayList<>(front);
    pairs.addAll(near);
    boolean timed = pairs.stream().allMatch(p -> p.greatestDelayNs() != ArcState.UNKNOWN_DELAY);
    List<ScoredPair> rows = new ArrayList<>();
    for (Pair pair : pairs) {
      long delay = timed ? pair.greatestDelayNs() : ArcState.UNKNOWN_DELAY;
      boolean dominated = rows.size() >= front.size();
      rows.add(
          new ScoredPair(
              cheaperFirst(pair, cost),
              pair.costUnits(cost),
              pair.leastBandwidthBps(),
              delay,
              dominated));
    }
    Comparator<ScoredPair> faster = Comparator.comparingLong(ScoredPair::delay);
    Comparator<ScoredPair> wider = Comparator.comparingLong(ScoredPair::bandwidth).reversed();
    ScoredPair fastest = least(rows, faster.thenComparing(wider));
    long minBandwidth = fastest.bandwidth();
    long maxDelay = least(rows, wider.thenComparing(faster)).delay();
    pathOrder.setIdeal(
        least(rows, Comparator.comparingLong(ScoredPair::cost)).cost(),
        least(rows, Comparator.comparingInt(row -> row.pair().hops())).pair().hops(),
        fastest.delay());
    List<Candidate> candidates =
        rows.stream()
            .sorted((a, b) -> compare(a, b, pathOrder))
            .map(
                row ->
                    new Candidate(
                        row.pair(),
                        PathOrder.region(score(row, pathOrder)),
                        row.dominated(),
                        row.bandwidth() < minBandwidth,
                        row.delay() > maxDelay))
            .sorted(Comparator.comparing(candidate -> candidate.tooNarrow() || candidate.tooSlow()))
            .toList();
    return new Selection(candidates, minBandwidth, maxDelay);
  }

  private static Pair cheaperFirst(Pair pair, Cost cost) {
    long gap = pair.first().costUnits(cost) - pair.second().costUnits(cost);
    boolean inOrder = gap < 0 || (gap == 0 && pair.first().hops() <= pair.second().hops());
    return inOrder ? pair : new Pair(/* first= */ pair.second(), /* second= */ pair.first());
  }

  private static ScoredPair least(List<ScoredPair> rows, Comparator<ScoredPair> order) {
    return rows.stream().min(order).orElseThrow();
  }

  private static long score(ScoredPair row, PathOrder pathOrder) {
    return pathOrder.score(row.cost(), row.pair().hops(), row.delay());
  }

  private static int compare(ScoredPair a, ScoredPair b, PathOrder pathOrder) {
    int order = Long.compare(score(a, pathOrder), score(b, pathOrder));
    int hopGap = a.pair().hops() - b.pair().hops();
    return order != 0
        ? order
        : Long.signum(pathOrder.tieBreak(a.cost() - b.cost(), hopGap, a.delay() - b.delay()));
  }
}
