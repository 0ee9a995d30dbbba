package io.altpath.daemon.output.kernel;

import io.altpath.daemon.policy.EncodedPath;
import io.altpath.daemon.policy.Encoding;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.support.net.Prefix;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Hands a policy's traffic to the IGP as soon as {@code main} shows a change that may have broken
 * its path. The kernel hears of that a poll before the feed does, and meanwhile packets could be
 * lost or loop. The hold ends with a new path, or when the feed has had time to object to the old
 * one. For one thread.
 */
final class ConvergenceHold {
  /** A feed pauses for up to a second between readings. */
  static final long DURATION_NS = TimeUnit.MILLISECONDS.toNanos(1200);

  private record Hold(List<String> links, String reason, long untilNs) {}

  private final MainTable main;
  private final Map<String, Hold> byPolicy = new HashMap<>();

  ConvergenceHold(MainTable main) {
    this.main = main;
  }

  /** Holds the policies whose paths the changes put in doubt, and returns them. */
  List<Policy> holdAffected(
      List<PolicyDecision> decisions, List<MainTable.Change> changes, long nowNs) {
    List<Policy> affected = new ArrayList<>();
    for (PolicyDecision decision : decisions) {
      EncodedPath path = decision.primary();
      for (int i = 0; path != null && i < changes.size(); i++) {
        MainTable.Change change = changes.get(i);
        if (change.before().isFromIgp() && putsInDoubt(change, decision.policy(), path)) {
          if (hasFallback(decision.policy())) {
            hold(decision, "the IGP has just changed its routes", nowNs);
            affected.add(decision.policy());
          } else {
            byPolicy.remove(decision.policy().name());
          }
          break;
        }
      }
    }
    return affected;
  }

  void hold(PolicyDecision decision, String reason, long nowNs) {
    EncodedPath path = decision.primary();
    if (path != null) {
      byPolicy.put(decision.policy().name(), new Hold(path.links(), reason, nowNs + DURATION_NS));
    }
  }

  /**
   * Ends the holds that are over, and returns whether there were any. The clock alone ends none, as
   * the objection may be on its way while the policies are being decided.
   *
   * @param decidedNs when the decisions came
   */
  boolean release(List<PolicyDecision> decisions, long decidedNs) {
    int before = byPolicy.size();
    for (PolicyDecision decision : decisions) {
      Hold hold = byPolicy.get(decision.policy().name());
      EncodedPath path = decision.primary();
      if (hold != null
          && (decidedNs - hold.untilNs >= 0 || path == null || !path.links().equals(hold.links))) {
        byPolicy.remove(decision.policy().name());
      }
    }
    return byPolicy.size() < before;
  }

  /** Says why a policy is held, or returns null if it is not. */
  @Nullable String reason(Policy policy) {
    Hold hold = byPolicy.get(policy.name());
    return hold == null ? null : hold.reason;
  }

  private static boolean putsInDoubt(MainTable.Change change, Policy policy, EncodedPath path) {
    ListedRoute before = change.before();
    ListedRoute after = change.after();
    if (after == null) {
      // Most prefixes that go say nothing of the path, but the subnet of one of its links does.
      boolean anyLinkUnknown =
          path.linkAddresses().size() < path.links().size() + path.figures().otherLinks().size();
      return isSubnetOfLink(before.prefix(), path)
          || (anyLinkUnknown && usesFirstHop(before, path))
          || followsIgpTo(before.prefix(), policy);
    } else if (usesFirstHop(after, path)) {
      return false;
    }
    return usesFirstHop(before, path) || followsIgpTo(before.prefix(), policy);
  }

  private static boolean isSubnetOfLink(Prefix prefix, EncodedPath path) {
    for (InetAddress address : path.linkAddresses()) {
      if (prefix.length() > 0 && prefix.contains(Prefix.of(address))) {
        return true;
      }
    }
    return false;
  }

  private static boolean usesFirstHop(ListedRoute route, EncodedPath path) {
    return !Collections.disjoint(route.gateways(), path.nextHops().values());
  }

  /** Beyond a first hop, packets go where the IGP sends them, which may now be back here. */
  private static boolean followsIgpTo(Prefix prefix, Policy policy) {
    if (policy.encoding() == Encoding.FIRST_HOP) {
      for (Prefix steered : policy.prefixes()) {
        if (steered.overlaps(prefix)) {
          return true;
        }
      }
    }
    return false;
  }

  /** While the routing daemon restarts, {@code main} has nothing better to offer. */
  private boolean hasFallback(Policy policy) {
    for (Prefix prefix : policy.prefixes()) {
      ListedRoute match = main.longestMatch(prefix);
      if (match != null || !main.within(prefix).isEmpty()) {
        return true;
      }
    }
    return false;
  }
}
