package io.altpath.search.ranking;

/** Measures one objective against its ideal and its thresholds. */
final class ObjectiveScale {
  private long maxRequested;
  private long maxAcceptable;
  private double requested;
  private double noise;
  private double acceptableWidth;
  private boolean ignored;
  private long ideal;
  private double requestedWidth;
  private double idealWidth;

  @SuppressWarnings("ReferenceEquality") // No real threshold stands for that one.
  void set(ScaledThreshold threshold) {
    maxRequested = threshold.maxRequested();
    maxAcceptable = threshold.maxAcceptable();
    requested = threshold.requested();
    noise = threshold.noise();
    acceptableWidth = divisor(threshold.acceptable() - requested);
    ignored = threshold == ScaledThreshold.IGNORED;
  }

  void setIdeal(long least) {
    ideal = least;
    requestedWidth = divisor(requested - least);
    idealWidth = divisor(ignored ? 0 : (double) least);
  }

  boolean misses(long value) {
    return value > maxRequested;
  }

  boolean rejects(long value) {
    return value > maxAcceptable;
  }

  /** Returns how far an acceptable value lies across its side of the region. */
  double distance(long value) {
    return misses(value) ? (value - requested) / acceptableWidth : (value - ideal) / requestedWidth;
  }

  /** Returns by what share of the ideal a value exceeds it. */
  double excess(long value) {
    return (value - ideal) / idealWidth;
  }

  /** A side of no width puts every value at distance 0. */
  private double divisor(double width) {
    return width > noise ? width : Double.POSITIVE_INFINITY;
  }
}
