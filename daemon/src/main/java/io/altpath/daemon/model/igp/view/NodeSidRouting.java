package io.altpath.daemon.model.igp.view;

import com.google.common.collect.Iterables;
import io.altpath.daemon.model.igp.IgpArea;
import io.altpath.daemon.model.igp.IgpRouter;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.model.igp.SegmentRouting;
import io.altpath.daemon.support.net.AddressFamily;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What the IGP does with node SIDs of one address family. A router prefers a route inside an area
 * to all others. So a stretch is safe if it is the only shortest over all areas together, and lies
 * in the area where its end's SID is routed.
 */
public final class NodeSidRouting {
  /**
   * An adjacency in one area.
   *
   * @param areaBit 0 if it is in doubt where packets go that take it
   */
  public record AreaHop(Hop hop, long metric, long areaBit) {}

  private final ForwardingView view;
  private final RoutingDomain domain;
  private final Map<String, Long> advertisedIn = new HashMap<>();
  private final Map<String, String> endSids = new HashMap<>();

  NodeSidRouting(
      ForwardingView view,
      RoutingDomain domain,
      AddressFamily family,
      List<IgpArea> areas,
      Predicate<String> isIncluded) {
    this.view = view;
    this.domain = domain;
    for (int area = 0; area < areas.size(); area++) {
      for (IgpRouter router :
          Iterables.filter(areas.get(area).routers(), each -> isIncluded.test(each.id()))) {
        SegmentRouting sids = router.segmentRouting();
        if (family == AddressFamily.IPV4
            ? sids.sidIndex().isPresent()
            : !sids.endSids().isEmpty()) {
          advertisedIn.merge(router.id(), bit(area), (one, other) -> one | other);
        }
        sids.endSids().forEach(sid -> endSids.putIfAbsent(router.id(), sid));
      }
    }
  }

  public List<AreaHop> hops() {
    List<AreaHop> hops = new ArrayList<>();
    for (int area = 0; area < domain.areas().size(); area++) {
      for (AreaGraph.Edge edge : domain.areas().get(area).edges()) {
        hops.add(new AreaHop(edge.hop(), edge.metric(), edge.doubt() == null ? bit(area) : 0));
      }
    }
    return hops;
  }

  /** Whether a router refuses transit in all its areas. */
  public boolean isOverloaded(String router) {
    return !carriesTransit(router)
        && areasOf(router).noneMatch(area -> area.isTransit(view.indexOf(router)));
  }

  /** Whether it carries transit in all of them. */
  public boolean carriesTransit(String router) {
    return areasOf(router).allMatch(area -> area.isTransit(view.indexOf(router)));
  }

  /** Returns the bit of the area in which a router's SID is sure to be routed, or 0. */
  public long sidArea(String router) {
    long areas = domain.areas().size() == 1 ? 1 : advertisedIn.getOrDefault(router, 0L);
    for (int area = 0; area < domain.areas().size(); area++) {
      // Level 1 is preferred, be it one that the database lacks.
      if (domain.protocol() == LinkStateDatabase.Protocol.ISIS
          && domain.areas().get(area).isBackbone()
          && (areas != bit(area) || domain.hiddenAreas().containsKey(view.indexOf(router)))) {
        areas &= ~bit(area);
      }
    }
    return Long.bitCount(areas) == 1 ? areas : 0;
  }

  /** Returns a router's SRv6 End SID, or empty. */
  public String endSid(String router) {
    return endSids.getOrDefault(router, "");
  }

  private Stream<AreaGraph> areasOf(String router) {
    int index = view.indexOf(router);
    return domain.areas().stream()
        .filter(area -> index != ForwardingView.ABSENT && area.contains(index));
  }

  private static long bit(int area) {
    return area < Long.SIZE ? 1L << area : 0;
  }
}
