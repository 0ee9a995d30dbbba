package io.altpath.daemon.model.commands;

import java.util.Set;

/** Keeps exactly these links down, whatever else is said of them, until the next such command. */
public record CarrierChange(Set<String> lost) implements Command {
  public CarrierChange {
    lost = Set.copyOf(lost);
  }

  @Override
  public boolean isEmpty() {
    return false;
  }
}
