package io.altpath.daemon.model;

/** A range of MPLS labels, as in a segment routing global block. */
public record LabelBlock(int first, int size) {}
