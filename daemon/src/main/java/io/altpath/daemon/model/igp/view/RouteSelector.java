package io.altpath.daemon.model.igp.view;

import com.google.common.net.InetAddresses;
import io.altpath.daemon.model.igp.IgpArea;
import io.altpath.daemon.model.igp.IgpPrefix.RouteType;
import io.altpath.daemon.model.igp.LinkStateDatabase.Protocol;
import io.altpath.daemon.model.igp.view.PrefixTable.Entry;
import io.altpath.daemon.model.igp.view.PrefixTable.Origin;
import io.altpath.daemon.model.igp.view.SelectedRoute.Exit;
import io.altpath.daemon.model.igp.view.SelectedRoute.Reason;
import io.altpath.daemon.support.net.Prefix;
import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Selects one router's routes as FRR does with its defaults: RFC 2328 section 16 for OSPF, and RFC
 * 5302 section 3.3 for IS-IS.
 *
 * <p>The database is another router's, so this one may know areas that it lacks. What it advertises
 * from them gives them away: a summary that its visible routes do not account for.
 */
final class RouteSelector {
  /** A preference is a rank, above a type-2 metric, above one bit for RFC 2328 section 16.4.1. */
  private static final int RANK_SHIFT = 40;

  private final RoutingDomain domain;
  private final int router;
  private final boolean isis;

  RouteSelector(RoutingDomain domain, int router) {
    this.domain = domain;
    this.router = router;
    this.isis = domain.protocol() == Protocol.ISIS;
  }

  /** Returns the route for the addresses with this longest match, or null if there is none. */
  @Nullable SelectedRoute select(@Nullable Entry longest) {
    for (Entry entry = longest; entry != null; entry = entry.parent) {
      SelectedRoute route = selectFor(entry, true);
      if (route != null) {
        return route;
      }
    }
    return null;
  }

  /** Whether no router in the route's area could prefer another area, whatever else it knows. */
  boolean isPreferredThroughout(SelectedRoute route, @Nullable Entry longest) {
    if (!route.entry().equals(longest) || domain.virtualLinks()) {
      return false;
    }
    AreaGraph area = route.exits().get(0).area();
    for (Origin origin : route.entry().origins) {
      boolean inside = origin.type() == RouteType.INTRA_AREA && area.equals(origin.area());
      if (!inside && rank(origin) <= route.preference()) {
        return false;
      }
    }
    return true;
  }

  private @Nullable SelectedRoute selectFor(Entry entry, boolean withExternals) {
    for (Origin origin : entry.origins) {
      if (origin.router() == router && delivers(origin, entry, withExternals)) {
        return SelectedRoute.local(entry);
      }
    }
    SelectedRoute best = null;
    for (Origin origin : entry.origins) {
      if (best != null && best.preference() < rank(origin)) {
        continue;
      }
      if (!origin.type().isExternal()) {
        best = SelectedRoute.better(best, internal(entry, origin));
      } else if (withExternals) {
        best = SelectedRoute.better(best, external(entry, origin));
      }
    }
    for (Origin origin : entry.origins) {
      if (origin.router() == router && !origin.type().isExternal()) {
        best = reconcile(entry, origin, best);
      }
    }
    return best == null || best.exits().isEmpty() || isCertain(best) ? best : unseen(entry);
  }

  /** A connected or redistributed route beats the IGP's. */
  private boolean delivers(Origin own, Entry entry, boolean withExternals) {
    if (own.type().isExternal()) {
      InetAddress address = own.advertised().forwardingAddress();
      if (!withExternals || address == null) {
        return withExternals;
      }
      SelectedRoute onward = toForwardingAddress(address);
      return onward != null && onward.isLocal();
    }
    return own.type() == RouteType.INTRA_AREA
        && (rank(own) == 0 || entry.origins.stream().noneMatch(this::isInOwnLevel1));
  }

  private boolean isInOwnLevel1(Origin origin) {
    return rank(origin) == 0 && Objects.requireNonNull(origin.area()).contains(router);
  }

  /** Checks a route against what the router itself says of the prefix. */
  private @Nullable SelectedRoute reconcile(Entry entry, Origin own, @Nullable SelectedRoute best) {
    boolean accounted = best != null && best.cost() == own.metric() && !best.uses(own.area());
    if (own.type() == RouteType.INTRA_AREA) {
      // In level 2, it may be passing on its level-1 route, or have one of its own.
      boolean inLevel1 = best != null && best.preference() == 0;
      return !inLevel1 ? SelectedRoute.local(entry) : accounted ? best : unseen(entry);
    }
    // The metric of a leaked prefix, or of a stub area's default route, says nothing of a route.
    boolean nominal =
        isis
            || (entry.prefix.length() == 0
                && Objects.requireNonNull(own.area()).kind == IgpArea.Kind.STUB);
    boolean outranked = best != null && best.preference() < rank(own);
    // A summary lags behind a change, which misleads only about a router that may have more areas.
    accounted |= best != null && router == domain.self();
    return (nominal ? outranked || domain.isInBackbone(router) : accounted) ? best : unseen(entry);
  }

  private boolean isCertain(SelectedRoute route) {
    if (domain.borders().get(router)) {
      boolean blind = route.count(Reason.BORDER) > 0 && !domain.isInBackbone(router);
      // A transit area may offer a shorter way than the backbone (RFC 2328 section 16.3).
      if (blind || (domain.virtualLinks() && route.exits().get(0).area().isBackbone())) {
        return false;
      }
    }
    if (!isis || route.preference() != 1L << RANK_SHIFT) {
      return true;
    }
    Integer hidden = domain.hiddenAreas().get(router);
    boolean leaksItself = route.entry().isAdvertisedBy(router);
    for (Origin origin : route.entry().origins) {
      // FRR ignores the up/down bit, and so prefers a leaked prefix to level 2. Others do not.
      boolean leaked = origin.type() == RouteType.INTER_AREA && !leaksItself;
      if ((leaked && Objects.requireNonNull(origin.area()).contains(router))
          || (hidden != null && hidden.equals(domain.hiddenAreas().get(origin.router())))) {
        return false;
      }
    }
    return true;
  }

