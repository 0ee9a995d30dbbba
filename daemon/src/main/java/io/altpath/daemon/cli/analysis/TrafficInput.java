package io.altpath.daemon.cli.analysis;

import com.google.common.collect.Lists;
import io.altpath.daemon.analysis.load.OfferedTraffic;
import io.altpath.daemon.cli.options.IneffectiveFlags;
import io.altpath.daemon.cli.options.OfflineNetwork;
import io.altpath.daemon.cli.planning.TrafficFlags;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.files.traffic.DemandMatrix;
import io.altpath.daemon.files.traffic.TrafficFile;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A mixin: the traffic matrix of a command that shows link loads. */
final class TrafficInput {
  /** Loads are mean rates, which alpha does not change. */
  static final List<String> INEFFECTIVE_FLAGS = List.of("--alpha");

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--traffic",
      order = 6,
      paramLabel = "FILE",
      description = "A traffic matrix, for each link's load before and after a failure.")
  @Nullable Path file;

  @Mixin TrafficFlags flags;

  /** Reads the file, if one is given, and prints its warnings. It must name only these nodes. */
  @Nullable DemandMatrix read(Supplier<Topology> topology) {
    IneffectiveFlags.warn(command, INEFFECTIVE_FLAGS, "on this command");
    if (file == null) {
      IneffectiveFlags.warn(
          command,
          List.of("--services", "--call-bandwidth", "--traffic-column"),
          "without --traffic");
      return null;
    }
    List<Node> nodes = topology.get().getNodesList();
    Warnings warnings = new Warnings();
    DemandMatrix matrix =
        TrafficFile.read(
            TextFile.of(file), flags.toOptions(), Lists.transform(nodes, Node::getId), warnings);
    matrix.requireNodes(NodeMessages.names(nodes)::id);
    if (matrix.message().getDemandsCount() == 0) {
      throw new BadInputException(file + ": there is no demand");
    }
    warnings.lines().forEach(warning -> Output.warn(command, warning));
    return matrix;
  }

  /** Likewise, as rates between the nodes of a network. */
  @Nullable OfferedTraffic readFor(OfflineNetwork input) {
    DemandMatrix matrix = read(input::topology);
    return matrix == null ? null : new OfferedTraffic(matrix, input.network(), input.names()::id);
  }
}
