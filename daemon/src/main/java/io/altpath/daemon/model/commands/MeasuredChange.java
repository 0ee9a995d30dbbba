package io.altpath.daemon.model.commands;

import io.altpath.daemon.model.Measurement;
import java.util.Map;

/** Lays exactly these measurements over the links with these ids, until the next such command. */
public record MeasuredChange(Map<String, Measurement> byLink) implements Command {
  public MeasuredChange {
    byLink = Map.copyOf(byLink);
  }

  @Override
  public boolean isEmpty() {
    return false;
  }
}
