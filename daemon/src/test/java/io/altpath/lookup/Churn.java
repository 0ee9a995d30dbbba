package io.altpath.lookup;

import static io.altpath.linkstate.Batches.THREE_WAYS;
import static io.altpath.linkstate.Batches.add;
import static io.altpath.linkstate.Batches.available;
import static io.altpath.linkstate.Batches.change;
import static io.altpath.linkstate.Batches.down;
import static io.altpath.linkstate.Batches.grid;
import static io.altpath.linkstate.Batches.link;
import static io.altpath.linkstate.Batches.metric;
import static io.altpath.linkstate.Batches.network;
import static io.altpath.linkstate.Batches.nodeDown;
import static io.altpath.linkstate.Batches.remove;
import static io.altpath.linkstate.Batches.removeNode;
import static io.altpath.linkstate.Batches.together;
import static io.altpath.linkstate.Batches.up;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.TopologyRequest;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.NodeChange;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.RoutesResponse;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.WatchRequest;
import io.altpath.v1.WatchResponse;
import io.altpath.v1.RouteChange;
import io.altpath.v1.AltpathGrpc;
import java.util.List;
import java.util.ArrayList;
import java.util.Map;
import java.util.HashMap;
import java.util.Set;
import java.util.HashSet;
import java.util.Random;
import java.util.Iterator;
import io.altpath.input.BadInputException;
import org.junit.jupiter.api.Test;
import io.altpath.graph.Network;

/** Random updates of every kind to the links and nodes of a grid. */
final class Churn {
  private Churn() {}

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
