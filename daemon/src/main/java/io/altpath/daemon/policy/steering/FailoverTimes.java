package io.altpath.daemon.policy.steering;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.graph.Network;
import io.altpath.v1.Counters;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;

/**
 * Measures the time from a link's failure until each policy that crossed it has left it. Any thread
 * may call.
 */
final class FailoverTimes {
  private final Conductor conductor;
  private final LongSupplier clockNs;

  /**
   * By policy. A withdrawal leaves them, since an output may sense a failure before a feed does.
   */
  private final Map<String, List<String>> lastLinks = new ConcurrentHashMap<>();

  private final LongAdder count = new LongAdder();
  private final LongAdder totalNs = new LongAdder();

  FailoverTimes(Conductor conductor, LongSupplier clockNs) {
    this.conductor = conductor;
    this.clockNs = clockNs;
  }

  /** Takes note of the links that a policy now steers over, which are none if it is withdrawn. */
  void observe(String policy, List<String> links) {
    List<String> before = lastLinks.getOrDefault(policy, List.of());
    boolean failedOver = !before.equals(links) && before.stream().anyMatch(this::hasFailed);
    if (failedOver) {
      count.increment();
      totalNs.add(clockNs.getAsLong() - conductor.lastFailureNs());
    }
    if (failedOver || !links.isEmpty()) {
      lastLinks.put(policy, links);
    }
  }

  void addTo(Counters.Builder counters) {
    counters
        .setPolicyFailovers(counters.getPolicyFailovers() + count.sum())
        .setPolicyFailoverSeconds(counters.getPolicyFailoverSeconds() + totalNs.sum() / 1e9);
  }

  private boolean hasFailed(String id) {
    LinkState state = conductor.state();
    Network network = state.network();
    int link = network.linkIndex(id);
    return link == Network.ABSENT
        || state.link(link).directions().stream().anyMatch(LinkDirection::down)
        || state.node(network.tail(2 * link)).down()
        || state.node(network.head(2 * link)).down();
  }
}
