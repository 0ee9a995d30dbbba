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
 * the second level, and the scale picks among the pairs that pass.
 *
 * @param candidates those that pass, best first, and then the others
 * @param minBandwidthBps that of the fastest pair
 * @param maxDelayNs that of the widest pair
 */
record Selection(List<Candidate> candidates, long minBandwidthBps, long maxDelayNs) {
  private record Row(Pair pair, long cost, long bandwidth, long delay, boolean dominated) {}

  /** Selects among a front, which must not be empty, and the pairs near it. */
  static Selection of(List<Pair> front, List<Pair> near, Cost cost, PathOrder scale) {
    List<Pair> pairs = new ArrayList<>(front);
    pairs.addAll(near);
    boolean timed = pairs.stream().allMatch(p -> p.greatestDelayNs() != ArcState.UNKNOWN_DELAY);
    List<Row> rows = new ArrayList<>();
    for (Pair pair : pairs) {
      long delay = timed ? pair.greatestDelayNs() : ArcState.UNKNOWN_DELAY;
      boolean dominated = rows.size() >= front.size();
      rows.add(
          new Row(
              cheaperFirst(pair, cost),
              pair.costUnits(cost),
              pair.leastBandwidthBps(),
              delay,
              dominated));
    }
    Comparator<Row> faster = Comparator.comparingLong(Row::delay);
    Comparator<Row> wider = Comparator.comparingLong(Row::bandwidth).reversed();
    Row fastest = least(rows, faster.thenComparing(wider));
    long minBandwidth = fastest.bandwidth();
    long maxDelay = least(rows, wider.thenComparing(faster)).delay();
    scale.aimAt(
        least(rows, Comparator.comparingLong(Row::cost)).cost(),
        least(rows, Comparator.comparingInt(row -> row.pair().hops())).pair().hops(),
        fastest.delay());
    List<Candidate> candidates =
        rows.stream()
            .sorted((a, b) -> compare(a, b, scale))
            .map(
                row ->
                    new Candidate(
                        row.pair(),
                        PathOrder.region(score(row, scale)),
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

  private static Row least(List<Row> rows, Comparator<Row> order) {
    return rows.stream().min(order).orElseThrow();
  }

  private static long score(Row row, PathOrder scale) {
    return scale.score(row.cost(), row.pair().hops(), row.delay());
  }

  private static int compare(Row a, Row b, PathOrder scale) {
    int order = Long.compare(score(a, scale), score(b, scale));
    int hopGap = a.pair().hops() - b.pair().hops();
    return order != 0
        ? order
        : Long.signum(scale.tieBreak(a.cost() - b.cost(), hopGap, a.delay() - b.delay()));
  }
}
