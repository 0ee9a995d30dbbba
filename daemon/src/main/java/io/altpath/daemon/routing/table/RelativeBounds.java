package io.altpath.daemon.routing.table;

import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Checks one source's paths against the conditions of a class that are not absolute bounds: its hop
 * slack, and its acceptable values if it takes only acceptable paths. A change elsewhere in the
 * network can break the first. Neither binds a backup. Any thread may call.
 */
public final class RelativeBounds {
  /** Whether paths meet the conditions. */
  public enum Verdict {
    MET,
    MISSED,
    /** It takes a search for the fewest hops, which the caller did not allow. */
    UNKNOWN
  }

  private final NamedClass namedClass;
  private final String source;

  /** The bounds last used. They are immutable and name their network, so a race only costs time. */
  private volatile @Nullable FewestHops fewestHops;

  public RelativeBounds(NamedClass namedClass, String source) {
    this.namedClass = namedClass;
    this.source = source;
  }

  /**
   * Checks paths that are usable in a network.
   *
   * @param thresholds those in force for the route
   * @param ranked whether the paths were ranked for this class, in their own network
   */
  public Verdict check(
      SelectedPath selected,
      Network now,
      Map<Objective, Threshold> thresholds,
      boolean ranked,
      boolean maySearch) {
    Path path = Objects.requireNonNull(selected.path());
    TrafficClass trafficClass = namedClass.trafficClass();
    // Thresholds of a split class are for pairs.
    if (trafficClass.acceptableOnly()
        && (namedClass.split() == null || selected.second() != null)) {
      SelectedPath present = selected.in(now);
      for (Objective objective : trafficClass.objectives()) {
        Threshold threshold = thresholds.get(objective);
        double value = value(present, objective);
        // What has not grown was judged by the solver, whose arithmetic is exact.
        if (threshold != null
            && value > threshold.acceptable()
            && (!ranked || value > value(selected, objective))) {
          return Verdict.MISSED;
        }
      }
    }
    int hops = Math.max(path.hops(), selected.second() == null ? 0 : selected.second().hops());
    // Such a path was taken because none within the slack fits.
    boolean isCheapestThatFits = trafficClass.limitsSegments() && path.region() == null;
    if (hops - 1 <= trafficClass.hopSlack() || isCheapestThatFits) {
      return Verdict.MET;
    }
    int last = path.arc(path.hops() - 1);
    int destination = now.head(now.arcLike(path.network(), last));
    FewestHops bounds = follow(now);
    if (bounds == null || !(bounds.isExact() || bounds.allows(destination, hops))) {
      if (!maySearch) {
        return Verdict.UNKNOWN;
      }
      bounds = compute(now);
    }
    return bounds.allows(destination, hops) ? Verdict.MET : Verdict.MISSED;
  }

  /** Searches now if need be, so that lookups in a network seldom have to. */
  void prepare(Network now) {
    if (namedClass.trafficClass().hopSlack() != TrafficClass.ANY_HOPS && follow(now) == null) {
      compute(now);
    }
  }

  /** Returns the exact fewest hops. */
  FewestHops exact(Network now) {
    FewestHops bounds = follow(now);
    return bounds != null && bounds.isExact() ? bounds : compute(now);
  }

  @SuppressWarnings("ReferenceEquality") // Spares the write while the network is the same.
  private @Nullable FewestHops follow(Network now) {
    FewestHops last = fewestHops;
    FewestHops bounds = last == null ? null : last.in(now);
    if (bounds != null && bounds != last) {
      fewestHops = bounds;
    }
    return bounds;
  }

  private FewestHops compute(Network now) {
    FewestHops bounds = FewestHops.compute(now, namedClass.eachPath(), now.nodeIndex(source));
    fewestHops = bounds;
    return bounds;
  }

  private double value(SelectedPath selected, Objective objective) {
    Path path = Objects.requireNonNull(selected.path());
    Path second = selected.second();
    Cost cost = namedClass.trafficClass().cost();
    return switch (objective) {
      case COST -> path.cost(cost) + (second == null ? 0 : second.cost(cost));
      case HOPS -> path.hops() + (second == null ? 0 : second.hops());
      case DELAY -> Units.ms(Math.max(path.delayNs(), second == null ? 0 : second.delayNs()));
    };
  }
}
