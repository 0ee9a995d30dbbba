package io.altpath.daemon.policy.steering;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.events.Event;
import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.policy.EncodedPath;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PolicyOutcome;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.graph.ArcState;
import io.altpath.graph.Units;
import io.altpath.v1.Counters;
import io.altpath.v1.PartStatus;
import io.altpath.v1.PolicyStatus;
import io.altpath.v1.StatusResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The output's last answer for each policy, for status, events and the log. Any thread may call.
 */
final class PolicyStatuses {
  private static final int MAX_EXCEPTIONS_SHOWN = 8;
  private static final Duration RECENT = Duration.ofSeconds(2);

  private final Map<String, PolicyOutcome> byName = new ConcurrentHashMap<>();

  private final EventHistory events;
  private final FailoverTimes failovers;

  PolicyStatuses(Conductor conductor, LongSupplier clockNs) {
    this.events = conductor.events();
    this.failovers = new FailoverTimes(conductor, clockNs);
  }

  void record(PolicyOutcome outcome) {
    PolicyOutcome before = byName.put(outcome.decision().policy().name(), outcome);
    if (outcome.equals(before)) {
      return;
    }
    String name = outcome.decision().policy().name();
    failovers.observe(
        name, outcome.problem().isEmpty() ? links(outcome.decision().primary()) : List.of());
    String summary = summary(outcome);
    if (before == null || !summary.equals(summary(before))) {
      String line = partName(outcome) + ": " + summary;
      events.record(
          EventKind.POLICY,
          name,
          cause(),
          line + (outcome.problem().isEmpty() ? "" : "; " + outcome.problem()));
      if (outcome.problem().isEmpty()) {
        Log.info(line);
      } else {
        Log.warn(line + "; " + outcome.problem());
      }
    }
  }

  void addTo(Counters.Builder counters) {
    failovers.addTo(counters);
  }

  /** Adds nothing until the output has answered. */
  void addTo(StatusResponse.Builder status, Policy policy) {
    PolicyOutcome outcome = byName.get(policy.name());
    if (outcome == null) {
      return;
    }
    PolicyStatus.Builder paths =
        status
            .addPoliciesBuilder()
            .setName(policy.name())
            .addAllStandbyLinks(links(outcome.decision().standby()));
    EncodedPath primary = outcome.decision().primary();
    if (primary != null) {
      paths
          .addAllLinks(primary.links())
          .addAllOtherLinks(primary.figures().otherLinks())
          .setHops(primary.figures().hops());
      if (primary.figures().delayNs() != ArcState.UNKNOWN_DELAY) {
        paths.setDelayMs(Units.ms(primary.figures().delayNs()));
      }
    }
    PartStatus.Builder part =
        status
            .addPartsBuilder()
            .setName(partName(outcome))
            .setState(EnumWords.of(outcome.state()))
            .setSummary(summary(outcome));
    if (!outcome.problem().isEmpty()) {
      part.addProblems(outcome.problem());
    }
  }

  /** No one change moves a policy, so this names the latest, if that is recent. */
  private String cause() {
    Event latest = events.latestChange();
    return latest != null && Duration.between(latest.time(), events.now()).compareTo(RECENT) < 0
        ? "after: " + latest.message()
        : "link state";
  }

  private static String otherWays(@Nullable EncodedPath path) {
    return path == null || path.figures().otherLinks().isEmpty()
        ? ""
        : " (at equal cost also " + String.join(", ", path.figures().otherLinks()) + ")";
  }

  private static String partName(PolicyOutcome outcome) {
    return "policy " + outcome.decision().policy().name();
  }

  private static String summary(PolicyOutcome outcome) {
    String state = EnumWords.of(outcome.state());
    List<String> primary = links(outcome.decision().primary());
    List<String> standby = links(outcome.decision().standby());
    return primary.isEmpty()
        ? state
        : state
            + " over "
            + String.join(", ", primary)
            + otherWays(outcome.decision().primary())
            + (standby.isEmpty() ? "; no standby" : "; standby over " + String.join(", ", standby))
            + exceptions(outcome.exceptions());
  }

  private static String exceptions(List<Prefix> all) {
    if (all.isEmpty()) {
      return "";
    }
    int others = all.size() - MAX_EXCEPTIONS_SHOWN;
    return "; except "
        + all.stream()
            .limit(MAX_EXCEPTIONS_SHOWN)
            .map(Prefix::toString)
            .collect(Collectors.joining(", "))
        + (others > 0 ? " and " + others + " more" : "");
  }

  private static List<String> links(@Nullable EncodedPath path) {
    return path == null ? List.of() : path.links();
  }
}
