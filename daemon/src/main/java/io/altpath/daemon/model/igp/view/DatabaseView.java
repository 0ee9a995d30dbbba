package io.altpath.daemon.model.igp.view;

import com.google.common.base.Suppliers;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import io.altpath.daemon.model.igp.AreaLinks;
import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpLink;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpPrefix.RouteType;
import io.altpath.daemon.model.igp.IgpRouter;
import io.altpath.daemon.model.igp.IgpRouter.Flag;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.model.igp.LinkStateDatabase.Protocol;
import io.altpath.daemon.model.igp.Pseudonode;
import io.altpath.daemon.model.igp.view.AreaGraph.Edge;
import io.altpath.daemon.model.igp.view.PrefixTable.Origin;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Prefix;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns a link-state database into a {@link ForwardingView}. */
final class DatabaseView {
  private final LinkStateDatabase database;
  private final List<AreaLinks> areas;
  private final Map<String, Integer> indices = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final Supplier<List<BitSet>> connected;

  DatabaseView(LinkStateDatabase database, List<AreaLinks> areas) {
    this.database = database;
    this.areas = areas;
    areas.forEach(each -> each.area().routers().forEach(router -> addName(router.id())));
    database.externals().keySet().forEach(this::addName);
    this.connected = Suppliers.memoize(() -> areas.stream().map(this::connected).toList());
  }

  ForwardingView build() {
    return new ForwardingView(
        indices, family -> new FamilyBuilder(family, router -> true).build(), this, this::without);
  }

  LinkStateDatabase database() {
    return database;
  }

  List<AreaLinks> areas() {
    return areas;
  }

  /** Returns the part of a domain that some routers advertise, with all links that end at one. */
  RoutingDomain domainAround(Set<String> routers, AddressFamily family) {
    return new FamilyBuilder(family, routers::contains).build();
  }

  boolean isConnected(int area, String router) {
    Integer index = indices.get(router);
    return index != null && connected.get().get(area).get(index);
  }

  /**
   * Whether this router routes a family on a topology of its own. A database from BGP-LS is no one
   * router's, so there any router's word counts.
   */
  boolean hasOwnTopology(AddressFamily family) {
    return family == AddressFamily.IPV6
        && areas.stream()
            .flatMap(each -> each.area().routers().stream())
            .filter(each -> database.self().isEmpty() || each.id().equals(database.self()))
            .anyMatch(each -> each.has(Flag.MULTI_TOPOLOGY));
  }

  private ForwardingView without(Set<String> linkIds) {
    List<AreaLinks> left = new ArrayList<>();
    for (AreaLinks each : areas) {
      List<IgpLink> links =
          each.links().stream().filter(link -> !linkIds.contains(link.id())).toList();
      left.add(new AreaLinks(each.area(), links, each.unpaired()));
    }
    return new DatabaseView(database, left).build();
  }

  private void addName(String id) {
    if (indices.putIfAbsent(id, names.size()) == null) {
      names.add(id);
    }
  }

  private int index(String id) {
    return Objects.requireNonNull(indices.get(id));
  }

  /**
   * Returns the routers that are joined to the database's own. What the others once advertised
   * still stands in it, but may be long out of date.
   */
  private BitSet connected(AreaLinks area) {
    Integer self = indices.get(database.self());
    BitSet connected = new BitSet();
    if (self == null) {
      connected.set(0, names.size());
      return connected;
    }
    DisjointSets parts = new DisjointSets(names.size());
    area.links()
        .forEach(
            link -> parts.join(index(link.forward().from().id()), index(link.forward().to().id())));
    area.unpaired().forEach(each -> parts.join(index(each.from().id()), index(each.to().id())));
    for (int router = 0; router < names.size(); router++) {
      connected.set(router, parts.find(router) == parts.find(self));
    }
    return connected;
  }

  /** Collects what one address family is routed by. */
  private final class FamilyBuilder {
    private final AddressFamily family;
    private final Predicate<String> isIncluded;
    private final List<AreaGraph> graphs = new ArrayList<>();
    private final List<Origin> origins = new ArrayList<>();
    private final BitSet borders = new BitSet();
    private final ListMultimap<Integer, RoutingDomain.AsbrSummary> asbrSummaries =
        ArrayListMultimap.create();
    private final Map<Integer, List<String>> areaAddresses = new HashMap<>();
    private final boolean ownTopology;
    private boolean virtualLinks;

    FamilyBuilder(AddressFamily family, Predicate<String> isIncluded) {
      this.family = family;
      this.isIncluded = isIncluded;
      this.ownTopology = hasOwnTopology(family);
    }

    RoutingDomain build() {
      for (int area = 0; area < areas.size(); area++) {
        addArea(areas.get(area), connected.get().get(area));
      }
      Maps.filterKeys(database.externals(), isIncluded::test)
          .forEach((id, all) -> all.forEach(each -> add(index(id), null, each)));
      PrefixTable prefixes = new PrefixTable(origins);
      return new RoutingDomain(
          database.protocol(),
          names,
          indices.getOrDefault(database.self(), ForwardingView.ABSENT),
          graphs,
          prefixes,
          borders,
          ImmutableListMultimap.copyOf(asbrSummaries),
          database.protocol() == Protocol.ISIS
              ? HiddenLevel1.find(graphs, prefixes, areaAddresses, names.size())
              : Map.of(),
          virtualLinks);
    }

