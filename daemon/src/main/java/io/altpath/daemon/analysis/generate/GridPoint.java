package io.altpath.daemon.analysis.generate;

import java.util.Random;

/** A place on the papers' grid of 400 by 240 points, 10 km apart. */
record GridPoint(int x, int y) {
  private static final int WIDTH = 400;
  private static final int HEIGHT = 240;
  private static final double SPACING_KM = 10;
  private static final double KM_PER_DEGREE = 111.195;

  static final double DIAGONAL_KM = new GridPoint(0, 0).kilometresTo(new GridPoint(WIDTH, HEIGHT));

  static GridPoint random(Random random) {
    return new GridPoint(random.nextInt(WIDTH), random.nextInt(HEIGHT));
  }

  double kilometresTo(GridPoint other) {
    return SPACING_KM * StrictMath.hypot(x - other.x, y - other.y);
  }

  /** The grid is centred on 0°, 0°, where a map distorts it least. */
  double latitude() {
    return degrees(y - HEIGHT / 2);
  }

  double longitude() {
    return degrees(x - WIDTH / 2);
  }

  private static double degrees(int points) {
    return Math.round(points * SPACING_KM / KM_PER_DEGREE * 1e3) / 1e3;
  }
}
