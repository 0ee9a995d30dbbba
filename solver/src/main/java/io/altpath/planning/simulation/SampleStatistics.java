package io.altpath.planning.simulation;

/** Collects one figure from independent replications. */
final class SampleStatistics {
  private static final double[] STUDENT_T_TABLE = {12.706, 4.303, 3.182, 2.776, 2.571, 2.447};

  private int count;
  private double mean;
  private double squares;

  void add(double value) {
    double step = value - mean;
    mean += step / ++count;
    squares += step * (value - mean);
  }

  double mean() {
    return mean;
  }

  /** With under two values nothing is known of a share's error, so the margin is 1. */
  Estimate estimate() {
    return new Estimate(
        mean, count < 2 ? 1 : studentT(count - 1) * Math.sqrt(squares / (count - 1) / count));
  }

  /** Returns the 97.5% point of Student's t: from a table, then by its expansion in 1/degrees. */
  static double studentT(int degrees) {
    if (degrees <= STUDENT_T_TABLE.length) {
      return STUDENT_T_TABLE[degrees - 1];
    }
    return 1.95996 + (2.37227 + (2.8225 + 2.5558 / degrees) / degrees) / degrees;
  }
}
