package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.graph.Network;
import io.altpath.qos.Cost;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.route.Split;
import io.altpath.route.Split.Candidate;
import io.altpath.solver.Solver;
import io.altpath.v1.ClassStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A table of pairs of disjoint paths, each route's in order of preference. */
public final class SplitTable extends RouteTable {
  private final List<Split> splits;

  private SplitTable(Snapshot snapshot, NamedClass namedClass, int source, List<Split> splits) {
    super(snapshot, namedClass, source);
    this.splits = splits;
  }

  /**
   * Computes a table.
   *
   * @param before the table whose pairs in use stay first within the tolerance
   */
  static SplitTable compute(
      Solver solver,
      Snapshot snapshot,
      NamedClass namedClass,
      int source,
      @Nullable RouteTable before,
      double tolerance) {
    List<Split> splits =
        new ArrayList<>(
            solver.splits(
                snapshot.settled(),
                namedClass.trafficClass(),
                Objects.requireNonNull(namedClass.split()),
                source));
    if (before != null && tolerance > 0) {
      Cost cost = namedClass.trafficClass().cost();
      splits.replaceAll(
          split -> keeping(split, before.inUse(split.destination(), snapshot), cost, tolerance));
    }
    return new SplitTable(snapshot, namedClass, source, splits);
  }

  public Split split(int destination) {
    return splits.get(slot(destination));
  }

  @Override
  public int firstUsable(
      int destination, Network now, NamedClass wanted, Predicate<Path> eligible) {
    List<Candidate> candidates = split(destination).candidates();
    for (int position = 0; position < candidates.size(); position++) {
      Pair pair = candidates.get(position).pair();
      long first = roomBps(pair.first(), now, wanted, eligible);
      long second = roomBps(pair.second(), now, wanted, eligible);
      if (first > 0 && second > 0 && first + second >= wanted.trafficClass().bandwidthBps()) {
        return position;
      }
    }
    return NONE;
  }

  @Override
  public SelectedPath listed(int destination, int position) {
    Pair pair = split(destination).candidates().get(position).pair();
    return SelectedPath.listed(pair.first(), pair.second(), position);
  }

  /** Returns what is left of the first pair that still has room, or else of the roomiest. */
  @Override
  @Nullable SelectedPath fallBack(
      int destination, Snapshot now, NamedClass wanted, Predicate<Path> eligible) {
    List<Candidate> candidates = split(destination).candidates();
    long wantedBps = wanted.trafficClass().bandwidthBps();
    SelectedPath best = null;
    long bestBps = 0;
    for (int position = 0; position < candidates.size(); position++) {
      Pair pair = candidates.get(position).pair();
      long first = roomBps(pair.first(), now.settled(), wanted, eligible);
      long second = roomBps(pair.second(), now.settled(), wanted, eligible);
      if (first + second > bestBps) {
        bestBps = first + second;
        best =
            first == 0
                ? SelectedPath.listed(pair.second(), null, position)
                : SelectedPath.listed(pair.first(), second == 0 ? null : pair.second(), position);
        if (bestBps >= wantedBps) {
          break;
        }
      }
    }
    return best;
  }

  @Override
  ClassStatus count() {
    return ClassStatus.newBuilder()
        .setRoutes(splits.size())
        .setNoPath((int) splits.stream().filter(split -> split.noPath() != null).count())
        .setTruncated((int) splits.stream().filter(Split::truncated).count())
        .build();
  }

  private static long roomBps(Path path, Network now, NamedClass wanted, Predicate<Path> eligible) {
    return path.isUsable(now, wanted.eachPath()) && eligible.test(path)
        ? SelectedPath.bandwidthBps(path, now)
        : 0;
  }

  /** Moves the pair in use to the front, if it is still a candidate and nearly the best. */
  private static Split keeping(
      Split split, @Nullable SelectedPath inUse, Cost cost, double tolerance) {
    List<Candidate> candidates = split.candidates();
    for (int i = 1; inUse != null && i < candidates.size(); i++) {
      Candidate best = candidates.get(0);
      Candidate other = candidates.get(i);
      if (isSame(other.pair(), inUse)
          && !other.tooNarrow()
          && !other.tooSlow()
          && other.region() == best.region()
          && other.pair().costUnits(cost)
              <= (1 + tolerance) * (double) best.pair().costUnits(cost)) {
        List<Candidate> reordered = new ArrayList<>(candidates);
        reordered.add(0, reordered.remove(i));
        return new Split(
            split.source(),
            split.destination(),
            List.copyOf(reordered),
            split.minBandwidthBps(),
            split.maxDelayNs(),
            split.thresholds(),
            split.truncated(),
            null);
      }
    }
    return split;
  }

  private static boolean isSame(Pair pair, SelectedPath choice) {
    Path one = choice.path();
    Path other = choice.second();
    return one != null
        && other != null
        && ((pair.first().hasSameLinks(one) && pair.second().hasSameLinks(other))
            || (pair.first().hasSameLinks(other) && pair.second().hasSameLinks(one)));
  }
}
