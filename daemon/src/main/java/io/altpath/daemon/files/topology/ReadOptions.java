package io.altpath.daemon.files.topology;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.ColumnChoices;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a topology file may leave unsaid.
 *
 * @param capacityMbps for links with no capacity
 * @param delayMs for links with neither a delay nor a length
 * @param delayUnit of the delays in a REPETITA file, such as "ms"; by default microseconds
 * @param columns which column or attribute is which
 */
public record ReadOptions(
    @Nullable Double capacityMbps,
    @Nullable Double delayMs,
    @Nullable String delayUnit,
    ColumnChoices columns) {
  public static final ReadOptions NONE = new ReadOptions(null, null, null);

  public ReadOptions(
      @Nullable Double capacityMbps, @Nullable Double delayMs, @Nullable String delayUnit) {
    this(capacityMbps, delayMs, delayUnit, ColumnChoices.NONE);
  }

  /** Reads and checks choices such as "delay_us=LinkDelay". */
  public static ColumnChoices parseColumns(List<String> choices) {
    // Making the lists of known names would slow every start.
    return choices.isEmpty()
        ? ColumnChoices.NONE
        : ColumnChoices.parse(
            choices,
            Stream.concat(AttributeNames.OF_NODES.stream(), AttributeNames.OF_LINKS.stream())
                .distinct()
                .toList());
  }

  public ReadOptions {
    if (delayUnit != null && !Quantity.DELAY.hasUnit(delayUnit)) {
      throw new BadInputException(
          "the delay unit must be us or ms, not " + SafeText.quote(delayUnit));
    }
  }
}
