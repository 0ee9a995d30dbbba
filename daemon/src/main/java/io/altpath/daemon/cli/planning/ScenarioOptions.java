package io.altpath.daemon.cli.planning;

import io.altpath.daemon.cli.options.FileOptions;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.files.traffic.Scenario;
import io.altpath.daemon.files.traffic.ScenarioFiles;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Topology;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A mixin: the network and traffic of the commands that plan and simulate. */
final class ScenarioOptions {
  @Option(names = "--topology", order = 1, paramLabel = "FILE", description = "The network.")
  @Nullable Path topologyFile;

  @Option(
      names = "--config",
      order = 1,
      paramLabel = "FILE",
      description = "Take the network from this configuration. Its [planning] table is not read.")
  @Nullable Path config;

  @Option(
      names = "--traffic",
      order = 2,
      paramLabel = "FILE",
      description = "The demands: JSON, a table, SNDlib or REPETITA.")
  @Nullable Path trafficFile;

  @Option(
      names = "--load",
      order = 4,
      paramLabel = "X",
      description = "Multiply every demand's Erlangs by this (1).")
  double load = 1;

  @Mixin TrafficFlags trafficFlags;
  @Mixin FileOptions fileOptions;

  boolean hasNetwork() {
    return topologyFile != null || config != null;
  }

  /** Reads the files and prints their warnings. With no plan, demands take their shortest paths. */
  Scenario read(@Nullable Path planFile, Output output) {
    if (!hasNetwork() || trafficFile == null) {
      throw new BadInputException("give both --topology and --traffic");
    }
    Quantity.requireWithin("--load", load, 1e-6, 1e6);
    Topology topology = fileOptions.read(topologyFile, config);
    Warnings warnings = new Warnings();
    TextFile traffic = TextFile.of(trafficFile);
    TextFile plan = planFile == null ? null : TextFile.of(planFile);
    Scenario scenario =
        ScenarioFiles.read(topology, traffic, trafficFlags.toOptions(), plan, warnings);
    warnings.lines().forEach(output::warn);
    return scenario.times(load);
  }
}
