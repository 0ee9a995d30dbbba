package io.altpath.planning.teletraffic;

import java.util.function.Consumer;

/**
 * Solves x = f(x) by damped substitution. Plain substitution oscillates on loaded networks, so each
 * step goes only part of the way, as far as Aitken's rule suggests from the last two residuals.
 */
final class FixedPoint {
  private static final double NEGLIGIBLE = 1e-13;

  /** After this many iterations the steps shorten, to break any cycle that Aitken's rule is in. */
  private static final int UNLIMITED_STEP_ITERATIONS = 40;

  private final Precision precision;
  private final double[] image;
  private final double[] residual;

  FixedPoint(int size, Precision precision) {
    this.precision = precision;
    image = new double[size];
    residual = new double[size];
  }

  /**
   * Moves {@code x} to a fixed point, and returns whether it got there. The last call of {@code f}
   * saw the final {@code x}.
   *
   * @param f writes the image of the present {@code x} into its argument
   */
  boolean solve(double[] x, Consumer<double[]> f) {
    double damping = 0.6;
    for (int iteration = 0; ; iteration++) {
      f.accept(image);
      double maxValue = 0;
      double maxResidual = 0;
      double residualDotChange = 0;
      double changeSquared = 0;
      for (int i = 0; i < x.length; i++) {
        double now = image[i] - x[i];
        double change = residual[i] - now;
        residualDotChange += residual[i] * change;
        changeSquared += change * change;
        residual[i] = now;
        maxValue = Math.abs(image[i]) > maxValue ? Math.abs(image[i]) : maxValue;
        maxResidual = Math.abs(now) > maxResidual ? Math.abs(now) : maxResidual;
      }
      boolean converged = maxResidual <= precision.tolerance * maxValue + NEGLIGIBLE;
      if (converged || iteration == precision.maxIterations) {
        return converged;
      }
      if (iteration > 0 && changeSquared > 0) {
        double maxDamping =
            Math.min(1, Math.max(0.1, (double) UNLIMITED_STEP_ITERATIONS / iteration));
        // A residual that grows without turning is on its way to a distant fixed point.
        damping =
            residualDotChange < 0
                ? maxDamping
                : Math.min(maxDamping, Math.max(0.02, damping * residualDotChange / changeSquared));
      }
      for (int i = 0; i < x.length; i++) {
        x[i] += damping * residual[i];
      }
    }
  }
}
