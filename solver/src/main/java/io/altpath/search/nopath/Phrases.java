package io.altpath.search.nopath;

import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import java.math.BigDecimal;

/** The amounts and names in an explanation. */
public final class Phrases {
  private Phrases() {}

  /** Writes a bandwidth in full, such as "155.52 Mb/s". */
  public static String bandwidth(long bps) {
    return millionths(bps) + " Mb/s";
  }

  /** Writes a delay in full, such as "23.4 ms". */
  public static String delay(long ns) {
    return millionths(ns) + " ms";
  }

  /** Names a risk, such as "link ab". */
  public static String risk(Risk risk, Network network) {
    return switch (risk.kind()) {
      case LINK -> "link " + network.linkId(risk.index());
      case NODE -> "node " + network.nodeId(risk.index());
      case SRLG -> "SRLG " + Integer.toUnsignedString(risk.index());
    };
  }

  private static String millionths(long value) {
    return BigDecimal.valueOf(value, 6).stripTrailingZeros().toPlainString();
  }
}
