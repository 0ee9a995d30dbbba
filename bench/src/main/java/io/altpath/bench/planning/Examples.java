package io.altpath.bench.planning;

import io.altpath.demands.Scenario;
import io.altpath.demands.Scenarios;
import io.altpath.demands.TrafficOptions;
import io.altpath.formats.ReadOptions;
import io.altpath.formats.TopologyFile;
import io.altpath.input.TextFile;
import io.altpath.input.Warnings;
import java.nio.file.Path;

/** The papers' networks, each with its starting plan. */
record Examples(Path directory) {
  Scenario read(String name, double alpha) {
    return Scenarios.read(
        TopologyFile.read(directory.resolve(name + ".topology.json"), ReadOptions.NONE).topology(),
        TextFile.of(directory.resolve(name + ".traffic.json")),
        new TrafficOptions(null, null, alpha),
        TextFile.of(directory.resolve(name + ".start.json")),
        new Warnings());
  }
}
