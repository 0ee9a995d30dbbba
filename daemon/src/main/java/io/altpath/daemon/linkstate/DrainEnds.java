package io.altpath.daemon.linkstate;

import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.commands.DrainChange;
import io.altpath.daemon.support.agent.AgentThread;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** When the timed drains end. It reads the drains only when they have changed. Conductor only. */
final class DrainEnds {
  private Map<ElementId, Drain> drains = Map.of();
  private @Nullable Instant soonest;

  @SuppressWarnings("ReferenceEquality") // States share their drains until one changes.
  void follow(LinkState state) {
    if (state.layers().drains() != drains) {
      drains = state.layers().drains();
      soonest =
          drains.values().stream()
              .map(Drain::until)
              .filter(Objects::nonNull)
              .min(Comparator.naturalOrder())
              .orElse(null);
    }
  }

  /** Returns 0 if one is over. */
  long untilNextNs(Instant now) {
    return soonest == null
        ? AgentThread.UNTIL_WOKEN
        : Math.max(0, TimeUnit.NANOSECONDS.convert(Duration.between(now, soonest)));
  }

  /** Returns the command that ends those that are over. */
  DrainChange endingAt(Instant now) {
    return new DrainChange(
        drains.values().stream()
            .filter(drain -> drain.until() != null && !drain.until().isAfter(now))
            .map(Drain::subject)
            .toList(),
        List.of());
  }
}
