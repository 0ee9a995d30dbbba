package io.altpath.daemon.model.igp;

import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.support.net.Prefix;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * What a router advertises for segment routing, apart from its adjacency SIDs.
 *
 * @param srgb its global label blocks, in order
 * @param sidIndex its node SID
 * @param msd the most labels that it can push
 * @param locators for SRv6
 * @param endSids its SRv6 SIDs that pass a packet on to the next segment
 * @param decapsulatingSids its SRv6 SIDs that end a tunnel, such as End.DT46
 */
public record SegmentRouting(
    List<LabelBlock> srgb,
    OptionalLong sidIndex,
    OptionalInt msd,
    List<Prefix> locators,
    List<String> endSids,
    List<String> decapsulatingSids) {
  public static final SegmentRouting NONE =
      new SegmentRouting(
          List.of(), OptionalLong.empty(), OptionalInt.empty(), List.of(), List.of(), List.of());

  public SegmentRouting {
    srgb = List.copyOf(srgb);
    locators = List.copyOf(locators);
    endSids = List.copyOf(endSids);
    decapsulatingSids = List.copyOf(decapsulatingSids);
  }
}
