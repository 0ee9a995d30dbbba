package io.altpath.daemon.model.igp.view;

import com.google.common.collect.ListMultimap;
import io.altpath.daemon.model.igp.LinkStateDatabase.Protocol;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * All that routers select routes from, for one address family.
 *
 * @param names the routers' ids, by index
 * @param self the router whose database it is, all of whose areas are therefore known
 * @param borders the routers that say they lead out of an area
 * @param asbrSummaries OSPF's type-4 LSAs, by the AS boundary router that they lead to
 * @param hiddenAreas for routers that seem to share a level-1 area which the database lacks, a
 *     number that those of one area have in common
 * @param virtualLinks whether OSPF has any
 */
record RoutingDomain(
    Protocol protocol,
    List<String> names,
    int self,
    List<AreaGraph> areas,
    PrefixTable prefixes,
    BitSet borders,
    ListMultimap<Integer, AsbrSummary> asbrSummaries,
    Map<Integer, Integer> hiddenAreas,
    boolean virtualLinks) {
  /** A border router's distance to an AS boundary router. */
  record AsbrSummary(int router, AreaGraph area, long metric) {}

  boolean isInBackbone(int router) {
    for (AreaGraph area : areas) {
      if (area.isBackbone() && area.contains(router)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a router may know more than one area. */
  boolean spansAreas(int router) {
    int count = 0;
    for (AreaGraph area : areas) {
      count += area.contains(router) ? 1 : 0;
    }
    return count > 1 || borders.get(router);
  }
}
