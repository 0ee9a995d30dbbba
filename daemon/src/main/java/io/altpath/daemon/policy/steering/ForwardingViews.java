package io.altpath.daemon.policy.steering;

import io.altpath.daemon.linkstate.LinkLayers;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.NodeLayers;
import io.altpath.daemon.linkstate.Owners;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.daemon.model.igp.view.PlainViewBuilder;
import io.altpath.daemon.support.net.Prefix;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives the view that the routers forward on, and keeps it while that does not change. For one
 * thread.
 */
final class ForwardingViews {
  private record Router(String id, boolean overloaded, List<Prefix> prefixes) {}

  private record Direction(String link, String from, String to, long metric) {}

  private LinkState state = LinkState.EMPTY;
  private List<Router> routers = List.of();
  private List<Direction> directions = List.of();
  private ForwardingView plain = ForwardingView.builder().build();
  private boolean hasFeed;

  /** Returns null while links come from a feed that has no current database to give. */
  @Nullable ForwardingView of(Snapshot snapshot) {
    if (snapshot.igp() != null) {
      return snapshot.igp();
    }
    if (!snapshot.state().equals(state)) {
      state = snapshot.state();
      hasFeed = state.layers().links().stream().anyMatch(link -> Owners.isFeed(link.owner()));
      renew();
    }
    return hasFeed ? null : plain;
  }

  /**
   * A file or a client has given the network. What a change has taken down or overloaded stays in
   * the view, since the routers may not know of it. That is safe: a way over it is refused, and a
   * way that is not over it is the same without it.
   */
  private void renew() {
    List<Router> newRouters = new ArrayList<>();
    Set<String> absent = new HashSet<>();
    for (NodeLayers node : state.layers().nodes()) {

      newRouters.add(new Router(node.id(), node.isOverloadedInIgp(), node.effective().prefixes()));
      if (!node.isInIgp()) {
        absent.add(node.id());
      }
    }
    List<Direction> newDirections = new ArrayList<>();
    for (LinkLayers layers : state.layers().links()) {
      LinkRecord link = layers.effective();
      if (layers.isInIgp() && !absent.contains(link.from()) && !absent.contains(link.to())) {
        newDirections.add(
            new Direction(link.id(), link.from(), link.to(), link.forward().forwardingMetric()));
        if (link.back() != null) {
          newDirections.add(
              new Direction(link.id(), link.to(), link.from(), link.back().forwardingMetric()));
        }
      }
    }
    if (!newRouters.equals(routers) || !newDirections.equals(directions)) {
      routers = newRouters;
      directions = newDirections;
      PlainViewBuilder view = ForwardingView.builder();
      routers.forEach(each -> view.node(each.id, each.overloaded, each.prefixes));
      directions.forEach(each -> view.direction(each.link, each.from, each.to, each.metric));
      plain = view.build();
    }
  }
}
