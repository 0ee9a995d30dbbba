package io.altpath.bench.planning;

import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.files.traffic.Scenario;
import io.altpath.daemon.files.traffic.ScenarioFiles;
import io.altpath.daemon.files.traffic.TrafficOptions;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import java.nio.file.Path;

/** The papers' networks, each with its starting plan. */
record PaperNetworks(Path directory) {
  Scenario read(String name, double alpha) {
    return ScenarioFiles.read(
        TopologyFile.read(directory.resolve(name + ".topology.json"), ReadOptions.NONE).topology(),
        TextFile.of(directory.resolve(name + ".traffic.json")),
        new TrafficOptions(null, null, alpha),
        TextFile.of(directory.resolve(name + ".start.json")),
        new Warnings());
  }
}
