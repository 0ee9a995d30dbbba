package io.altpath.daemon.routing.lookup;

import static io.altpath.daemon.linkstate.Batches.available;
import static io.altpath.daemon.linkstate.Batches.change;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.grid;
import static io.altpath.daemon.linkstate.Batches.link;
import static io.altpath.daemon.linkstate.Batches.metric;
import static io.altpath.daemon.linkstate.Batches.nodeDown;
import static io.altpath.daemon.linkstate.Batches.remove;
import static io.altpath.daemon.linkstate.Batches.up;

import io.altpath.graph.Network;
import io.altpath.v1.Link;
import io.altpath.v1.NodeChange;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.util.Random;

/** Random updates of every kind to the links and nodes of a grid. */
final class RandomUpdates {
  private RandomUpdates() {}

  /** Also changes what few updates do: a link's SRLGs and groups, and a node's overload. */
  static UpdateRequest nextOfAnyKind(Random random, Topology grid, Network now) {
    Link link = grid.getLinks(random.nextInt(grid.getLinksCount()));
    return switch (random.nextInt(6)) {
      case 0 ->
          UpdateRequest.newBuilder()
              .addNodeChanges(
                  NodeChange.newBuilder().setId(link.getTo()).setOverloaded(random.nextInt(3) == 0))
              .build();
      case 1, 2 ->
          UpdateRequest.newBuilder()
              .addLinks(
                  link.toBuilder()
                      .addSrlgs(random.nextInt(8))
                      .addGroups(random.nextInt(3) == 0 ? "red" : "blue"))
              .build();
      default -> next(random, grid, now);
    };
  }

  static UpdateRequest next(Random random, Topology grid, Network now) {
    Link link = grid.getLinks(random.nextInt(grid.getLinksCount()));
    String id = link.getId();
    if (now.linkIndex(id) == Network.ABSENT) {
      String farEnd = now.node(random.nextInt(now.nodes().size())).id();
      boolean moved = random.nextBoolean() && !farEnd.equals(link.getFrom());
      return UpdateRequest.newBuilder()
          .addLinks(link.toBuilder().setTo(moved ? farEnd : link.getTo()))
          .build();
    }
    return switch (random.nextInt(10)) {
      case 0 -> remove(id);
      case 1 -> nodeDown(link.getTo(), random.nextInt(4) == 0);
      case 2 -> down(id);
      case 3, 4, 5 -> up(id);
      case 6, 7 -> available(id, random.nextInt(101));
      case 8 -> change(id, change -> change.setDelayMs(random.nextInt(4)));
      default -> metric(id, random.nextInt(20));
    };
  }
}
