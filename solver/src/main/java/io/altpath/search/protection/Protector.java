package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.graph.Risk;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.ListBuilder;
import io.altpath.search.core.Risks;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Gives the routes of one source a backup for each risk that all their ranked paths share.
 *
 * <p>It works risk by risk rather than route by route, so that one repair of the source's tree
 * serves every target behind the risk. Call {@link #expose} for each route, then {@link #protect},
 * then read the results.
 */
public final class Protector {
  private static final int BATCH_EXPOSURES = 1 << 17;

  private final SearchGraph graph;
  private final Risks risks;
  private final Detours detours;
  private final Exposures exposures;
  private final StampedIntSet truncated;
  private final StampedIntSet marked;
  private final IntConsumer mark;
  private final IntConsumer share = this::share;
  private final int[] shared;
  private final ListBuilder<Path> backups = new ListBuilder<>();
  private final ListBuilder<Risk> unprotected = new ListBuilder<>();
  private int sharedCount;

  /** Makes a workspace that may overwrite a scratch frontier. */
  public Protector(SearchGraph graph, TrafficClass trafficClass, Budget budget, Frontier scratch) {
    this.graph = graph;
    risks = new Risks(graph, trafficClass.protect());
    detours = new Detours(graph, trafficClass, risks, budget, scratch);
    exposures = new Exposures(graph.nodes(), risks.count());
    truncated = new StampedIntSet(graph.nodes());
    marked = new StampedIntSet(risks.count());
    mark = marked::add;
    shared = new int[risks.count()];
  }

  /** Forgets the routes. */
  public void clear() {
    exposures.clear();
    truncated.clear();
  }

  /** Notes the risks that would take all of a route's ranked paths. */
  public void expose(int target, List<Path> ranked) {
    sharedCount = 0;
    if (!ranked.isEmpty()) {
      marked.clear();
      risks.forEachOf(ranked.get(0), share);
    }
    // The last paths differ most from the first, so they empty the list soonest.
    for (int i = ranked.size() - 1; i > 0 && sharedCount > 0; i--) {
      markRisks(ranked.get(i));
      int count = sharedCount;
      sharedCount = 0;
      for (int j = 0; j < count; j++) {
        shared[sharedCount] = shared[j];
        sharedCount += marked.has(shared[j]) ? 1 : 0;
      }
    }
    Arrays.sort(shared, 0, sharedCount);
    exposures.add(target, shared, sharedCount);
  }

  /** Whether to protect the routes so far, and clear them, lest memory grow with their hops. */
  public boolean isFull() {
    return exposures.size() >= BATCH_EXPOSURES;
  }

  /** Finds the backups of all the routes. */
  public void protect(int source) {
    if (exposures.size() == 0) {
      return;
    }
    detours.startAt(source);
    for (int risk = 0; risk < risks.count(); risk++) {
      boolean failed = false;
      for (int at = exposures.firstOf(risk); at != NONE; at = exposures.next(at)) {
        if (!exposures.isCovered(at)) {
          if (!failed) {
            detours.fail(risk);
            failed = true;
          }
          findBackup(at);
        }
      }
    }
  }

  /**
   * Returns a route's backups, cheapest first. The sort is stable, and a backup is the cheapest way
   * round its own risk, so none before it in the list avoids that risk.
   */
  public List<Path> backups(int target) {
    List<Path> sorted = backups.items();
    for (int at = exposures.start(target); at < exposures.end(target); at++) {
      Path backup = exposures.backup(at);
      if (backup != null) {
        int place = sorted.size();
        long cost = place == 0 ? 0 : graph.cost(backup);
        while (place > 0 && graph.cost(sorted.get(place - 1)) > cost) {
          place--;
        }
        sorted.add(place, backup);
      }
    }
    return backups.build();
  }

  public List<Risk> unprotected(int target) {
    for (int at = exposures.start(target); at < exposures.end(target); at++) {
      if (!exposures.isCovered(at)) {
        unprotected.items().add(risks.toRisk(exposures.risk(at)));
      }
    }
    return unprotected.build();
  }

  /** Whether one of a route's backups may not be the cheapest, for want of budget. */
  public boolean isTruncated(int target) {
    return truncated.has(target);
  }

  private void findBackup(int exposure) {
    int target = exposures.target(exposure);
    Path backup = detours.find(target);
    if (backup == null) {
      return;
    }
    if (detours.isTruncated()) {
      truncated.add(target);
    }
    exposures.setBackup(exposure, backup);
    markRisks(backup);
    for (int at = exposure; at < exposures.end(target); at++) {
      if (!marked.has(exposures.risk(at))) {
        exposures.cover(at);
      }
    }
  }

  private void markRisks(Path path) {
    marked.clear();
    risks.forEachOf(path, mark);
  }

  private void share(int risk) {
    if (!marked.has(risk)) {
      marked.add(risk);
      shared[sharedCount++] = risk;
    }
  }
}
