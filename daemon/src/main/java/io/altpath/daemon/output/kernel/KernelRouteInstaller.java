package io.altpath.daemon.output.kernel;

import io.altpath.daemon.policy.Encoding;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.IpAddresses;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The daemon's table in the Linux kernel. It names no route but those of its own protocol. */
public final class KernelRouteInstaller implements RouteInstaller {
  /** Set aside for documentation, so that no real packet meets the probe. */
  private static final String PROBE_PREFIX = "192.0.2.255/32";

  private static final String PROBE_SID = "2001:db8::1";
  private static final int PROBE_LABEL = 16;

  private final KernelSettings table;
  private final IpCommands ipv4;
  private final IpCommands ipv6;

  /** IPv6 first: the way to a first SID must be there before the routes that use it. */
  private final List<FamilyRoutes> families;

  private boolean inSync;

  public KernelRouteInstaller(KernelSettings table, IpCommands ipv4, IpCommands ipv6) {
    this.table = table;
    this.ipv4 = ipv4;
    this.ipv6 = ipv6;
    this.families =
        List.of(
            new FamilyRoutes(table, AddressFamily.IPV6, ipv6),
            new FamilyRoutes(table, AddressFamily.IPV4, ipv4));
  }

  /** Opens the real kernel's table, or refuses if it cannot take the policies' routes. */
  public static KernelRouteInstaller open(ForwardingSettings settings) {
    KernelRouteInstaller kernel =
        new KernelRouteInstaller(
            settings.kernel(), new IpBatch(AddressFamily.IPV4), new IpBatch(AddressFamily.IPV6));
    try {
      settings.policies().stream().map(Policy::encoding).distinct().forEach(kernel::requireSupport);
    } catch (BadInputException e) {
      kernel.ipv4.close();
      throw e;
    }
    return kernel;
  }

  void requireSupport(Encoding encoding) {
    String encapsulation =
        KernelRoute.encapsulation(
            encoding == Encoding.MPLS ? List.of(PROBE_LABEL) : List.of(),
            encoding == Encoding.SRV6 ? List.of(IpAddresses.parseSid(PROBE_SID)) : List.of());
    // A metric of its own keeps the probe apart from any real route.
    String probe = PROBE_PREFIX + " metric 4294967295" + table.scope();
    try {
      ipv4.run("route delete " + probe);
      IpCommands.Result reply = ipv4.run("route add " + probe + encapsulation + " dev lo");
      if (reply.failed() && !isOnlyLoopbackDown(reply)) {
        throw new BadInputException("forwarding: " + explain(encoding, reply.reason()));
      }
      ipv4.run("route delete " + probe);
    } catch (IOException e) {
      throw new BadInputException("forwarding needs ip, from iproute2: " + e.getMessage(), e);
    }
  }

  @Override
  public Map<RouteKey, String> reconcile(
      Map<RouteKey, KernelRoute> routes, Predicate<RouteKey> retained, boolean audit) {
    Map<RouteKey, String> refusals = new HashMap<>();
    try {
      for (FamilyRoutes family : families) {
        if (audit || !inSync) {
          family.audit();
        }
        family.install(routes.values());
      }
      for (FamilyRoutes family : families) {
        family.removeAllBut(routes.keySet(), retained);
        family.addRefusalsTo(refusals);
      }
      inSync = true;
    } catch (IOException e) {
      inSync = false;
      routes.keySet().forEach(key -> refusals.put(key, String.valueOf(e.getMessage())));
    }
    return refusals;
  }

  @Override
  public void close() {
    try (ipv4;
        ipv6) {
      for (FamilyRoutes family : families) {
        family.removeAll();
      }
    } catch (IOException e) {
      Log.warn("cannot empty routing table " + table.table() + ": " + e.getMessage());
    }
  }

  /** The kernel checks the device last, after the permission and the encapsulation. */
  private static boolean isOnlyLoopbackDown(IpCommands.Result reply) {
    return reply.reason().contains("is not up") || reply.reason().contains("Network is down");
  }

  private static String explain(Encoding encoding, String reason) {
    if (reason.contains("not permitted")) {
      return "changing routes needs CAP_NET_ADMIN; grant it with the drop-in router.conf,"
          + " or set dry_run = true";
    }
    String remedy =
        switch (encoding) {
          case SRV6 -> "; it needs CONFIG_IPV6_SEG6_LWTUNNEL, or else use first-hop";
          case MPLS -> "; load the modules mpls_router and mpls_iptunnel, or else use first-hop";
          case FIRST_HOP -> "";
        };
    return "this kernel takes no %s route (%s)%s".formatted(EnumWords.of(encoding), reason, remedy);
  }
}
