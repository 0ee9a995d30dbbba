package io.altpath.arithmetic;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.graph.ArcState;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import org.junit.jupiter.api.Test;

class CostsTest {
  @Test
  void inverseBandwidthIsRightToAMillionthFromAKilobitToATerabit() {
    for (double mbps = 0.001; mbps <= 1e6; mbps *= 1.37) {
      double exact = 1 / Units.mbps(Units.bps(mbps));
      assertEquals(exact, cost(Cost.INVERSE_BANDWIDTH, 1e6, mbps), exact / 1e6);
    }
  }

  @Test
  void loadBendsAtEachTenthFromHalfFull() {
    double[] used = {0, 50, 60, 70, 80, 90, 100};
    double[] expected = {0, 50, 70, 120, 270, 870, 3870};
    for (int i = 0; i < used.length; i++) {
      assertEquals(expected[i], cost(Cost.LOAD, 100, 100 - used[i]));
    }
  }

  @Test
  void sumsSaturate() {
    assertEquals(Costs.SATURATED, Costs.sum(Costs.SATURATED, Costs.SATURATED));
  }

  private static double cost(Cost cost, double capacityMbps, double availableMbps) {
    ArcState arc = new ArcState(Units.bps(capacityMbps), Units.bps(availableMbps), 0, 0);
    return Costs.units(cost, arc) / Costs.unitsInOne(cost);
  }
}
