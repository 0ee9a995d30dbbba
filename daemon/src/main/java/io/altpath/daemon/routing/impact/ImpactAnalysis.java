package io.altpath.daemon.routing.impact;

import com.google.common.base.Preconditions;
import com.google.common.collect.Iterators;
import com.google.common.collect.Sets;
import io.altpath.daemon.analysis.load.LinkLoads;
import io.altpath.daemon.analysis.load.OfferedTraffic;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.lookup.SourceLookups;
import io.altpath.daemon.routing.lookup.SourceLookups.ChosenPaths;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.support.input.InputLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Compares each route's lookup with the one that names some failures, and adds up a traffic
 * matrix's link loads over both. It changes nothing. For one thread at a time.
 */
public final class ImpactAnalysis {
  /** A route whose answer would change. */
  public record RouteImpact(
      NamedClass namedClass,
      int from,
      int to,
      ChosenPaths before,
      ChosenPaths after,
      boolean endFailed) {}

  /** A source and class; {@code isListed} is false if only its traffic is of interest. */
  private record Job(
      NamedClass namedClass, int source, boolean isListed, Map<Integer, Long> rates) {}

  private record JobResult(List<RouteImpact> changes, LinkLoads before, LinkLoads after) {}

  private final LookupContext context;
  private final ImpactQuery query;
  private final LinkLoads loadsBefore = new LinkLoads();
  private final LinkLoads loadsAfter = new LinkLoads();
  private final Iterator<RouteImpact> changes;

  public ImpactAnalysis(LookupContext context, ImpactQuery query) {
    this.context = context;
    this.query = query;
    InputLimits.requireAtMost(routes(), 0xFFFF_FFFFL, "routes to examine");
    this.changes =
        Iterators.concat(Iterators.transform(context.map(jobs(), this::run), this::collect));
  }

  public Snapshot snapshot() {
    return context.snapshot();
  }

  public ImpactQuery query() {
    return query;
  }

  /** Returns how many routes are examined. */
  public long routes() {
    long destinations = Math.max(0, snapshot().network().nodes().size() - 1);
    return query.sources().size() * destinations * query.classes().size();
  }

  /** Returns the changes by class, source and destination, which are found as they are taken. */
  public Iterator<RouteImpact> changes() {
    return changes;
  }

  /** Returns the loads with no failure. Call it once {@link #changes} has ended. */
  public LinkLoads loadsBefore() {
    Preconditions.checkState(!changes.hasNext());
    return loadsBefore;
  }

  /** Likewise, under the failures. */
  public LinkLoads loadsAfter() {
    Preconditions.checkState(!changes.hasNext());
    return loadsAfter;
  }

  private List<Job> jobs() {
    Set<Integer> listed = new LinkedHashSet<>(query.sources());
    List<Job> jobs = new ArrayList<>();
    for (NamedClass namedClass : query.classes()) {
      OfferedTraffic traffic = namedClass.equals(query.trafficClass()) ? query.traffic() : null;
      for (int source : traffic == null ? listed : Sets.union(listed, traffic.sources())) {
        Map<Integer, Long> rates = traffic == null ? Map.of() : traffic.from(source);
        jobs.add(new Job(namedClass, source, listed.contains(source), rates));
      }
    }
    return jobs;
  }

  private JobResult run(Job job) {
    int[] destinations =
        IntStream.range(0, snapshot().network().nodes().size())
            .filter(node -> node != job.source && (job.isListed || job.rates.containsKey(node)))
            .toArray();
    SourceLookups now = context.lookups(job.source, job.namedClass);
    SourceLookups failed = now.under(query.failures());
    // In two passes, since the solver compiles a graph each time that its class changes.
    List<ChosenPaths> pathsBefore = Arrays.stream(destinations).mapToObj(now::to).toList();
    JobResult result = new JobResult(new ArrayList<>(), new LinkLoads(), new LinkLoads());
    for (int i = 0; i < destinations.length; i++) {
      int to = destinations[i];
      ChosenPaths before = pathsBefore.get(i);
      ChosenPaths after = failed.to(to);
      if (job.isListed && !before.hasSameLinks(after)) {
        result.changes.add(
            new RouteImpact(
                job.namedClass, job.source, to, before, after, failed.hasFailedEnd(to)));
      }
      Long bps = job.rates.get(to);
      if (bps != null) {
        result.before.add(before.first(), before.second(), bps);
        result.after.add(after.first(), after.second(), bps);
      }
    }
    return result;
  }

  private Iterator<RouteImpact> collect(JobResult result) {
    loadsBefore.add(result.before);
    loadsAfter.add(result.after);
    return result.changes.iterator();
  }
}
