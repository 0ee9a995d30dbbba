package io.altpath.daemon.files.traffic;

import io.altpath.daemon.model.NodeNames;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes a scenario of files, in which every demand must have its nodes and a path. */
public final class ScenarioFiles {
  private ScenarioFiles() {}

  /** Reads traffic for a resolved topology. With no plan, demands take their shortest paths. */
  public static Scenario read(
      Topology topology,
      TextFile traffic,
      TrafficOptions options,
      @Nullable TextFile plan,
      Warnings warnings) {
    List<String> nodeIds = topology.getNodesList().stream().map(Node::getId).toList();
    NodeNames names = NodeMessages.names(topology.getNodesList());
    Consumer<BadInputException> refuse =
        problem -> {
          throw problem;
        };
    Scenario scenario =
        TrafficFile.read(traffic, options, nodeIds, warnings)
            .on(TopologyMessages.toNetwork(topology), names::id, warnings, refuse);
    if (scenario.demands() == 0) {
      throw new BadInputException(traffic.name() + ": there is no demand between two nodes");
    }
    return plan == null ? scenario : PlanFile.read(plan, scenario, names::id, warnings);
  }
}
