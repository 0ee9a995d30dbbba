package io.altpath.planning.teletraffic;

/** How much work the loss model spends on its last digits. */
public enum Precision {
  /** For figures that are reported. Approximates only links too large for the recursion. */
  EXACT(1e-9, 2000),
  /** For the inside of a search. Approximates every link that holds many calls. */
  APPROXIMATE(1e-4, 100);

  /** An iteration has converged when it moves by less than this share of its largest value. */
  final double tolerance;

  final int maxIterations;

  Precision(double tolerance, int maxIterations) {
    this.tolerance = tolerance;
    this.maxIterations = maxIterations;
  }
}
