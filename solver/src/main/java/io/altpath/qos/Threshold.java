package io.altpath.qos;

/** The value requested of an objective, and the worst that is acceptable. Delays are in ms. */
public record Threshold(double requested, double acceptable) {
  public Threshold {
    if (!(requested >= 0 && requested <= acceptable && Double.isFinite(acceptable))) {
      throw new IllegalArgumentException(
          "a threshold needs 0 <= requested <= acceptable, not " + requested + ":" + acceptable);
    }
  }
}
