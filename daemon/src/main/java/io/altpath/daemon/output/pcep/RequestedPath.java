package io.altpath.daemon.output.pcep;

import com.google.common.collect.Lists;
import io.altpath.daemon.policy.delegation.search.PathConstraints;
import io.altpath.daemon.policy.delegation.search.PathMetric;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.net.FloatBandwidth;
import io.altpath.daemon.wire.pcep.PathAttributes;
import io.altpath.daemon.wire.pcep.PathAttributes.Lspa;
import io.altpath.daemon.wire.pcep.PathAttributes.Metric;
import io.altpath.daemon.wire.pcep.PathAttributes.Unsupported;
import io.altpath.daemon.wire.pcep.PcepError;
import io.altpath.graph.Units;
import io.altpath.v1.LspStatus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a PCC's attributes come to. Whatever can be honoured is, be it required or not.
 *
 * @param unsupported what cannot be
 */
record RequestedPath(PathConstraints constraints, List<Unsupported> unsupported) {
  static final int NS_IN_A_MICROSECOND = 1000;

  /** Keeps an update within one TCP segment, whatever MSD a PCC claims. */
  private static final int MAX_SEGMENTS = 64;

  /** Bounds what one report can make us remember. */
  private static final int MAX_UNSUPPORTED = 4;

  private static final Map<Integer, PathMetric> METRICS =
      Map.of(
          Metric.IGP, PathMetric.IGP,
          Metric.TE, PathMetric.TE,
          Metric.HOPS, PathMetric.HOPS,
          Metric.DELAY, PathMetric.DELAY);

  /** Takes the attributes of a request or report, and the MSD of its session. */
  static RequestedPath of(PathAttributes attributes, int sessionMaxSegments) {
    List<Unsupported> unsupported = new ArrayList<>(attributes.unsupported());
    Map<PathMetric, Long> bounds = new EnumMap<>(PathMetric.class);

    int maxSegments = Math.min(sessionMaxSegments, MAX_SEGMENTS);
    for (Metric metric : attributes.metrics()) {
      PathMetric known = metricOf(metric);
      if (!metric.bound()) {
        continue;
      }
      if (!(metric.value() >= 0)) {
        unsupported.add(unsupported("a bound of " + metric.value(), true));
      } else if (metric.type() == Metric.SID_DEPTH) {
        maxSegments = Math.min(maxSegments, (int) metric.value());
      } else if (known == null) {
        unsupported.add(unknown("a bound on metric type " + metric.type(), metric));
      } else {
        double units = known == PathMetric.DELAY ? NS_IN_A_MICROSECOND : 1;
        bounds.merge(known, (long) Math.min(metric.value() * units, Units.MAX), Math::min);
      }
    }
    float bandwidth = attributes.bandwidth();
    if (!(bandwidth >= 0)) {
      unsupported.add(unsupported("a bandwidth of " + bandwidth, true));
    }
    Lspa lspa = Objects.requireNonNullElse(attributes.lspa(), new Lspa(0, 0, 0, 0));
    PathConstraints constraints =
        new PathConstraints(
            objective(attributes.metrics(), bounds.keySet(), unsupported),
            Map.copyOf(bounds),
            bandwidth > 0
                ? Math.min(
                    Math.round(1e6 * FloatBandwidth.mbps(Math.min(bandwidth, Float.MAX_VALUE))),
                    Units.MAX)
                : 0,
            maxSegments,
            groups(lspa.includeAny()),
            groups(lspa.includeAll()),
            groups(lspa.excludeAny()));
    if (constraints.sideBounds().size() > 1) {
      unsupported.add(unsupported("bounds on two metrics beside the objective and hops", true));
    }
    return new RequestedPath(
        constraints,
        unsupported.stream()
            .distinct()
            .sorted(Comparator.comparing(each -> !each.required()))
            .limit(MAX_UNSUPPORTED)
            .toList());
  }

  static @Nullable PathMetric metricOf(Metric metric) {
    return METRICS.get(metric.type());
  }

  /** Returns what makes us refuse the path, if anything does. */
  @Nullable Unsupported obstacle() {
    return unsupported.isEmpty() || !unsupported.get(0).required() ? null : unsupported.get(0);
  }

  /** Returns the same, with something required that we cannot honour. */
  RequestedPath obstructedBy(String what) {
    return new RequestedPath(constraints, List.of(unsupported(what, true)));
  }

  LspStatus.Constraints toMessage() {
    LspStatus.Constraints.Builder message =
        LspStatus.Constraints.newBuilder()
            .setObjective(EnumWords.of(constraints.objective()))
            .setBandwidthMbps(Units.mbps(constraints.bandwidthBps()))
            .setMaxSegments(constraints.maxSegments())
            .addAllIncludeAny(constraints.includeAny())
            .addAllIncludeAll(constraints.includeAll())
            .addAllExcludeAny(constraints.excludeAny())
            .addAllUnsupported(Lists.transform(unsupported, Unsupported::what));
    constraints
        .bounds()
        .forEach(
            (metric, bound) ->
                message.putBounds(
                    EnumWords.of(metric),
                    metric == PathMetric.DELAY ? Units.ms(bound) : (double) bound));
    return message.build();
  }

  /**
   * The first metric without a bound. One that is only to be reported counts if there is no other.
   */
  private static PathMetric objective(
      List<Metric> metrics, Set<PathMetric> bounded, List<Unsupported> unsupported) {
    List<Metric> candidates =
        metrics.stream()
            .filter(metric -> !metric.bound())
            .sorted(Comparator.comparing(Metric::computed).thenComparing(each -> !each.required()))
            .toList();
    boolean hasKnown = candidates.stream().anyMatch(metric -> metricOf(metric) != null);
    PathMetric objective = null;
    for (Metric metric : candidates) {
      PathMetric known = metricOf(metric);
      if (known == null) {
        if (metric.type() != Metric.SID_DEPTH || !metric.computed() || !hasKnown) {
          unsupported.add(unknown("minimising metric type " + metric.type(), metric));
        }
      } else if (objective == null) {
        objective = known;
      } else if (known != objective && !metric.computed()) {
        unsupported.add(unsupported("a second metric to minimise", metric.required()));
      }
    }
    if (objective != null) {
      return objective;
    }
    return bounded.contains(PathMetric.IGP) ? PathMetric.IGP : PathMetric.TE;
  }

  private static Unsupported unsupported(String what, boolean required) {
    return new Unsupported(what, required, PcepError.UNSUPPORTED_PARAMETER);
  }

  /** RFC 8233 has an error of its own for delay variation and loss. */
  private static Unsupported unknown(String what, Metric metric) {
    return metric.type() > Metric.DELAY && metric.type() <= Metric.LAST_OF_PERFORMANCE
        ? new Unsupported(what, metric.required(), PcepError.UNSUPPORTED_PERFORMANCE_CONSTRAINT)
        : unsupported(what, metric.required());
  }

  /** A feed names an admin group by the number of its bit. */
  private static List<String> groups(int mask) {
    return IntStream.range(0, Integer.SIZE)
        .filter(bit -> (mask >>> bit & 1) != 0)
        .mapToObj(bit -> Integer.toString(bit).intern())
        .toList();
  }
}
