package io.altpath.daemon.model.commands;

/** A change of link state, which the conductor applies wholly or not at all. */
public sealed interface Command
    permits Update, FeedUpdate, CarrierChange, MeasuredChange, DrainChange, BookingChange {
  /** Whether it asks for nothing, and so does not count as a generation. */
  boolean isEmpty();
}
