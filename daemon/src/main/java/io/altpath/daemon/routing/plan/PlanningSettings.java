package io.altpath.daemon.routing.plan;

import io.altpath.daemon.files.traffic.DemandMatrix;
import io.altpath.daemon.files.traffic.TrafficFile;
import io.altpath.daemon.files.traffic.TrafficOptions;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.planning.heuristics.PlanLimits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The [planning] table.
 *
 * @param matrix that of the traffic file, if there is one
 * @param warnings from reading it
 * @param timeLimit of the search in each period
 * @param minGain the share by which a plan must be better to replace the one in force
 * @param estimate whether to plan for the calls that are seen
 */
public record PlanningSettings(
    @Nullable DemandMatrix matrix,
    List<String> warnings,
    Duration period,
    Duration timeLimit,
    double minGain,
    PlanLimits limits,
    boolean estimate) {
  private static final Duration MAX_DEFAULT_LIMIT = Duration.ofSeconds(10);

  /**
   * Reads the table, which may be absent, and its traffic file.
   *
   * @param initial the network of the topology file, whose nodes a REPETITA file numbers
   */
  public static PlanningSettings read(ConfigTable root, Duration period, Network initial) {
    ConfigTable table = root.table("planning");
    Duration fifth = period.dividedBy(5);
    Duration timeLimit =
        table
            .duration("time_limit")
            .orElse(fifth.compareTo(MAX_DEFAULT_LIMIT) < 0 ? fifth : MAX_DEFAULT_LIMIT);
    if (timeLimit.compareTo(period) > 0) {
      throw table.refuse("time_limit", "must not be longer than the period");
    }
    PlanLimits limits =
        new PlanLimits(
            table.number("max_worst_blocking", 0, 1).orElse(PlanLimits.NONE.maxWorstBlocking()),
            table.number("min_best_effort_revenue", 0, 1e15).orElse(0.0));
    double minGain = table.number("min_gain", 0, 1).orElse(0.01);
    Warnings warnings = new Warnings();
    DemandMatrix matrix = matrix(table, initial, warnings);
    return new PlanningSettings(
        matrix,
        warnings.lines(),
        period,
        timeLimit,
        minGain,
        limits,
        table.bool("estimate").orElse(false));
  }

  private static @Nullable DemandMatrix matrix(
      ConfigTable table, Network initial, Warnings warnings) {
    Optional<Path> file = table.path("traffic");
    var options =
        new TrafficOptions(
            table.path("services").orElse(null),
            table.value("call_bandwidth_mbps", Quantity.BANDWIDTH::parse).orElse(null),
            table.number("alpha", 0, DemandMatrix.MAX_ALPHA).orElse(null),
            table.columns(TrafficOptions::parseColumns));
    if (file.isEmpty()) {
      if (!options.equals(TrafficOptions.NONE)) {
        throw table.missing("traffic");
      }
      return null;
    }
    List<String> nodeIds = initial.nodes().stream().map(Node::id).toList();
    try {
      return TrafficFile.read(TextFile.of(file.get()), options, nodeIds, warnings);
    } catch (BadInputException e) {
      throw table.refuse("traffic", String.valueOf(e.getMessage()));
    }
  }
}
