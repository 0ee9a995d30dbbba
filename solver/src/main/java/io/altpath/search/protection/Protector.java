package io.altpath.search.protection;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.graph.Risk;
import io.altpath.qos.TrafficClass;
import io.altpath.search.core.Budget;
import io.altpath.search.core.Frontier;
import io.altpath.search.core.PathPool;
import io.altpath.search.core.Risks;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import io.altpath.search.segments.SegmentLimit;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Gives the routes of one source a backup for each risk that all their ranked paths share.
 *
 * <p>It works risk by risk rather than route by route, so that one repair of the source's tree
 * serves every target behind the risk. Call {@link #expose} for each route, then {@link #protect},
 * then read the results.
 */
public final class Protector {
  private static final int BATCH_EXPOSURES = 1 << 19;

  private final Risks risks;
  private final PathPool pool;
  private final Detours detours;
  private final Exposures exposures;
  private final StampedIntSet truncated;
  private final StampedIntSet marked;
  private final boolean protects;
  private final IntConsumer share = this::share;

  // The risks that the paths so far share, and where on the first path each arises.
  private final int[] shared;
  private final int[] positions;
  private int sharedCount;
  private int position;

  // A target's backups are a list, cheapest first, linked by their numbers in the pool.
  private final int[] firstBackup;
  private int[] nextBackup = new int[64];

  /** Makes a workspace that adds backups to a pool, and may overwrite a scratch frontier. */
  public Protector(
      SearchGraph graph,
      TrafficClass trafficClass,
      Budget budget,
      PathPool pool,
      Frontier scratch,
      @Nullable SegmentLimit segmentLimit) {
    this.pool = pool;
    risks = new Risks(graph, trafficClass.protect());
    protects = !trafficClass.protect().isEmpty();
    detours = new Detours(graph, trafficClass, risks, budget, pool, scratch, segmentLimit);
    exposures = new Exposures(graph.nodes(), risks.count());
    truncated = new StampedIntSet(graph.nodes());
    marked = new StampedIntSet(risks.count());
    shared = new int[risks.count()];
    positions = new int[risks.count()];
    firstBackup = new int[graph.nodes()];
  }

  /**
   * Forgets the routes, and takes the source of those to come.
   *
   * @param mayKeep whether to work round the graph's last losses rather than search it anew, which
   *     pays for a few routes, and may break ties otherwise
   */
  public void startAt(int source, boolean mayKeep) {
    clear();
    detours.startAt(source, mayKeep);
  }

  /** Forgets the routes. */
  public void clear() {
    exposures.clear();
    truncated.clear();
  }

  /** Notes the risks that would take all of a route's ranked paths, a range of the pool's. */
  public void expose(int target, int firstPath, int endPath) {
    sharedCount = 0;
    if (protects && endPath > firstPath) {
      marked.clear();
      int hops = pool.hops(firstPath);
      for (position = 0; position < hops; position++) {
        risks.forEachOf(pool.arcs()[pool.start(firstPath) + position], position < hops - 1, share);
      }
    }
    // The last paths differ most from the first, so they empty the list soonest.
    for (int path = endPath - 1; path > firstPath && sharedCount > 0; path--) {
      markRisks(path);
      int kept = 0;
      for (int i = 0; i < sharedCount; i++) {
        int risk = shared[i];
        shared[kept] = risk;
        kept += marked.has(risk) ? 1 : 0;
      }
      sharedCount = kept;
    }
    firstBackup[target] = NONE;
    exposures.open(target);
    for (int i = 0; i < sharedCount; i++) {
      exposures.add(target, shared[i], positions[shared[i]]);
    }
  }

  /** Whether to protect the routes so far, and clear them, lest memory grow with their hops. */
  public boolean isFull() {
    return exposures.size() >= BATCH_EXPOSURES;
  }

  /** Finds the backups of all the routes. */
  public void protect() {
    for (int risk = 0; risk < risks.count() && exposures.size() > 0; risk++) {
      boolean failed = false;
      for (int at = exposures.firstOf(risk); at != NONE; at = exposures.next(at)) {
        if (!exposures.isCovered(at)) {
          if (!failed) {
            detours.fail(risk);
            failed = true;
          }
          findBackup(exposures.target(at));
        }
      }
    }
  }

  /**
   * Adds a route's backups to a list, cheapest first. Equals stay in the order found, and a backup
   * is the cheapest way round its own risk, so none before it in the list avoids that risk.
   */
  public void listBackups(int target, IntArrayList into) {
    for (int path = firstBackup[target]; path != NONE; path = nextBackup[path]) {
      into.addInt(path);
    }
  }

  /**
   * Adds a route's unprotected risks to a list, in the order of kinds and indices. Each takes two
   * places: its kind's ordinal, then an SRLG's number, or else the position on the first path of
   * the link, or of the arc that enters the node.
   */
  @SuppressWarnings("EnumOrdinal") // The list is never stored.
  public void listUnprotected(int target, IntArrayList into) {
    int count = 0;
    for (int at = exposures.start(target); at < exposures.end(target); at++) {
      if (!exposures.isCovered(at)) {
        shared[count++] = exposures.risk(at);
        positions[exposures.risk(at)] = exposures.position(at);
      }
    }
    Arrays.sort(shared, 0, count);
    for (int i = 0; i < count; i++) {
      Risk.Kind kind = risks.kind(shared[i]);
      into.addInt(kind.ordinal());
      into.addInt(kind == Risk.Kind.SRLG ? risks.index(shared[i]) : positions[shared[i]]);
    }
  }

  /** Whether one of a route's backups may not be the cheapest, for want of budget. */
  public boolean isTruncated(int target) {
    return truncated.has(target);
  }

  private void findBackup(int target) {
    int backup = detours.find(target);
    if (detours.isTruncated()) {
      truncated.add(target);
    }
    if (backup == NONE) {
      return;
    }
    insert(target, backup);
    markRisks(backup);
    exposures.coverAllBut(target, marked);
  }

  private void insert(int target, int backup) {
    if (backup >= nextBackup.length) {
      nextBackup = Arrays.copyOf(nextBackup, 2 * backup);
    }
    int before = NONE;
    int after = firstBackup[target];
    while (after != NONE && pool.cost(after) <= pool.cost(backup)) {
      before = after;
      after = nextBackup[after];
    }
    nextBackup[backup] = after;
    if (before == NONE) {
      firstBackup[target] = backup;
    } else {
      nextBackup[before] = backup;
    }
  }

  private void markRisks(int path) {
    marked.clear();
    risks.addAll(pool.arcs(), pool.start(path), pool.end(path), marked);
  }

  private void share(int risk) {
    if (!marked.has(risk)) {
      marked.add(risk);
      positions[risk] = position;
      shared[sharedCount++] = risk;
    }
  }
}
