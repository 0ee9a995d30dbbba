package io.altpath.daemon.routing.plan;

import io.altpath.daemon.files.traffic.DemandMatrix;
import io.altpath.daemon.files.traffic.Scenario;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Warnings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A matrix laid on the network of one moment, without the demands that it cannot carry. */
final class PlacedDemands {
  private static final int MAX_NAMED = 10;

  private final LinkState state;
  private final Map<String, BadInputException> unknownNodes = new HashMap<>();
  private final List<String> leftOut = new ArrayList<>();
  private final Scenario scenario;
  private int unnamed;

  PlacedDemands(DemandMatrix matrix, Snapshot snapshot, Warnings warnings) {
    state = snapshot.state();
    scenario = matrix.on(snapshot.settled(), this::id, warnings, this::leaveOut);
    if (unnamed > 0) {
      leftOut.add(unnamed + " more left out of the plan");
    }
  }

  Scenario scenario() {
    return scenario;
  }

  /** Names the first demands that have an unknown node or no path, and counts the rest. */
  List<String> leftOut() {
    return leftOut;
  }

  /** Remembers each refusal, since finding near names is slow and many demands share a node. */
  private String id(String name) {
    BadInputException earlier = unknownNodes.get(name);
    if (earlier != null) {
      throw earlier;
    }
    try {
      return state.network().node(state.requireNode(name)).id();
    } catch (BadInputException e) {
      unknownNodes.put(name, e);
      throw e;
    }
  }

  private void leaveOut(BadInputException problem) {
    if (leftOut.size() < MAX_NAMED) {
      leftOut.add("left out of the plan: " + problem.getMessage());
    } else {
      unnamed++;
    }
  }
}
