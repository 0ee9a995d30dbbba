package io.altpath.daemon.schema;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableMap;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Suggestions;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds the admin groups that a class names and no link is in. They are not refused, since a group
 * may be empty for now, but a misspelt one to exclude would silently exclude nothing.
 */
public final class AdminGroups {
  private static final int MAX_LISTED = 8;

  private AdminGroups() {}

  public static boolean areNamedBy(TrafficClass trafficClass) {
    return !trafficClass.includeAny().isEmpty()
        || !trafficClass.includeAll().isEmpty()
        || !trafficClass.excludeAny().isEmpty();
  }

  /** Returns a warning for each such group, which starts with the class's field and a colon. */
  public static List<String> warnings(TrafficClass trafficClass, Network network) {
    if (!areNamedBy(trafficClass) || network.links().isEmpty()) {
      return List.of();
    }
    Set<String> known = groupsIn(network);
    List<String> warnings = new ArrayList<>();
    ImmutableMap.of(
            "include_any", trafficClass.includeAny(),
            "include_all", trafficClass.includeAll(),
            "exclude_any", trafficClass.excludeAny())
        .forEach(
            (field, groups) ->
                groups.stream()
                    .distinct()
                    .filter(group -> !known.contains(group))
                    .forEach(group -> warnings.add(field + ": " + describe(group, known))));
    return warnings;
  }

  /** Likewise for a configured class, whose name each warning starts with. */
  public static List<String> warnings(
      String className, TrafficClass trafficClass, Network network) {
    return warnings(trafficClass, network).stream()
        .map(warning -> "class " + className + ": " + warning)
        .toList();
  }

  private static Set<String> groupsIn(Network network) {
    Set<String> groups = new TreeSet<>();
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      ArcState state = network.state(arc);
      if (state != null) {
        groups.addAll(state.groups());
      }
    }
    return groups;
  }

  private static String describe(String group, Set<String> known) {
    String hint = Suggestions.didYouMean(group, known);
    if (known.isEmpty()) {
      hint = ", or in any other";
    } else if (hint.isEmpty()) {
      hint =
          known.stream()
              .limit(MAX_LISTED)
              .map(SafeText::quote)
              .collect(
                  joining(", ", "; the groups are ", known.size() > MAX_LISTED ? ", ..." : ""));
    }
    return "no link is in the admin group " + SafeText.quote(group) + hint;
  }
}
