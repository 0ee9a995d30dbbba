package io.altpath.daemon.feed;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.TopologyRecord;
import io.altpath.storage.Alignment;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The links that stay for a time although their source lacks them, as it may have restarted. */
final class AwaitedLinks {
  private final FeedSettings settings;
  private final Map<String, Long> deadlinesNs = new HashMap<>();

  AwaitedLinks(FeedSettings settings) {
    this.settings = settings;
  }

  Set<String> ids() {
    return Set.copyOf(deadlinesNs.keySet());
  }

  boolean isEmpty() {
    return deadlinesNs.isEmpty();
  }

  /** Gives a source that has run for this long the rest of its time to learn every link again. */
  void awaitAll(LinkState state, Duration uptime, long nowNs) {
    long deadlineNs = nowNs + settings.settle().minus(uptime).toNanos();
    state.layers().links().stream()
        .filter(link -> FeedReconciler.isOwn(settings.name(), link))
        .forEach(link -> await(link.id(), deadlineNs));
  }

  /**
   * A dead router stays in the database, so one that is missing says more about the source than
   * about the network. If all the others are, the protocol has been restarted within its process.
   */
  void awaitMissingRouters(TopologyRecord before, TopologyRecord now, long nowNs) {
    Alignment<NodeRecord> nodes = Alignment.of(before.nodes(), now.nodes());
    if (ids(nodes.added()).containsAll(ids(nodes.removed()))) {
      return;
    }
    Set<String> routers = ids(now.nodes());
    boolean restarted = routers.size() <= 1 && before.nodes().size() > 2;
    Duration grace = restarted ? settings.settle() : settings.absenceGrace();
    for (LinkRecord link : before.links()) {
      if (!routers.contains(link.from()) || !routers.contains(link.to())) {
        await(link.id(), nowNs + grace.toNanos());
      }
    }
  }

  /** Makes everything overdue. */
  void giveUp(long nowNs) {
    deadlinesNs.replaceAll((link, deadlineNs) -> nowNs);
  }

  /** Stops waiting for what is back or overdue, and returns whether any was overdue. */
  boolean expire(TopologyRecord now, long nowNs) {
    if (isEmpty()) {
      return false;
    }
    now.links().forEach(link -> deadlinesNs.remove(link.id()));
    return deadlinesNs.values().removeIf(deadlineNs -> nowNs - deadlineNs >= 0);
  }

  private static Set<String> ids(List<NodeRecord> nodes) {
    return nodes.stream().map(NodeRecord::id).collect(Collectors.toSet());
  }

  private void await(String link, long deadlineNs) {
    deadlinesNs.merge(link, deadlineNs, (one, other) -> one - other > 0 ? one : other);
  }
}
