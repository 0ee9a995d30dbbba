package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.graph.Network;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.route.Split;
import io.altpath.route.Split.Candidate;
import io.altpath.solver.Solver;
import io.altpath.v1.ClassStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A table of pairs of disjoint paths, each route's in order of preference. */
public final class SplitTable extends RouteTable {
  /** A split with its list, and a candidate with its pair and two paths, without their arcs. */
  private static final int SPLIT_BYTES = 96;

  private static final int CANDIDATE_BYTES = 144;
  private static final int NO_PATH_BYTES = 64;

  private final List<Split> splits;

  private SplitTable(
      Snapshot snapshot,
      NamedClass namedClass,
      int source,
      List<Split> splits,
      Origin origin,
      @Nullable RouteTable earlier) {
    super(snapshot, namedClass, source, origin, earlier);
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
    return new SplitTable(snapshot, namedClass, source, splits, Origin.COMPUTED, before);
  }

  public Split split(int destination) {
    return splits.get(destination < source() ? destination : destination - 1);
  }

  @Override
  public Map<Objective, Threshold> thresholds(int destination) {
    return split(destination).thresholds();
  }

  @Override
  public int firstUsable(
      int destination, Network now, NamedClass wanted, Predicate<Path> eligible) {
    List<Candidate> candidates = split(destination).candidates();
    for (int position = 0; position < candidates.size(); position++) {
      Pair pair = candidates.get(position).pair();
      long first = roomBps(pair.first(), now, wanted, eligible);
      long second = roomBps(pair.second(), now, wanted, eligible);
      if (first > 0
          && second > 0
          && first + second >= wanted.trafficClass().bandwidthBps()
          && SelectedPath.areDisjoint(pair.first(), pair.second(), now, wanted)) {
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

  /**
   * Returns what is left of the first pair that still has room, or else of the widest. Of a pair
   * that has come to share an SRLG, one path is left.
   */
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
      if (first > 0
          && second > 0
          && !SelectedPath.areDisjoint(pair.first(), pair.second(), now.settled(), wanted)) {
        boolean keepsFirst = first >= Math.min(second, wantedBps);
        first = keepsFirst ? first : 0;
        second = keepsFirst ? 0 : second;
      }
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

  /** A pair may take more than a path, so lookups search until the period ends. */
  @Override
  boolean hasGainedPath(Snapshot now) {
    return false;
  }

  @Override
  boolean hasPaths(int destination) {
    return split(destination).noPath() == null;
  }

  @Override
  boolean isBackup(int destination, int position) {
    return false;
  }

  @Override
  RouteTable withClass(NamedClass next) {
    return new SplitTable(snapshot(), next, source(), splits, Origin.INHERITED, null);
  }

  @Override
  long routeBytes() {
    long bytes = 0;
    for (Split split : splits) {
      bytes +=
          SPLIT_BYTES
              + (split.noPath() == null
                  ? 0
                  : NO_PATH_BYTES + 2L * split.noPath().message().length());
      for (Candidate candidate : split.candidates()) {
        bytes += CANDIDATE_BYTES + (long) Integer.BYTES * candidate.pair().hops();
      }
    }
    return bytes;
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

  private static boolean isSame(Pair pair, SelectedPath selected) {
    Path one = selected.path();
    Path other = selected.second();
    return one != null
        && other != null
        && ((pair.first().hasSameLinks(one) && pair.second().hasSameLinks(other))
            || (pair.first().hasSameLinks(other) && pair.second().hasSameLinks(one)));
  }
}
