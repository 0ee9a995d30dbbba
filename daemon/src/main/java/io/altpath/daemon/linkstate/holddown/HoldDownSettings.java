package io.altpath.daemon.linkstate.holddown;

import io.altpath.daemon.support.config.ConfigTable;
import java.time.Duration;

/**
 * How long a restored link or node waits before it carries traffic again.
 *
 * @param first the wait after a lone failure; zero turns hold-down off
 * @param longest where the wait stops doubling; staying up for this long forgives the flapping
 */
public record HoldDownSettings(Duration first, Duration longest) {
  public static final HoldDownSettings DEFAULT =
      new HoldDownSettings(Duration.ofSeconds(2), Duration.ofMinutes(1));

  public static HoldDownSettings read(ConfigTable root) {
    ConfigTable section = root.table("stability");
    Duration first = section.duration("hold_down").orElse(DEFAULT.first);
    Duration longest =
        section
            .duration("max_hold_down")
            .orElse(first.compareTo(DEFAULT.longest) > 0 ? first : DEFAULT.longest);
    if (longest.compareTo(first) < 0) {
      throw section.refuse("max_hold_down", "must not be shorter than hold_down");
    }
    return new HoldDownSettings(first, longest);
  }
}
