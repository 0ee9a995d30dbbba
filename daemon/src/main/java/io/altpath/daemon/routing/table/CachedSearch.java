package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.route.NoPath;
import org.jspecify.annotations.Nullable;

/**
 * What a search chose for a route that had no usable listed path, and how long that stays right.
 *
 * @param settledNoPath why the settled network had no path at all, or null if it had one
 */
public record CachedSearch(
    SelectedPath selected, @Nullable NoPath settledNoPath, long generation, long epoch) {
  public CachedSearch(SelectedPath selected, @Nullable NoPath settledNoPath, Snapshot searched) {
    this(selected, settledNoPath, searched.state().generation(), searched.epoch());
  }

  /** Whether the result is still within the absolute bounds, or there is still no path. */
  public boolean holds(Snapshot now, NamedClass namedClass) {
    if (selected.carriesAll(now.settled(), namedClass) || isUnchanged(now, generation, epoch)) {
      return true;
    }
    return now.epoch() == epoch
        && isStructural(settledNoPath)
        && (isStructural(selected.noPath()) || selected.carriesAll(now.network(), namedClass));
  }

  static boolean isUnchanged(Snapshot now, long generation, long epoch) {
    return now.state().generation() == generation && now.epoch() == epoch;
  }

  /** Whether no change of bandwidth, delay, metric or groups can open a way. */
  static boolean isStructural(@Nullable NoPath noPath) {
    return noPath != null
        && switch (noPath.reason()) {
          case DISCONNECTED, DOWN, OVERLOAD -> true;
          default -> false;
        };
  }
}
