package io.altpath.planning.simulation;

/** A mean with the half-width of its 95% confidence interval. */
public record Estimate(double mean, double margin) {}
