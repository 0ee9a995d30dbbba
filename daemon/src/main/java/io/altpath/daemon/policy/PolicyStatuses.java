package io.altpath.daemon.policy;

import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.v1.PartStatus;
import io.altpath.v1.PolicyStatus;
import io.altpath.v1.StatusResponse;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The output's last answer for each policy, for status and the log. Any thread may call. */
final class PolicyStatuses {
  private static final int MAX_EXCEPTIONS_SHOWN = 8;

  private final Map<String, PolicyOutcome> byName = new ConcurrentHashMap<>();

  void record(PolicyOutcome outcome) {
    PolicyOutcome before = byName.put(outcome.decision().policy().name(), outcome);
    if (outcome.equals(before)) {
      return;
    }
    String summary = summary(outcome);
    if (before == null || !summary.equals(summary(before))) {
      String line = partName(outcome) + ": " + summary;
      if (outcome.problem().isEmpty()) {
        Log.info(line);
      } else {
        Log.warn(line + "; " + outcome.problem());
      }
    }
  }

  void retainOnly(List<Policy> policies) {
    Set<String> names = policies.stream().map(Policy::name).collect(Collectors.toSet());
    byName.keySet().retainAll(names);
  }

  /** Adds nothing until the output has answered. */
  void addTo(StatusResponse.Builder status, Policy policy) {
    PolicyOutcome outcome = byName.get(policy.name());
    if (outcome == null) {
      return;
    }
    status.addPolicies(
        PolicyStatus.newBuilder()
            .setName(policy.name())
            .addAllLinks(links(outcome.decision().primary()))
            .addAllStandbyLinks(links(outcome.decision().standby())));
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
