package io.altpath.daemon.policy.delegation;

import io.altpath.daemon.policy.delegation.DelegatedPath.Need;
import io.altpath.daemon.policy.delegation.search.PathConstraints;
import java.net.InetAddress;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The paths that wait for the searcher, by their need. Those of one class come in runs, since the
 * solver compiles its graph anew for each class.
 */
final class SearchQueue {
  /** How many turns one class has before the next. */
  private static final int MAX_RUN = 16;

  /** Bounds the time for which one turn keeps the searcher from a path that has failed. */
  private static final int MAX_AT_ONCE = 64;

  /** Bounds the time that it takes to gather them. */
  private static final int MAX_SCANNED = 2048;

  private final Map<Need, Map<PathConstraints, Set<DelegatedPath>>> waiting =
      new EnumMap<>(Need.class);
  private int run;

  SearchQueue() {
    for (Need need : Need.values()) {
      waiting.put(need, new LinkedHashMap<>());
    }
  }

  /** Queues a path, unless it already has a need that is no less pressing. */
  void add(DelegatedPath path, Need need) {
    if (path.need == null || need.compareTo(path.need) < 0) {
      remove(path);
      path.need = need;
      classes(need)
          .computeIfAbsent(path.wanted.anyBandwidth, wanted -> new LinkedHashSet<>())
          .add(path);
    }
  }

  void remove(DelegatedPath path) {
    if (path.need != null) {
      classes(path.need)
          .computeIfPresent(
              path.wanted.anyBandwidth,
              (wanted, paths) -> paths.remove(path) && paths.isEmpty() ? null : paths);
      path.need = null;
    }
  }

  /**
   * Returns the next paths with a need, all of one head end, and of one class but for the
   * bandwidth. They stay in the queue until they are removed.
   */
  List<DelegatedPath> next(Need need) {
    Map<PathConstraints, Set<DelegatedPath>> classes = classes(need);
    if (classes.isEmpty()) {
      return List.of();
    }
    if (++run % MAX_RUN == 0) {
      PathConstraints first = classes.keySet().iterator().next();
      classes.put(first, Objects.requireNonNull(classes.remove(first)));
    }
    Set<DelegatedPath> paths = classes.values().iterator().next();
    InetAddress source = paths.iterator().next().source;
    return paths.stream()
        .limit(MAX_SCANNED)
        .filter(path -> path.source.equals(source))
        .limit(MAX_AT_ONCE)
        .toList();
  }

  boolean isEmpty() {
    return waiting.values().stream().allMatch(Map::isEmpty);
  }

  private Map<PathConstraints, Set<DelegatedPath>> classes(Need need) {
    return Objects.requireNonNull(waiting.get(need));
  }
}
