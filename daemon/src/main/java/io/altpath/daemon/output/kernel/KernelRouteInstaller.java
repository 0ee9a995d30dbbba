package io.altpath.daemon.output.kernel;

import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.net.AddressFamily;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The daemon's tables and rules in the Linux kernel. It changes none but those of its protocol. */
final class KernelRouteInstaller implements RouteInstaller {
  /**
   * For more routes than this, deleting the rules is quicker, though it interrupts all policies.
   */
  private static final int MAX_BYPASSED_SINGLY = 16;

  private record Family(FamilyRoutes routes, FamilyRules rules) {}

  private final long table;
  private final Family ipv4;
  private final Family ipv6;

  /** IPv6 first: the route to a first SID must be there before the routes that use it. */
  private final List<Family> families;

  KernelRouteInstaller(ForwardingSettings settings, int token, IpCommands ipv4, IpCommands ipv6) {
    this.table = settings.kernel().table();
    this.ipv4 = family(settings, token, AddressFamily.IPV4, ipv4);
    this.ipv6 = family(settings, token, AddressFamily.IPV6, ipv6);
    this.families = List.of(this.ipv6, this.ipv4);
  }

  /**
   * Exceptions go in first and rules last, so that no step steers more than the last does. Standbys
   * carry no traffic yet, and wait for the primaries.
   */
  @Override
  public boolean reconcile(Map<RouteKey, KernelRoute> routes) throws IOException {
    List<KernelRoute> exceptions = new ArrayList<>();
    List<KernelRoute> primaries = new ArrayList<>();
    List<KernelRoute> standbys = new ArrayList<>();
    for (KernelRoute route : routes.values()) {
      (route.isException() ? exceptions : route.key().isStandby() ? standbys : primaries)
          .add(route);
    }
    for (List<KernelRoute> step : List.of(exceptions, primaries, standbys)) {
      for (Family family : families) {
        if (!family.routes.write(step)) {
          return false;
        }
      }
    }
    for (Family family : families) {
      family.routes.removeAllBut(routes.keySet());
      if (!family.rules.reconcile(routes.values(), family.routes.sharedTables())) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void bypass(List<KernelRoute> throwRoutes) throws IOException {
    for (Family family : families) {
      if (throwRoutes.size() > MAX_BYPASSED_SINGLY) {
        family.rules.removeAll();
      } else {
        family.routes.write(throwRoutes);
      }
    }
  }

  @Override
  public void audit() throws IOException {
    for (Family family : families) {
      family.routes.audit();
      family.rules.audit();
    }
  }

  @Override
  public boolean isTaken(RouteKey key) {
    return familyOf(key).routes.isTaken(key);
  }

  @Override
  public @Nullable String refusal(KernelRoute route) {
    Family family = familyOf(route.key());
    String refusal = family.routes.refusal(route);
    return refusal != null || route.isException()
        ? refusal
        : family.rules.refusal(route.key().table());
  }

  @Override
  public void close() {
    try {
      audit();
      for (Family family : families) {
        family.rules.removeAll();
        family.routes.removeAllBut(Set.of());
      }
    } catch (IOException e) {
      Log.warn("cannot empty routing table " + table + ": " + e.getMessage());
    }
  }

  private Family familyOf(RouteKey key) {
    return key.prefix().family() == AddressFamily.IPV4 ? ipv4 : ipv6;
  }

  private static Family family(
      ForwardingSettings settings, int token, AddressFamily family, IpCommands ip) {
    return new Family(
        new FamilyRoutes(settings, family, ip), new FamilyRules(settings, token, family, ip));
  }
}
