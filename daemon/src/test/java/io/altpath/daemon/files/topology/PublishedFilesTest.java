package io.altpath.daemon.files.topology;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.graph.Network;
import io.altpath.qos.Cost;
import io.altpath.qos.SplitRules;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Route;
import io.altpath.route.Split;
import io.altpath.solver.Solver;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Published maps, where they lie beside the checkout: each loads, converts and routes. */
class PublishedFilesTest {
  private static final Path DATA = Path.of("../../shared/data");

  @ParameterizedTest
  @CsvSource({"zoo, .graphml", "topohub, .json", "rocketfuel, .graph"})
  void loadsAndRoutesWithoutTruncation(String collection, String ending) throws IOException {
    assumeTrue(Files.isDirectory(DATA.resolve(collection)), "the published maps are not here");
    List<Path> files;
    try (var all = Files.list(DATA.resolve(collection))) {
      files = all.filter(file -> file.toString().endsWith(ending)).toList();
    }
    assertFalse(files.isEmpty());
    for (Path file : files) {
      Topology topology = TopologyFile.read(file, ReadOptions.NONE).topology();
      assertEquals(topology, Samples.read(Samples.written(topology)), file.toString());
      Network network = TopologyMessages.toNetwork(topology);
      List<Route> routes =
          new Solver().routes(network, TrafficClass.builder().build(), network.tail(0));
      assertTrue(routes.stream().anyMatch(route -> !route.paths().isEmpty()), file.toString());
      assertFalse(routes.stream().anyMatch(Route::truncated), file.toString());
    }
  }

  @ParameterizedTest
  @CsvSource({"rf1221", "rf1239", "rf1755", "rf3967"})
  void splitsWithoutTruncation(String map) {
    Path file = DATA.resolve("rocketfuel").resolve(map + ".graph");
    assumeTrue(Files.exists(file), "the published maps are not here");
    Network network =
        TopologyMessages.toNetwork(TopologyFile.read(file, ReadOptions.NONE).topology());
    for (Cost cost : List.of(Cost.LOAD, Cost.METRIC)) {
      TrafficClass rules = TrafficClass.builder().cost(cost).build();
      List<Split> splits = new Solver().splits(network, rules, SplitRules.DEFAULT, 0);
      assertTrue(splits.stream().anyMatch(split -> !split.candidates().isEmpty()));
      assertFalse(splits.stream().anyMatch(Split::truncated));
    }
  }
}
