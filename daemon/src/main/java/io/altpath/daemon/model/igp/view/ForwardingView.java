package io.altpath.daemon.model.igp.view;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import io.altpath.daemon.model.igp.AreaLinks;
import io.altpath.daemon.model.igp.IgpArea;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpPrefix.RouteType;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.model.igp.view.PrefixTable.Region;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Prefix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The network as the routers forward on it: every adjacency that both ends advertise, at its IGP
 * metric, and the prefixes. It is immutable and thread-safe, and keeps the shortest paths that it
 * works out, so keep one for as long as the IGP does not change.
 */
public final class ForwardingView {
  static final int ABSENT = -1;

  /**
   * A router's route.
   *
   * @param cost for a type-2 external, that of the way to its origin
   * @param nextHops none if the router delivers the packets itself, or if there is a doubt
   * @param doubt why the database does not settle the route, or null
   */
  public record IgpRoute(Prefix prefix, long cost, List<Hop> nextHops, @Nullable String doubt) {}

  private final Map<String, Integer> indices;
  private final Supplier<RoutingDomain> ipv4;
  private final Supplier<RoutingDomain> ipv6;
  private final @Nullable DatabaseView source;
  private final Function<Set<String>, ForwardingView> withoutLinks;

  ForwardingView(
      Map<String, Integer> indices,
      Function<AddressFamily, RoutingDomain> domains,
      @Nullable DatabaseView source,
      Function<Set<String>, ForwardingView> withoutLinks) {
    this.indices = indices;
    this.source = source;
    this.ipv4 = Suppliers.memoize(() -> domains.apply(AddressFamily.IPV4));
    this.ipv6 = Suppliers.memoize(() -> domains.apply(AddressFamily.IPV6));
    this.withoutLinks = withoutLinks;
  }

  /** Makes the view of a database, whose links are those of {@link AdjacencyPairing}. */
  public static ForwardingView of(LinkStateDatabase database, List<AreaLinks> links) {
    return new DatabaseView(database, links).build();
  }

  /** Starts the view of a topology that has no database behind it. It is all one area. */
  public static PlainViewBuilder builder() {
    return new PlainViewBuilder();
  }

  /**
   * Returns the view after the loss of some links. What border routers summarise stays as it is.
   */
  public ForwardingView without(Set<String> linkIds) {
    return withoutLinks.apply(linkIds);
  }

  /**
   * Returns a router's longest match for a prefix, or null. Tests hold the view to FRR's tables by
   * it.
   */
  public @Nullable IgpRoute route(String router, Prefix destination) {
    int index = indexOf(router);
    RoutingDomain domain = domain(destination.family());
    SelectedRoute route =
        index == ABSENT
            ? null
            : new RouteSelector(domain, index).select(domain.prefixes().longestMatch(destination));
    if (route == null) {
      return null;
    }
    List<Hop> hops = new ArrayList<>();
    String doubt = route.doubt();
    for (AreaGraph.Edge edge : route.edgesFrom(index).getOrDefault(index, List.of())) {
      hops.add(edge.hop());
      doubt = doubt == null ? edge.doubt() : doubt;
    }
    return new IgpRoute(
        route.entry().prefix, route.cost(), doubt == null ? List.copyOf(hops) : List.of(), doubt);
  }

  /**
   * Starts judging the first hops of a router for some prefixes.
   *
   * @param standIn the node that is taken to advertise what no node does, or empty. The view of a
   *     database ignores it: there, what is not advertised is not routed
   */
  public FirstHopCheck firstHops(String router, List<Prefix> prefixes, String standIn) {
    return new FirstHopCheck(this, router, prefixes, standIn);
  }

  /** Returns how node SIDs are routed: those of MPLS by IPv4, and those of SRv6 by IPv6. */
  public NodeSidRouting nodeSids(AddressFamily family) {
    return new NodeSidRouting(this, domain(family), family, sourceAreas(), router -> true);
  }

  /**
   * Likewise, but it is exact only for some routers and the hops that have one at either end. That
   * spares building the rest of the view.
   */
  public NodeSidRouting nodeSidsAround(Set<String> routers, AddressFamily family) {
    if (source == null) {
      return nodeSids(family);
    }
    Set<String> needed = ChangedRouters.withSubnetSharers(routers, source.database());
    return new NodeSidRouting(
        this, source.domainAround(needed, family), family, sourceAreas(), routers::contains);
  }

  /**
   * Returns the routers at which node SIDs may be routed otherwise than in an earlier view, or null
   * if that may be anywhere. Each hop that differs has one at either end.
   */
  public @Nullable Set<String> changedSince(ForwardingView earlier, AddressFamily family) {
    return source == null || earlier.source == null
        ? null
        : ChangedRouters.between(earlier.source, source, family);
  }

  private List<IgpArea> sourceAreas() {
    return source == null ? List.of() : Lists.transform(source.areas(), AreaLinks::area);
  }

  int indexOf(String router) {
    return indices.getOrDefault(router, ABSENT);
  }

  RoutingDomain domain(AddressFamily family) {
    return (family == AddressFamily.IPV4 ? ipv4 : ipv6).get();
  }

  List<Region> regions(Prefix prefix, String standIn) {
    RoutingDomain domain = domain(prefix.family());
    List<Region> regions = domain.prefixes().regions(prefix);
    int end = indexOf(standIn);
    if (source == null && end != ABSENT && regions.get(0).longest() == null) {
      IgpPrefix assumed = new IgpPrefix(prefix, RouteType.INTRA_AREA, 0);
      var origin = new PrefixTable.Origin(end, domain.areas().get(0), assumed);
      regions.set(0, new Region(prefix, new PrefixTable.Entry(prefix, List.of(origin), null)));
    }
    return regions;
  }
}