  private @Nullable SelectedRoute internal(Entry entry, Origin origin) {
    AreaGraph area = Objects.requireNonNull(origin.area());
    boolean own = origin.type() == RouteType.INTRA_AREA;
    boolean ignored =
        origin.type() == RouteType.ATTACHED
            ? domain.isInBackbone(router)
            : !own && !isis && ignoresSummariesIn(area);
    if (ignored || origin.router() == router) {
      return null;
    }
    Exit exit = new Exit(area, origin.router(), own ? Reason.ORIGIN : Reason.BORDER);
    return through(entry, exit, rank(origin), origin.metric());
  }

  private @Nullable SelectedRoute external(Entry entry, Origin origin) {
    SelectedRoute route = origin.router() == router ? null : toAsbr(entry, origin);
    InetAddress address = origin.advertised().forwardingAddress();
    if (address != null && (route != null || origin.router() == router)) {
      route = viaForwardingAddress(entry, address);
    }
    if (route == null) {
      return null;
    }
    boolean type2 = origin.type() == RouteType.EXTERNAL_2;
    return new SelectedRoute(
        entry,
        rank(origin) + (type2 ? origin.metric() << 1 : 0) + route.preference(),
        route.cost() + (type2 ? 0 : origin.metric()),
        route.exits(),
        route.doubt());
  }

  /** The preference is 0 for a path inside an area other than the backbone, and otherwise 1. */
  private @Nullable SelectedRoute toAsbr(Entry entry, Origin origin) {
    List<RoutingDomain.AsbrSummary> summaries =
        origin.area() == null ? domain.asbrSummaries().get(origin.router()) : List.of();
    SelectedRoute best = null;
    for (AreaGraph area : domain.areas()) {
      if (origin.area() == null ? area.kind == IgpArea.Kind.STUB : !area.equals(origin.area())) {
        continue;
      }
      Exit asbr = new Exit(area, origin.router(), Reason.ORIGIN);
      SelectedRoute route = through(entry, asbr, area.isBackbone() ? 1 : 0, 0);
      if (route == null && !ignoresSummariesIn(area)) {
        for (RoutingDomain.AsbrSummary summary : summaries) {
          if (summary.area().equals(area) && summary.router() != router) {
            Exit border = new Exit(area, summary.router(), Reason.BORDER);
            route = SelectedRoute.better(route, through(entry, border, 1, summary.metric()));
          }
        }
      }
      // Of two that are equal, the area with the higher id wins.
      if (route != null && (best == null || route.compareTo(best) <= 0)) {
        best = route;
      }
    }
    for (RoutingDomain.AsbrSummary own : summaries) {
      if (own.router() == router
          && router != domain.self()
          && (best == null || best.cost() != own.metric() || best.uses(own.area()))) {
        return unseen(entry);
      }
    }
    return best;
  }

  private @Nullable SelectedRoute viaForwardingAddress(Entry entry, InetAddress address) {
    SelectedRoute onward = toForwardingAddress(address);
    if (onward == null || onward.doubt() != null) {
      return onward;
    }
    if (onward.isLocal()) {
      return SelectedRoute.unsettled(
          entry,
          "%s hands %s to the forwarding address %s"
              .formatted(name(), entry.prefix, InetAddresses.toAddrString(address)));
    }
    boolean preferred = onward.preference() == 0 && !onward.exits().get(0).area().isBackbone();
    List<Exit> exits =
        onward.exits().stream()
            .map(exit -> new Exit(exit.area(), exit.router(), Reason.FORWARDING_ADDRESS))
            .toList();
    return new SelectedRoute(entry, preferred ? 0 : 1, onward.cost(), exits, null);
  }

  private @Nullable SelectedRoute toForwardingAddress(InetAddress address) {
    Entry entry = domain.prefixes().longestMatch(Prefix.of(address));
    for (; entry != null; entry = entry.parent) {
      SelectedRoute route = selectFor(entry, false);
      if (route != null) {
        return route;
      }
    }
    return null;
  }

  private @Nullable SelectedRoute through(Entry entry, Exit exit, long preference, long metric) {
    long distance = exit.area().distance(router, exit.router());
    return distance == AreaGraph.UNREACHABLE
        ? null
        : new SelectedRoute(entry, preference, distance + metric, List.of(exit), null);
  }

  private boolean ignoresSummariesIn(AreaGraph area) {
    return domain.borders().get(router) && !area.isBackbone();
  }

  private long rank(Origin origin) {
    long rank =
        switch (origin.type()) {
          case INTRA_AREA -> isis && Objects.requireNonNull(origin.area()).isBackbone() ? 1 : 0;
          case INTER_AREA -> 2;
          case EXTERNAL_1 -> 3;
          case EXTERNAL_2 -> 4;
          case ATTACHED -> 5;
        };
    return rank << RANK_SHIFT;
  }

  private SelectedRoute unseen(Entry entry) {
    return SelectedRoute.unsettled(
        entry,
        "%s may reach %s through an area that this router does not see"
            .formatted(name(), entry.prefix));
  }

  private String name() {
    return domain.names().get(router);
  }
}
