package io.altpath.daemon.routing.impact;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Sets;
import io.altpath.daemon.analysis.load.LinkLoads;
import io.altpath.daemon.analysis.load.OfferedTraffic;
import io.altpath.daemon.analysis.load.SingleFailureLoads;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.routing.lookup.SourceLookups;
import io.altpath.daemon.routing.lookup.SourceLookups.ChosenPaths;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.graph.Risk;
import io.altpath.route.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds a traffic matrix's link loads after every single failure, offline. They are those of {@link
 * ImpactAnalysis}. Only a failure on a demand's path can move it, so only those are tried.
 */
public final class FailureSweep {
  private final LinkLoads before = new LinkLoads();
  private final Map<Risk, LinkLoads> changes =
      new TreeMap<>(Comparator.comparing(Risk::kind).thenComparingInt(Risk::index));

  private record RoutedDemand(int to, long bps, ChosenPaths paths) {}

  private FailureSweep() {}

  public static SingleFailureLoads run(
      LinkState state, NamedClass namedClass, OfferedTraffic traffic) {
    LookupContext context = LookupContext.offline(state);
    FailureSweep all = new FailureSweep();
    context
        .map(
            List.copyOf(traffic.sources()),
            source -> ofSource(context.lookups(source, namedClass), traffic.from(source)))
        .forEachRemaining(all::add);
    return new SingleFailureLoads(traffic.totalBps(), all.before, all.changes);
  }

  private static FailureSweep ofSource(SourceLookups lookups, Map<Integer, Long> rates) {
    FailureSweep sweep = new FailureSweep();
    // By risk, so that the searches round one failure share a compiled graph.
    ListMultimap<Risk, RoutedDemand> exposed = ArrayListMultimap.create();
    rates.forEach(
        (to, bps) -> {
          ChosenPaths paths = lookups.to(to);
          RoutedDemand demand = new RoutedDemand(to, bps, paths);
          sweep.before.add(paths.first(), paths.second(), bps);
          Sets.union(risks(paths.first()), risks(paths.second()))
              .forEach(risk -> exposed.put(risk, demand));
        });
    for (Risk risk : exposed.keySet()) {
      SourceLookups failed = lookups.under(List.of(risk));
      LinkLoads change = sweep.change(risk);
      for (RoutedDemand demand : exposed.get(risk)) {
        ChosenPaths after = failed.to(demand.to);
        change.add(demand.paths.first(), demand.paths.second(), -demand.bps);
        change.add(after.first(), after.second(), demand.bps);
      }
    }
    return sweep;
  }

  /** Returns a path's risks, with its two ends. */
  private static Set<Risk> risks(@Nullable Path path) {
    Set<Risk> risks = new HashSet<>();
    if (path != null) {
      risks.addAll(path.risks());
      risks.add(new Risk(Risk.Kind.NODE, path.node(0)));
      risks.add(new Risk(Risk.Kind.NODE, path.node(path.hops())));
    }
    return risks;
  }

  private void add(FailureSweep other) {
    before.add(other.before);
    other.changes.forEach((risk, more) -> change(risk).add(more));
  }

  private LinkLoads change(Risk risk) {
    return changes.computeIfAbsent(risk, key -> new LinkLoads());
  }
}
