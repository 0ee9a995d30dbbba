package io.altpath.daemon.model.igp;

import io.altpath.daemon.support.net.Prefix;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * A prefix as one router advertises it.
 *
 * @param forwardingAddress where OSPF is to send an external's packets, if not to that router
 */
public record IgpPrefix(
    Prefix prefix, RouteType type, long metric, @Nullable InetAddress forwardingAddress) {
  /** Where a prefix comes from. The better come first. */
  public enum RouteType {
    /** The router's own. IS-IS routes what is redistributed into it in the same way. */
    INTRA_AREA,
    /** From another area: a summary LSA, or a prefix that is leaked down to level 1. */
    INTER_AREA,
    EXTERNAL_1,
    EXTERNAL_2,
    /** The default route that IS-IS's attached bit stands for. */
    ATTACHED;

    public boolean isExternal() {
      return this == EXTERNAL_1 || this == EXTERNAL_2;
    }
  }

  public IgpPrefix(Prefix prefix, RouteType type, long metric) {
    this(prefix, type, metric, null);
  }
}
