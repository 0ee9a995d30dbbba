package io.altpath.daemon.output.kernel;

import io.altpath.daemon.policy.EncodedPath;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.policy.PolicyOutcome;
import io.altpath.daemon.policy.PolicyOutcome.State;
import io.altpath.daemon.policy.PrefixCoverage;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Prefix;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns decisions into the routes that our tables should hold, with exceptions for the traffic that
 * only {@code main} is known to deliver. A policy gets all its routes or none. For one thread.
 */
final class RoutePlanner {
  /** Copying more of {@code main} would slow every change. */
  private static final int MAX_EXCEPTIONS = 10_000;

  /** Has nothing that {@code ip -batch} takes for a quote or a comment. */
  private static final Pattern PLAIN_NAME = Pattern.compile("[\\w.@+-]+");

  /** The routes, and what status should say once they are installed. */
  record Plan(Map<RouteKey, KernelRoute> routes, List<PolicyOutcome> outcomes) {}

  /**
   * A prefix where a policy's steering begins or ends, by longest match.
   *
   * @param steered false for an exception
   */
  private record Region(long table, Prefix prefix, boolean steered) {}

  private final KernelSettings settings;
  private final MainTable main;
  private final ConvergenceHold holds;
  private final RouteInstaller installer;
  private final Supplier<String> markingProblem;
  private final Map<Long, NavigableSet<Prefix>> prefixesByTable = new HashMap<>();

  /** {@code markingProblem} says why packets are not marked by code point, or is empty. */
  RoutePlanner(
      ForwardingSettings forwarding,
      MainTable main,
      ConvergenceHold holds,
      RouteInstaller installer,
      Supplier<String> markingProblem) {
    this.settings = forwarding.kernel();
    this.main = main;
    this.holds = holds;
    this.installer = installer;
    this.markingProblem = markingProblem;
    for (Policy policy : forwarding.policies()) {
      settings.tables(policy).forEach(table -> prefixesIn(table).addAll(policy.prefixes()));
    }
  }

  Plan plan(List<PolicyDecision> decisions) {
    Plan plan = new Plan(new LinkedHashMap<>(), new ArrayList<>());
    for (PolicyDecision decision : decisions) {
      PolicyOutcome outcome = steer(decision, plan.routes);
      plan.outcomes.add(outcome);
      if (!outcome.problem().isEmpty() || decision.primary() == null) {
        leaveToMain(decision.policy(), plan.routes);
      }
    }
    copyIpv6Subnets(plan.routes);
    return plan;
  }

  /** Returns the routes that hand all of a policy's prefixes to {@code main}. */
  List<KernelRoute> throwRoutes(Policy policy) {
    List<KernelRoute> routes = new ArrayList<>();
    for (long table : settings.tables(policy)) {
      for (Prefix prefix : policy.prefixes()) {
        routes.add(KernelRoute.throwing(table, prefix));
      }
    }
    return routes;
  }

  private PolicyOutcome steer(PolicyDecision decision, Map<RouteKey, KernelRoute> routes) {
    Policy policy = decision.policy();
    EncodedPath primary = decision.primary();
    String withdrawal = primary == null ? decision.reason() : holds.reason(policy);
    if (primary == null || withdrawal != null) {
      String reason = Objects.requireNonNull(withdrawal);
      return new PolicyOutcome(PolicyDecision.withdraw(policy, reason), State.WITHDRAWN, reason);
    }
    List<Region> regions = regions(policy, primary);
    List<KernelRoute> wanted = routes(regions, primary, true);
    String refusal = refusal(policy, primary, regions, wanted);
    if (refusal != null) {
      return new PolicyOutcome(decision, State.REFUSED, refusal);
    }
    EncodedPath standby = decision.standby();
    if (standby != null) {
      List<KernelRoute> behind = routes(regions, standby, false);
      if (delivers(standby.coverage(), primary.coverage())
          && refusal(policy, standby, regions, behind) == null) {
        wanted.addAll(behind);
      } else {
        standby = null;
      }
    }
    // A route to a first SID must hold even where the SID is an exception.
    wanted.forEach(
        route -> routes.merge(route.key(), route, (one, other) -> one.isException() ? other : one));
    return new PolicyOutcome(
        decision.withStandby(standby),
        settings.dryRun() ? State.DRY_RUN : State.INSTALLED,
        "",
        regions.stream()
            .filter(each -> !each.steered && !policy.prefixes().contains(each.prefix))
            .map(Region::prefix)
            .distinct()
            .toList());
  }

  private static boolean delivers(PrefixCoverage standby, PrefixCoverage steered) {
    return standby.moreSpecifics().containsAll(steered.moreSpecifics())
        && steered.partial().containsAll(standby.partial());
  }

  /** Keeps a policy that does not steer from falling to another with a shorter prefix. */
  private void leaveToMain(Policy policy, Map<RouteKey, KernelRoute> routes) {
    for (KernelRoute route : throwRoutes(policy)) {
      Prefix prefix = route.key().prefix();
      boolean covered =
          prefix.length() > 0
              && prefix.parent().longestMatch(prefixesIn(route.key().table())) != null;
      if (covered && installer.refusal(route) == null) {
        routes.putIfAbsent(route.key(), route);
      }
    }
  }

