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

  private final SearchGraph graph;
  private final Risks risks;
  private final PathPool pool;
  private final Detours detours;
  private final Exposures exposures;
  private final StampedIntSet truncated;
  private final boolean protects;
  private final int[] listed;
  private final int[] positions;
  private int source;

  // A target's backups are a list, cheapest first, linked by their numbers in the pool.
  private final int[] firstBackup;
  private int[] nextBackup = new int[64];
  private int[] riskOfBackup = new int[64];

  /** Makes a workspace that adds backups to a pool, and may overwrite a scratch frontier. */
  public Protector(
      SearchGraph graph,
      TrafficClass trafficClass,
      Budget budget,
      PathPool pool,
      Frontier scratch,
      @Nullable SegmentLimit segmentLimit) {
    this.graph = graph;
    this.pool = pool;
    risks = new Risks(graph, trafficClass.protect());
    protects = !trafficClass.protect().isEmpty();
    detours = new Detours(graph, trafficClass, risks, budget, pool, scratch, segmentLimit);
    exposures = new Exposures(graph.nodes(), risks, pool);
    truncated = new StampedIntSet(graph.nodes());
    listed = new int[risks.mostOfPath()];
    positions = new int[graph.nodes()];
    firstBackup = new int[graph.nodes()];
  }

  /**
   * Forgets the routes, and takes the source of those to come.
   *
   * @param mayKeep whether to work round the graph's last losses rather than search it anew, which
   *     pays for a few routes, and may break ties otherwise
   */
  public void startAt(int from, boolean mayKeep) {
    source = from;
    clear();
    detours.startAt(from, mayKeep);
  }

  /** Forgets the routes. */
  public void clear() {
    exposures.clear();
    truncated.clear();
  }

  /** Notes the risks that would take all of a route's ranked paths, a range of the pool's. */
  public void expose(int target, int firstPath, int endPath) {
    firstBackup[target] = NONE;
    exposures.open(target, protects && endPath > firstPath ? firstPath : NONE);
    // The last paths differ most from the first, so they empty the list soonest.
    for (int path = endPath - 1; path > firstPath && isExposed(target); path--) {
      exposures.keepOnly(target, path);
    }
    exposures.queue(target);
  }

  /** Whether all of a route's paths so far share a risk. */
  public boolean isExposed(int target) {
    return exposures.start(target) < exposures.end(target);
  }

  /** Whether to protect the routes so far, and clear them, lest memory grow with their hops. */
  public boolean isFull() {
    return exposures.size() >= BATCH_EXPOSURES;
  }

  /** Finds the backups of all the routes, and searches only for those that are not known. */
  public void protect(KnownBackups known) {
    for (int risk = exposures.nextAwaited(0);
        risk != NONE;
        risk = exposures.nextAwaited(risk + 1)) {
      boolean hasFailed = false;
      for (int target = exposures.poll(risk); target != NONE; target = exposures.poll(risk)) {
        int backup = known.find(target, risks.kind(risk), risks.index(risk));
        if (backup == KnownBackups.UNKNOWN) {
          if (!hasFailed) {
            detours.fail(risk);
            hasFailed = true;
          }
          backup = search(target);
        }
        accept(target, risk, backup);
        exposures.queue(target);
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
   * Adds to a list the risk that each of a route's backups was found for, and then its unprotected
   * risks in the order of kinds and indices. Each takes two places: its kind's ordinal, then an
   * SRLG's number, or else the position on the first path of the link, or of the arc that enters
   * the node.
   */
  @SuppressWarnings("EnumOrdinal") // The list is never stored.
  public void listRisks(int target, int firstPath, IntArrayList into) {
    int count = 0;
    for (int path = firstBackup[target]; path != NONE; path = nextBackup[path]) {
      listed[count++] = riskOfBackup[path];
    }
    int backups = count;
    for (int at = exposures.start(target); at < exposures.end(target); at++) {
      listed[count++] = exposures.risk(at);
    }
    Arrays.sort(listed, backups, count);
    for (int hop = 0; count > 0 && hop < pool.hops(firstPath); hop++) {
      positions[graph.network().head(pool.arcs()[pool.start(firstPath) + hop])] = hop;
    }
    positions[source] = -1;
    for (int i = 0; i < count; i++) {
      Risk.Kind kind = risks.kind(listed[i]);
      int index = risks.index(listed[i]);
      into.addInt(kind.ordinal());
      into.addInt(
          switch (kind) {
            case LINK -> Math.max(positions[endOf(index, 0)], positions[endOf(index, 1)]);
            case NODE -> positions[index];
            case SRLG -> index;
          });
    }
  }

  /** Whether one of a route's backups may not be the cheapest, for want of budget. */
  public boolean isTruncated(int target) {
    return truncated.has(target);
  }

  private int search(int target) {
    int backup = detours.find(target);
    if (detours.isTruncated()) {
      truncated.add(target);
    }
    return backup;
  }

  /** Takes the cheapest way round a risk, or NONE. */
  private void accept(int target, int risk, int backup) {
    if (backup != NONE) {
      insert(target, backup);
      riskOfBackup[backup] = risk;
      exposures.keepOnly(target, backup);
      return;
    }
    exposures.close(target, risk);
    // A node takes its links with it, so it cannot be avoided if one of them cannot.
    for (int end = 0; end < 2 && risks.kind(risk) == Risk.Kind.LINK; end++) {
      exposures.close(target, risks.ofNode(endOf(risks.index(risk), end)));
    }
  }

  private int endOf(int link, int end) {
    return graph.network().tail(2 * link + end);
  }

  private void insert(int target, int backup) {
    if (backup >= nextBackup.length) {
      nextBackup = Arrays.copyOf(nextBackup, 2 * backup);
      riskOfBackup = Arrays.copyOf(riskOfBackup, 2 * backup);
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
}
