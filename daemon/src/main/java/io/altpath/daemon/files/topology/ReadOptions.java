package io.altpath.daemon.files.topology;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import org.jspecify.annotations.Nullable;

/**
 * What a topology file may leave unsaid.
 *
 * @param capacityMbps for links with no capacity
 * @param delayMs for links with neither a delay nor a length
 * @param delayUnit of the delays in a REPETITA file, such as "ms"; by default microseconds
 */
public record ReadOptions(
    @Nullable Double capacityMbps, @Nullable Double delayMs, @Nullable String delayUnit) {
  public static final ReadOptions NONE = new ReadOptions(null, null, null);

  public ReadOptions {
    if (delayUnit != null && !Quantity.DELAY.hasUnit(delayUnit)) {
      throw new BadInputException(
          "the delay unit must be us or ms, not " + SafeText.quote(delayUnit));
    }
  }
}
