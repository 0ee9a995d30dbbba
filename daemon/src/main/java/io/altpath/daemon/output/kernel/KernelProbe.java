package io.altpath.daemon.output.kernel;

import io.altpath.daemon.policy.Encoding;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.net.IpAddresses;
import java.io.IOException;
import java.util.List;

/** Finds out whether the kernel, and this process's privileges, allow an encoding's routes. */
final class KernelProbe {
  /** Set aside for documentation, so that no real packet meets the probe. */
  private static final String PREFIX = "192.0.2.255/32";

  private static final String SID = "2001:db8::1";

  private KernelProbe() {}

  static void requireSupport(Encoding encoding, KernelSettings settings, IpCommands ipv4) {
    String encapsulation =
        KernelRoute.encapsulation(
            encoding == Encoding.MPLS ? List.of(IpAddresses.MIN_LABEL) : List.of(),
            encoding == Encoding.SRV6 ? List.of(IpAddresses.parseSid(SID)) : List.of());
    // A metric of its own keeps the probe apart from any real route.
    String probe = PREFIX + " metric 4294967295";
    String scope = settings.scope(settings.table());
    try {
      String delete = "route delete " + probe + scope;
      String failure =
          ipv4.run(
                  List.of(delete, "route add " + probe + encapsulation + " dev lo" + scope, delete))
              .get(1);
      if (failure != null && !isOnlyLoopbackDown(failure)) {
        throw new BadInputException("forwarding: " + explain(encoding, failure));
      }
    } catch (IOException e) {
      throw new BadInputException("forwarding needs ip, from iproute2: " + e.getMessage(), e);
    }
  }

  /** The kernel checks the device last, after the permission and the encapsulation. */
  private static boolean isOnlyLoopbackDown(String reason) {
    return reason.contains("is not up") || reason.contains("Network is down");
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
