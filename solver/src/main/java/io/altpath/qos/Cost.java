package io.altpath.qos;

/** What an arc costs. */
public enum Cost {
  /** One over the available Mb/s. */
  INVERSE_BANDWIDTH,
  /** The TE metric. */
  METRIC,
  /** The delay in ms. */
  DELAY,
  /** A convex, piecewise linear function of the bandwidth in use, in Mb/s. */
  LOAD
}
