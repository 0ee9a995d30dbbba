package io.altpath.daemon.policy.steering;

import com.google.common.net.InetAddresses;
import io.altpath.daemon.policy.EncodedPath;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.policy.PolicyOutcome;
import io.altpath.daemon.policy.PolicyOutcome.State;
import io.altpath.daemon.policy.PolicySink;
import io.altpath.daemon.policy.PrefixCoverage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** An output that accepts every path at once, and shows those of the first policy as text. */
final class RecordingSink implements PolicySink {
  private List<PolicyDecision> decisions = List.of();
  private Consumer<PolicyOutcome> outcomes = outcome -> {};

  @Override
  public void submit(List<PolicyDecision> next, Consumer<PolicyOutcome> listener) {
    decisions = next;
    outcomes = listener;
    for (PolicyDecision each : next) {
      State state = each.primary() == null ? State.WITHDRAWN : State.INSTALLED;
      listener.accept(new PolicyOutcome(each, state, each.reason()));
    }
  }

  @Override
  public void close() {}

  void refuse(String reason) {
    outcomes.accept(new PolicyOutcome(decisions.get(0), State.REFUSED, reason));
  }

  /** The next hop and then the segments, or nothing if there is no path. */
  String primary() {
    return text(decisions.get(0).primary());
  }

  PrefixCoverage coverage() {
    return decisions.get(0).primary().coverage();
  }

  String standby() {
    return text(decisions.get(0).standby());
  }

  private static String text(EncodedPath path) {
    List<String> words = new ArrayList<>();
    if (path != null) {
      path.nextHops().values().forEach(each -> words.add(InetAddresses.toAddrString(each)));
      path.labels().forEach(each -> words.add(each.toString()));
      path.sids().forEach(each -> words.add(InetAddresses.toAddrString(each)));
    }
    return String.join(" ", words);
  }
}
