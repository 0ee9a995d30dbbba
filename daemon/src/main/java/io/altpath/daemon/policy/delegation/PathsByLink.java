package io.altpath.daemon.policy.delegation;

import io.altpath.daemon.policy.delegation.search.LabeledPath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.agrona.collections.ObjectHashSet;
import org.jspecify.annotations.Nullable;

/** The delegated paths by the ids of the links that they use. */
final class PathsByLink {
  private final Map<String, Set<DelegatedPath>> users = new HashMap<>();

  Set<DelegatedPath> over(String link) {
    return users.getOrDefault(link, Set.of());
  }

  /** Sets the way that a path uses, which nothing else may. */
  void move(DelegatedPath path, @Nullable LabeledPath next) {
    List<String> before = path.inUse == null ? List.of() : path.inUse.links();
    List<String> after = next == null ? List.of() : next.links();
    path.inUse = next;
    for (String link : before) {
      Set<DelegatedPath> others = after.contains(link) ? null : users.get(link);
      if (others != null && others.remove(path) && others.isEmpty()) {
        users.remove(link);
      }
    }
    for (String link : after) {
      if (!before.contains(link)) {
        users.computeIfAbsent(link, id -> new ObjectHashSet<>()).add(path);
      }
    }
  }
}
