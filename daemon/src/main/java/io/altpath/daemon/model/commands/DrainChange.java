package io.altpath.daemon.model.commands;

import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.ElementId;
import java.util.List;

/** Ends some drains, and begins others or gives them new terms. Nodes go by id. */
public record DrainChange(List<ElementId> ended, List<Drain> begun) implements Command {
  @Override
  public boolean isEmpty() {
    return ended.isEmpty() && begun.isEmpty();
  }
}
