package io.altpath.daemon.analysis.generate;

import java.util.Random;

/** How available bandwidth is drawn from the 76 values 0.52, 2.52, ..., 150.52 Mb/s. */
public enum BandwidthDistribution {
  /** Mostly wide links, as in "An automatic reference point-like approach". */
  HIGH(5, 10, 15, 20, 50),
  /** Distribution 1 of "A bicriterion approach for routing problems in multimedia networks". */
  UNIFORM(20, 20, 20, 20, 20),
  /** Its distribution 2: mostly narrow links. */
  LOW(50, 20, 15, 10, 5),
  /** Its distribution 3: mostly the narrowest and the widest. */
  BIMODAL(41, 6, 6, 6, 41),
  /** Its spatial partition: narrow in the west, wide in the east, and anything between regions. */
  REGIONAL();

  private static final int VALUES = 76;

  @SuppressWarnings("ImmutableEnumChecker") // Private and never written.
  private final int[] percentages;

  BandwidthDistribution(int... percentages) {
    this.percentages = percentages;
  }

  double drawMbps(Random random, GridPoint a, GridPoint b) {
    int step;
    if (this != REGIONAL) {
      step = drawFromBand(random, drawBand(random), percentages.length);
    } else if (region(a) == region(b)) {
      step = drawFromBand(random, region(a), 3);
    } else {
      step = random.nextInt(VALUES);
    }
    return (52 + 200 * step) / 100.0;
  }

  private int drawBand(Random random) {
    int band = 0;
    for (int left = random.nextInt(100); left >= percentages[band]; band++) {
      left -= percentages[band];
    }
    return band;
  }

  /** The bands are equal, but for the last, which also takes the 76th value. */
  private static int drawFromBand(Random random, int band, int bands) {
    int width = VALUES / bands;
    return band * width + random.nextInt(band == bands - 1 ? width + 1 : width);
  }

  private static int region(GridPoint point) {
    return Math.min(2, point.x() / 130);
  }
}
