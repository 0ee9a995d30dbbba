package io.altpath.daemon.model.igp.view;

import com.google.common.collect.Maps;
import io.altpath.daemon.support.net.Prefix;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds signs of level-1 areas that the database lacks. A router prefers such an area to level 2
 * for the prefixes in it, yet nothing in level 2 says that it has one.
 *
 * <p>FRR advertises the subnets of its level-1 links in level 2. So two routers with one area
 * address that share a subnet, but no level-2 adjacency, are taken to be level-1 neighbours.
 */
final class HiddenLevel1 {
  private HiddenLevel1() {}

  /** Returns a number for each such router, which is the same for those that seem to be joined. */
  static Map<Integer, Integer> find(
      List<AreaGraph> levels,
      PrefixTable prefixes,
      Map<Integer, List<String>> areaAddresses,
      int routers) {
    DisjointSets areas = new DisjointSets(routers);
    Set<Integer> found = new HashSet<>();
    for (PrefixTable.Entry entry : prefixes.entries()) {
      if (entry.origins.size() < 2 || !canHoldLink(entry.prefix)) {
        continue;
      }
      int first = entry.origins.get(0).router();
      for (PrefixTable.Origin origin : entry.origins) {
        int other = origin.router();
        if (other != first
            && areStrangers(levels, first, other)
            && !Collections.disjoint(
                areaAddresses.getOrDefault(first, List.of()),
                areaAddresses.getOrDefault(other, List.of()))) {
          areas.join(first, other);
          found.add(first);
          found.add(other);
        }
      }
    }
    return Maps.toMap(found, areas::find);
  }

  static boolean canHoldLink(Prefix prefix) {
    return prefix.length() > 0 && prefix.length() < Prefix.of(prefix.address()).length();
  }

  /** Whether they are not adjacent in level 2, and not in the level 1 that the database has. */
  private static boolean areStrangers(List<AreaGraph> levels, int one, int other) {
    for (AreaGraph level : levels) {
      if (level.isBackbone()
          ? level.areAdjacent(one, other)
          : level.contains(one) || level.contains(other)) {
        return false;
      }
    }
    return true;
  }
}
