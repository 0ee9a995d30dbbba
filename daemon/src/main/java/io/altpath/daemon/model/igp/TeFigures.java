package io.altpath.daemon.model.igp;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * The traffic-engineering attributes of one direction of a link. What is not advertised is empty.
 *
 * @param unreservedMbps by class type
 * @param groups the bit positions of its admin groups, in ascending order
 * @param srlgs its shared-risk link groups, as unsigned numbers
 */
public record TeFigures(
    OptionalLong metric,
    OptionalDouble capacityMbps,
    OptionalDouble availableMbps,
    List<Double> unreservedMbps,
    OptionalLong delayUs,
    List<Integer> groups,
    List<Integer> srlgs) {
  public static final TeFigures NONE =
      new TeFigures(
          OptionalLong.empty(),
          OptionalDouble.empty(),
          OptionalDouble.empty(),
          List.of(),
          OptionalLong.empty(),
          List.of(),
          List.of());

  public TeFigures {
    unreservedMbps = List.copyOf(unreservedMbps);
    groups = List.copyOf(groups);
    srlgs = List.copyOf(srlgs);
  }
}