    private void addArea(AreaLinks links, BitSet connected) {
      List<IgpRouter> routers = new ArrayList<>(links.area().routers());
      routers.removeIf(router -> !isIncluded.test(router.id()));
      AreaGraph graph = graph(links, routers, connected);
      graphs.add(graph);
      Map<String, Pseudonode> lans = new HashMap<>();
      links.area().pseudonodes().forEach(lan -> lans.put(lan.id(), lan));
      for (IgpRouter router : routers) {
        if (connected.get(index(router.id())) && takesPart(router)) {
          addRouter(router, graph, lans);
        }
      }
    }

    private AreaGraph graph(AreaLinks links, List<IgpRouter> routers, BitSet connected) {
      List<Edge> edges = new ArrayList<>();
      for (IgpLink link :
          links.links().stream().filter(each -> touchesIncluded(each.forward())).toList()) {
        if (metric(link.forward()) >= 0 && metric(link.back()) >= 0) {
          edges.add(edge(link.id(), link.forward()));
          edges.add(edge(link.id(), link.back()));
        }
      }
      for (IgpLink.Direction direction : links.unpaired()) {
        virtualLinks |= direction.adjacency().kind() == IgpAdjacency.Kind.VIRTUAL;
        if (touchesIncluded(direction) && metric(direction) >= 0) {
          edges.add(edge("", direction));
        }
      }
      edges.removeIf(edge -> !connected.get(edge.tail()));
      BitSet noTransit = new BitSet();
      for (IgpRouter router : routers) {
        noTransit.set(
            index(router.id()), router.has(ownTopology ? Flag.IPV6_OVERLOADED : Flag.OVERLOADED));
      }
      return new AreaGraph(links.area().kind(), names.size(), edges, noTransit);
    }

    private void addRouter(IgpRouter router, AreaGraph graph, Map<String, Pseudonode> lans) {
      int index = index(router.id());
      router.prefixes().forEach(prefix -> add(index, graph, prefix));
      for (IgpAdjacency adjacency : router.adjacencies()) {
        Pseudonode lan =
            adjacency.kind() == IgpAdjacency.Kind.LAN ? lans.get(adjacency.neighbour()) : null;
        if (lan != null && lan.prefix() != null && lan.routers().contains(router.id())) {
          add(index, graph, new IgpPrefix(lan.prefix(), RouteType.INTRA_AREA, adjacency.metric()));
        }
      }
      router
          .asbrMetrics()
          .forEach(
              (asbr, metric) ->
                  asbrSummaries.put(
                      indices.getOrDefault(asbr, ForwardingView.ABSENT),
                      new RoutingDomain.AsbrSummary(index, graph, metric)));
      areaAddresses.put(index, router.areaAddresses());
      if (router.has(Flag.BORDER)) {
        borders.set(index);
        if (database.protocol() == Protocol.ISIS && !graph.isBackbone()) {
          add(
              index,
              graph,
              new IgpPrefix(Prefix.parse(family.defaultRoute), RouteType.ATTACHED, 0));
        }
      }
    }

    private void add(int router, @Nullable AreaGraph area, IgpPrefix advertised) {
      if (advertised.prefix().family() == family) {
        origins.add(new Origin(router, area, advertised));
      }
    }

    private boolean touchesIncluded(IgpLink.Direction direction) {
      return isIncluded.test(direction.from().id()) || isIncluded.test(direction.to().id());
    }

    private boolean takesPart(IgpRouter router) {
      return router.has(
          ownTopology ? Flag.MULTI_TOPOLOGY : family == AddressFamily.IPV4 ? Flag.IPV4 : Flag.IPV6);
    }

    private long metric(IgpLink.Direction direction) {
      if (!takesPart(direction.from()) || !takesPart(direction.to())) {
        return IgpAdjacency.ABSENT;
      }
      return ownTopology ? direction.adjacency().ipv6Metric() : direction.adjacency().metric();
    }

    private Edge edge(String link, IgpLink.Direction direction) {
      Hop hop = new Hop(link, direction.from().id(), direction.to().id());
      return new Edge(
          index(hop.from()), index(hop.to()), metric(direction), hop, doubt(hop, direction));
    }

    private @Nullable String doubt(Hop hop, IgpLink.Direction direction) {
      if (direction.adjacency().kind() == IgpAdjacency.Kind.VIRTUAL) {
        return hop.from() + " reaches " + hop.to() + " over a virtual link";
      } else if (hop.link().isEmpty()) {
        return hop.from() + " and " + hop.to() + " disagree on the links between them";
      } else if (metric(direction) == IgpAdjacency.MAX_ISIS_METRIC) {
        return "link " + hop.link() + " has the maximum metric, which not every router uses";
      } else if (family == AddressFamily.IPV6
          && !ownTopology
          && direction.from().has(Flag.MULTI_TOPOLOGY)) {
        return hop.from() + " routes IPv6 on another topology than this router";
      }
      return null;
    }
  }
}
