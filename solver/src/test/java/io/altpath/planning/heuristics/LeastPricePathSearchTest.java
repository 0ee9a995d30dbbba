package io.altpath.planning.heuristics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Plan;
import io.altpath.planning.traffic.RandomScenarios;
import io.altpath.planning.traffic.SampleScenario;
import io.altpath.planning.traffic.Service;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class LeastPricePathSearchTest {
  @Test
  void itFindsTheCheapestOfAllPathsWithinTheBounds() {
    for (int seed = 0; seed < 60; seed++) {
      SampleScenario sample = RandomScenarios.threeServices(seed, 1);
      double[] prices =
          new SplittableRandom(seed)
              .ints(2L * sample.network().links().size(), 0, 5)
              .asDoubleStream()
              .toArray();
      ToDoubleFunction<int[]> price = path -> Arrays.stream(path).mapToDouble(a -> prices[a]).sum();
      LeastPricePathSearch search = new LeastPricePathSearch(sample.network());
      for (Demand demand : sample.traffic().demands()) {
        Service service = sample.traffic().services().get(demand.service());
        List<int[]> all = RandomScenarios.paths(sample.network(), service, demand);
        double least = all.stream().mapToDouble(price).min().orElseThrow();
        int[] found = search.find(demand, service, Plan.NO_PATH, arc -> prices[arc]);
        assertTrue(all.stream().anyMatch(path -> Arrays.equals(path, found)));
        assertEquals(least, price.applyAsDouble(found));
        search.searchFrom(demand.source(), service, arc -> prices[arc]);
        assertEquals(least, search.priceTo(demand.destination()));
      }
    }
  }
}
