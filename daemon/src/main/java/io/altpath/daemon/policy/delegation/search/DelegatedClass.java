package io.altpath.daemon.policy.delegation.search;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Constraints in the solver's terms. Equal constraints share one object, so that the solver keeps
 * its compiled graph from one of their paths to the next.
 */
public final class DelegatedClass {
  private static final Interner<DelegatedClass> SHARED = Interners.newWeakInterner();

  /** Any fixed threshold spares a search the frontier that an automatic one takes. */
  private static final Threshold ANY_COST = new Threshold(1e12, 1e12);

  public final PathConstraints constraints;
  final Weights weights;

  /** The same with no bandwidth. Paths for which this is equal can share a search. */
  public final PathConstraints anyBandwidth;

  /** Says which links and nodes of the real network a path may use. */
  final TrafficClass admission;

  /** Finds the cheapest path and its backups, in the network that {@link #weights} make. */
  final TrafficClass search;

  /**
   * What a search takes for an arc's cost and delay. The solver bounds one sum beside cost and
   * hops, which it calls the delay, but any metric can stand in its place.
   */
  record Weights(PathMetric cost, PathMetric delay) {
    /** Whether the solver's own cost by delay will do. */
    boolean isDelayAlone() {
      return cost == PathMetric.DELAY && delay == PathMetric.DELAY;
    }
  }

  private DelegatedClass(PathConstraints constraints) {
    this.constraints = constraints;
    anyBandwidth = constraints.withoutBandwidth();
    weights =
        new Weights(
            constraints.objective(),
            constraints.sideBounds().stream().findAny().orElse(PathMetric.DELAY));
    admission =
        TrafficClass.builder()
            .cost(constraints.needsDelay() ? Cost.DELAY : Cost.METRIC)
            .bandwidthBps(constraints.bandwidthBps())
            .includeAny(constraints.includeAny())
            .includeAll(constraints.includeAll())
            .excludeAny(constraints.excludeAny())
            .build();
    long maxHops = Math.min(constraints.bound(PathMetric.HOPS), TrafficClass.ANY_HOPS);
    search =
        admission.toBuilder()
            .cost(weights.isDelayAlone() ? Cost.DELAY : Cost.METRIC)
            .maxDelayNs(constraints.bound(weights.delay))
            .maxHops((int) Math.max(1, maxHops))
            .maxSegments(Math.max(1, constraints.maxSegments()))
            .hopSlack(TrafficClass.ANY_HOPS)
            .paths(1)
            .objectives(List.of(Objective.COST))
            .thresholds(Map.of(Objective.COST, ANY_COST))
            .build();
  }

  /** Takes constraints with one side bound at most. */
  public static DelegatedClass of(PathConstraints constraints) {
    return SHARED.intern(new DelegatedClass(constraints));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DelegatedClass that && constraints.equals(that.constraints);
  }

  @Override
  public int hashCode() {
    return constraints.hashCode();
  }
}
