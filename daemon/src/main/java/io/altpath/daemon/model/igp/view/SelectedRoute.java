package io.altpath.daemon.model.igp.view;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The route that one router selects for an address.
 *
 * @param preference what is compared before the cost. The lower wins
 * @param exits the nearest routers that it heads for; none if the router delivers the packet itself
 * @param doubt why the database does not settle the route, or null
 */
record SelectedRoute(
    PrefixTable.Entry entry, long preference, long cost, List<Exit> exits, @Nullable String doubt) {
  /** Why a route heads for a router. */
  enum Reason {
    /** It advertises the prefix as its own. */
    ORIGIN,
    /** It is a border router, and the prefix lies beyond it. */
    BORDER,
    /** It is on the way to an external's forwarding address. */
    FORWARDING_ADDRESS
  }

  /** A router that a route heads for, within one area. */
  record Exit(AreaGraph area, int router, Reason reason) {}

  static SelectedRoute local(PrefixTable.Entry entry) {
    return new SelectedRoute(entry, 0, 0, List.of(), null);
  }

  static SelectedRoute unsettled(PrefixTable.Entry entry, String doubt) {
    return new SelectedRoute(entry, 0, 0, List.of(), doubt);
  }

  boolean isLocal() {
    return exits.isEmpty() && doubt == null;
  }

  /** Whether it heads for border routers only. */
  boolean leavesArea() {
    return !exits.isEmpty() && count(Reason.BORDER) == exits.size();
  }

  int count(Reason reason) {
    int count = 0;
    for (Exit exit : exits) {
      count += exit.reason == reason ? 1 : 0;
    }
    return count;
  }

  boolean uses(@Nullable AreaGraph area) {
    return exits.stream().anyMatch(exit -> exit.area.equals(area));
  }

  int compareTo(SelectedRoute other) {
    return preference != other.preference
        ? Long.compare(preference, other.preference)
        : Long.compare(cost, other.cost);
  }

  /** Returns the better of two routes to one prefix, or both if they are equal. */
  static @Nullable SelectedRoute better(
      @Nullable SelectedRoute one, @Nullable SelectedRoute other) {
    if (one == null || other == null) {
      return one == null ? other : one;
    }
    int order = one.compareTo(other);
    if (order != 0) {
      return order < 0 ? one : other;
    }
    List<Exit> both = new ArrayList<>(one.exits);
    both.addAll(other.exits);
    return new SelectedRoute(
        one.entry, one.preference, one.cost, both, one.doubt != null ? one.doubt : other.doubt);
  }

  /** Returns the edges of the shortest paths from the router to its exits, by their tails. */
  Map<Integer, List<AreaGraph.Edge>> edgesFrom(int router) {
    Map<AreaGraph, List<Integer>> targets = new LinkedHashMap<>(2);
    exits.forEach(
        exit -> targets.computeIfAbsent(exit.area, area -> new ArrayList<>()).add(exit.router));
    Map<Integer, List<AreaGraph.Edge>> edges = new HashMap<>();
    targets.forEach((area, routers) -> area.addShortestPaths(router, routers, edges));
    return edges;
  }
}
