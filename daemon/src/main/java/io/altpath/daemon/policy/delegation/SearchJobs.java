package io.altpath.daemon.policy.delegation;

import com.google.common.collect.Streams;
import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.policy.delegation.search.LabeledPath;
import io.altpath.daemon.policy.delegation.search.OwnBooking;
import io.altpath.daemon.policy.delegation.search.PathSearcher;
import io.altpath.daemon.policy.delegation.search.PathSearcher.Query;
import io.altpath.daemon.policy.delegation.search.ReadyPaths;
import io.altpath.daemon.support.log.Log;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the work that a keeper hands to the searcher's thread, from what cannot change meanwhile.
 */
final class SearchJobs {
  /** Work for the searcher's thread. It returns what the keeper's thread must then do. */
  @FunctionalInterface
  interface Job {
    Runnable run(PathSearcher searcher);
  }

  /** One path as it stood at some moment, for another thread. */
  record Standing(
      DelegatedPath path,
      ReadyPaths ready,
      @Nullable LabeledPath inUse,
      OwnBooking own,
      double tolerance) {}

  private SearchJobs() {}

  /** Follows the labels that head ends already push. */
  static Job trace(
      Snapshot now, List<DelegatedPath> due, BiConsumer<DelegatedPath, ReadyPaths> take) {
    List<ImmutableIntArray> labels = due.stream().map(path -> path.untraced).toList();
    return searcher ->
        forEach(
            due,
            Streams.zip(
                    due.stream(),
                    labels.stream(),
                    (path, held) ->
                        searcher.follow(
                            now,
                            searcher.ends(now, path.source, path.destination),
                            path.wanted,
                            held))
                .toList(),
            take);
  }

  /** Finds the best paths and their backups. */
  static Job search(
      Snapshot now,
      List<DelegatedPath> due,
      List<OwnBooking> owns,
      BiConsumer<DelegatedPath, ReadyPaths> take) {
    return searcher -> {
      List<Query> queries = new ArrayList<>();
      for (DelegatedPath path : due) {
        ReadyPaths ends = searcher.ends(now, path.source, path.destination);
        queries.add(new Query(ends, path.wanted, owns.get(queries.size())));
      }
      return forEach(due, searcher.search(now, queries), take);
    };
  }

  /** Leaves paths with none if their job fails, so that it is not tried for ever. */
  static Job orNoPaths(
      Job job, Snapshot now, List<DelegatedPath> due, BiConsumer<DelegatedPath, ReadyPaths> take) {
    return searcher -> {
      try {
        return job.run(searcher);
      } catch (CancellationException e) {
        throw e;
      } catch (RuntimeException fault) {
        Log.error("the search for a delegated path failed", fault);
        return forEach(
            due,
            due.stream()
                .map(
                    path ->
                        searcher
                            .ends(now, path.source, path.destination)
                            .withPaths(List.of(), false, "the search failed"))
                .toList(),
            take);
      }
    };
  }

  /** Finds the paths that are outdated, each with those of its lists that the IGP may divert. */
  static Job review(
      PathReview review, List<Standing> all, BiConsumer<DelegatedPath, Set<LabeledPath>> take) {
    return searcher -> {
      Map<DelegatedPath, Set<LabeledPath>> outdated = new LinkedHashMap<>();
      for (Standing each : all) {
        Set<LabeledPath> diverted =
            Stream.concat(each.ready.paths().stream(), Stream.ofNullable(each.inUse))
                .filter(list -> review.mayBeDiverted(each.ready, list))
                .collect(Collectors.toSet());
        if (!diverted.isEmpty() || review.isOutdated(each)) {
          outdated.put(each.path, diverted);
        }
      }
      return () -> outdated.forEach(take);
    };
  }

  private static Runnable forEach(
      List<DelegatedPath> due,
      List<ReadyPaths> results,
      BiConsumer<DelegatedPath, ReadyPaths> take) {
    return () -> {
      for (int i = 0; i < due.size(); i++) {
        if (!due.get(i).closed) {
          take.accept(due.get(i), results.get(i));
        }
      }
    };
  }
}