  /**
   * When IPv6 checks a new route's gateway, it takes a throw route for "unreachable". That would
   * fail our next change and other programs' too, so subnets that are left out get real routes.
   */
  private void copyIpv6Subnets(Map<RouteKey, KernelRoute> routes) {
    Set<Long> tables = new TreeSet<>();
    for (KernelRoute route : routes.values()) {
      if (route.isException() && route.key().prefix().family() == AddressFamily.IPV6) {
        tables.add(route.key().table());
      }
    }
    for (long table : tables) {
      for (ListedRoute subnet : main.ipv6Subnets()) {
        String device = String.join(" ", subnet.devices());
        KernelRoute copy = KernelRoute.exception(RouteKey.primary(table, subnet.prefix()), device);
        if (subnet.prefix().longestMatch(prefixesIn(table)) != null
            && PLAIN_NAME.matcher(device).matches()
            && installer.refusal(copy) == null) {
          routes.merge(copy.key(), copy, (one, other) -> one.isException() ? other : one);
        }
      }
    }
  }

  private List<Region> regions(Policy policy, EncodedPath path) {
    List<Region> regions = new ArrayList<>();
    for (long table : settings.tables(policy)) {
      for (Prefix prefix : policy.prefixes()) {
        addRegions(
            new Region(table, prefix, !path.coverage().partial().contains(prefix)), path, regions);
      }
    }
    return regions;
  }

  private void addRegions(Region whole, EncodedPath path, List<Region> regions) {
    Deque<Region> enclosing = new ArrayDeque<>(List.of(whole));
    regions.add(whole);
    for (ListedRoute route : main.within(whole.prefix)) {
      Prefix prefix = route.prefix();
      while (!enclosing.getFirst().prefix.contains(prefix)) {
        enclosing.pop();
      }
      boolean steered = !route.isConnected() && path.coverage().moreSpecifics().contains(prefix);
      if (steered != enclosing.getFirst().steered
          && whole.prefix.equals(prefix.longestMatch(prefixesIn(whole.table)))) {
        enclosing.push(new Region(whole.table, prefix, steered));
        regions.add(enclosing.getFirst());
      }
    }
  }

  private List<KernelRoute> routes(List<Region> regions, EncodedPath path, boolean primary) {
    Set<KernelRoute> routes = new LinkedHashSet<>();
    for (Region region : regions) {
      if (region.steered) {
        InetAddress via = Objects.requireNonNull(path.nextHops().get(region.prefix.family()));
        if (!path.sids().isEmpty()) {
          // An encapsulated packet is routed anew, with or without its mark.
          routes.add(routeToFirstSid(settings.table(), path, via));
          routes.add(routeToFirstSid(region.table, path, via));
        }
        RouteKey key =
            primary
                ? RouteKey.primary(region.table, region.prefix)
                : RouteKey.standby(region.table, region.prefix);
        routes.add(new KernelRoute(key, via, path.labels(), path.sids()));
      } else if (primary && !installer.isTaken(RouteKey.primary(region.table, region.prefix))) {
        routes.add(KernelRoute.throwing(region.table, region.prefix));
      }
    }
    return new ArrayList<>(routes);
  }

  private static KernelRoute routeToFirstSid(long table, EncodedPath path, InetAddress via) {
    return new KernelRoute(
        RouteKey.primary(table, Prefix.of(path.sids().get(0))), via, List.of(), List.of());
  }

  private @Nullable String refusal(
      Policy policy, EncodedPath path, List<Region> regions, List<KernelRoute> routes) {
    if (!policy.dscp().isEmpty() && !markingProblem.get().isEmpty()) {
      return markingProblem.get();
    } else if (regions.size()
        > MAX_EXCEPTIONS + policy.prefixes().size() * Math.max(1, policy.dscp().size())) {
      return "main has over "
          + MAX_EXCEPTIONS
          + " more specific routes that it would have to leave out";
    }
    for (Prefix prefix : policy.prefixes()) {
      ListedRoute match = main.longestMatch(prefix);
      if (match != null && match.isConnected()) {
        return prefix + " is in this router's own subnet " + match.prefix();
      }
      String filter = strictFilter(policy, prefix, path);
      if (filter != null) {
        return "rp_filter is strict on %s, which would drop packets from %s; set it to 2"
            .formatted(filter, prefix);
      }
    }
    for (KernelRoute route : routes) {
      String refusal = installer.refusal(route);
      if (refusal != null) {
        return route + ": " + refusal;
      }
    }
    return null;
  }

  /**
   * Returns an interface that takes packets from the prefix now, and would not if the route back
   * left by the path's. Only a reverse lookup with a mark meets a code point's table.
   */
  private @Nullable String strictFilter(Policy policy, Prefix prefix, EncodedPath path) {
    InetAddress via = path.nextHops().get(AddressFamily.IPV4);
    if (via == null || prefix.family() != AddressFamily.IPV4) {
      return null;
    }
    ListedRoute toNeighbour = main.longestMatch(Prefix.of(via));
    List<String> exits = toNeighbour == null ? List.of() : toNeighbour.devices();
    List<ListedRoute> overridden = main.within(prefix);
    overridden.removeIf(
        route -> route.isConnected() || !path.coverage().moreSpecifics().contains(route.prefix()));
    Optional.ofNullable(main.longestMatch(prefix)).ifPresent(overridden::add);
    for (ListedRoute route : overridden) {
      for (String device : route.devices()) {
        if (main.filtersStrictly(device)
            && !exits.contains(device)
            && (policy.dscp().isEmpty() || MainTable.filtersByMark(device))) {
          return device;
        }
      }
    }
    return null;
  }

  private NavigableSet<Prefix> prefixesIn(long table) {
    return prefixesByTable.computeIfAbsent(table, number -> new TreeSet<>());
  }
}
