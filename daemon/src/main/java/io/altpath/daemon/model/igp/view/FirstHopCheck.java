package io.altpath.daemon.model.igp.view;

import com.google.common.collect.ComparisonChain;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import io.altpath.daemon.model.igp.view.PrefixTable.Region;
import io.altpath.daemon.model.igp.view.WayTracer.Visit;
import io.altpath.daemon.support.net.Prefix;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells to which neighbours one router may hand the packets of some prefixes. For one thread.
 *
 * <p>For each address, the routers stand in one order that all of them can work out: by the length
 * of the prefix that they match, then the type of their route, then its cost, then their id. A
 * neighbour is eligible if, for every address, the IGP delivers from there and <em>every router on
 * the way that could steer comes earlier in that order</em> than this one. Each router that steers
 * a packet is then earlier than the last that did, so none sees it twice, whatever the policies
 * are.
 *
 * <p>In one area this is the downstream condition of RFC 5286, taken to the prefix and not to a
 * node, with ties broken by id. A router whose route leads out of its areas never steers, so it
 * need not be earlier.
 */
public final class FirstHopCheck {
  private static final Comparator<String> ID_ORDER =
      Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

  /** A region that is to be steered, with this router's route. */
  private record SteeredRegion(RoutingDomain domain, Region region, SelectedRoute own) {}

  private final ForwardingView view;
  private final String name;
  private final int router;

  /** Regions go by the route of this router that matches them, since it can steer no finer. */
  private final ListMultimap<Prefix, SteeredRegion> outermost = LinkedListMultimap.create();

  private final ListMultimap<Prefix, SteeredRegion> moreSpecifics = LinkedListMultimap.create();
  private final Map<String, Ways> byNeighbour = new HashMap<>();
  private final Map<String, Map<Prefix, Ways>> moreSpecificsByNeighbour = new HashMap<>();
  private boolean routed;
  private @Nullable String objection;

  FirstHopCheck(ForwardingView view, String name, List<Prefix> prefixes, String standIn) {
    this.view = view;
    this.name = name;
    this.router = view.indexOf(name);
    if (router == ForwardingView.ABSENT) {
      objection = "the IGP does not know " + name;
    } else {
      prefixes.forEach(prefix -> divide(prefix, standIn));
    }
  }

  /** Why no neighbour at all is eligible, or null. */
  public @Nullable String objection() {
    return objection;
  }

  /** Whether the IGP has a route to any address of the prefixes. */
  public boolean isRouted() {
    return routed;
  }

  /**
   * The prefixes that {@link #from} speaks of, without this router's more specific routes in them.
   * They are the ones asked about, unless the IGP routes only parts of one: the rest must then be
   * left alone, as nothing says where a neighbour would send it.
   */
  public List<Prefix> outermost() {
    return List.copyOf(outermost.keySet());
  }

  /** The ways that the IGP takes from this router when nothing is steered. */
  public Ways unsteered() {
    return from(name);
  }

  /**
   * Judges handing the packets to a router: a neighbour, or the end of a tunnel.
   *
   * @return the ways from that router on, or why it is not eligible
   */
  public Ways from(String neighbour) {
    return byNeighbour.computeIfAbsent(neighbour, key -> trace(key, outermost.values()));
  }

  /**
   * Returns this router's more specific routes for which a router is eligible too. The others must
   * not be steered.
   */
  public Map<Prefix, Ways> moreSpecificsFrom(String neighbour) {
    return moreSpecificsByNeighbour.computeIfAbsent(
        neighbour,
        key -> {
          Map<Prefix, Ways> eligible = new LinkedHashMap<>();
          moreSpecifics
              .asMap()
              .forEach((prefix, regions) -> eligible.put(prefix, trace(key, regions)));
          eligible.values().removeIf(ways -> ways.objection() != null);
          return eligible;
        });
  }

  private void divide(Prefix prefix, String standIn) {
    RoutingDomain domain = view.domain(prefix.family());
    RouteSelector selector = new RouteSelector(domain, router);
    int before = outermost.size();
    boolean delivers = false;
    Prefix enclosing = null;
    for (Region region : view.regions(prefix, standIn)) {
      SelectedRoute own = selector.select(region.longest());
      routed |= own != null;
      delivers |= own != null && own.isLocal();
      if (own == null || own.isLocal()) {
        continue;
      }
      Prefix route = prefix.contains(own.entry().prefix) ? own.entry().prefix : prefix;
      SteeredRegion steered = new SteeredRegion(domain, region, own);
      if (enclosing == null || !enclosing.contains(route) || enclosing.equals(route)) {
        enclosing = route;
        outermost.put(route, steered);
        object(doubt(steered));
      } else {
        moreSpecifics.put(route, steered);
      }
    }
    if (outermost.size() == before) {
      object(
          delivers
              ? "this router delivers " + prefix + " itself"
              : "the IGP has no route to " + prefix);
    }
  }

  private static @Nullable String doubt(SteeredRegion steered) {
    return steered.own.doubt() == null && steered.own.leavesArea()
        ? steered.region.prefix() + " lies beyond the areas that this router sees"
        : steered.own.doubt();
  }

  private void object(@Nullable String reason) {
    objection = objection == null ? reason : objection;
  }

  private Ways trace(String neighbour, Collection<SteeredRegion> regions) {
    int start = view.indexOf(neighbour);
    if (objection != null || start == ForwardingView.ABSENT) {
      return new Ways(objection != null ? objection : "the IGP does not know " + neighbour);
    }
    List<List<Hop>> hops = new ArrayList<>();
    Set<String> ends = new LinkedHashSet<>();
    for (SteeredRegion each : regions) {
      if (doubt(each) != null) {
        return new Ways(Objects.requireNonNull(doubt(each)));
      }
      WayTracer tracer = new WayTracer(each.domain, each.region, start);
      String reason = start == router ? tracer.failure() : judge(each, tracer, neighbour);
      if (reason != null) {
        return new Ways(reason);
      }
      hops.add(tracer.hops());
      for (Visit visit : tracer.visits()) {
        if (visit.next().isEmpty()) {
          ends.add(each.domain.names().get(visit.router()));
        }
      }
    }
    return new Ways(hops, ends);
  }

  private @Nullable String judge(SteeredRegion steering, WayTracer tracer, String neighbour) {
    Prefix prefix = steering.region.prefix();
    for (Visit visit : tracer.visits()) {
      if (visit.router() == router) {
        return neighbour + " would send packets for " + prefix + " back through this router";
      }
    }
    if (tracer.failure() != null) {
      return tracer.failure();
    }
    for (Visit visit : tracer.visits()) {
      String other = steering.domain.names().get(visit.router());
      SelectedRoute route = visit.route();
      if (route.isLocal()) {
        if (route.entry().prefix.length() < steering.own.entry().prefix.length()) {
          return other + " does not know " + prefix + ", and would keep its packets";
        }
      } else if (!route.leavesArea() && !isEarlier(visit, other, steering.own)) {
        return other + " is no closer to " + prefix + " by IGP metric, so packets could loop";
      }
    }
    return null;
  }

  private boolean isEarlier(Visit visit, String other, SelectedRoute own) {
    return ComparisonChain.start()
            .compare(own.entry().prefix.length(), visit.route().entry().prefix.length())
            .compare(visit.route().preference(), own.preference())
            .compare(visit.cost(), own.cost())
            .compare(other, name, ID_ORDER)
            .result()
        < 0;
  }
}
