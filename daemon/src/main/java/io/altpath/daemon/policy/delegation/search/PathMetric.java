package io.altpath.daemon.policy.delegation.search;

import com.google.common.math.LongMath;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.graph.Network;
import io.altpath.route.Path;
import java.math.BigDecimal;
import java.util.Objects;

/** A quantity that adds up along a path, which a router may bound or ask to have minimised. */
public enum PathMetric {
  IGP,
  TE,
  HOPS,
  /** In ns. */
  DELAY;

  /** Returns the weight of an arc that exists. A delay may be {@link ArcState#UNKNOWN_DELAY}. */
  public long weight(LinkState state, int arc) {
    return switch (this) {
      case IGP -> state.link(Network.linkOf(arc)).direction(arc).forwardingMetric();
      case TE -> Objects.requireNonNull(state.network().state(arc)).metric();
      case HOPS -> 1;
      case DELAY -> Objects.requireNonNull(state.network().state(arc)).delayNs();
    };
  }

  /** Returns the total over a path of this state, or -1 if a weight is unknown. */
  public long total(LinkState state, Path path) {
    long total = 0;
    for (int i = 0; i < path.hops(); i++) {
      long weight = weight(state, path.arc(i));
      if (weight < 0) {
        return -1;
      }
      total = LongMath.saturatedAdd(total, weight);
    }
    return total;
  }

  /** Spells out a value, for people. */
  String describe(long value) {
    return switch (this) {
      case IGP, TE -> name() + " metric " + value;
      case HOPS -> value + " hops";
      case DELAY -> BigDecimal.valueOf(value, 6).stripTrailingZeros().toPlainString() + " ms";
    };
  }
}
