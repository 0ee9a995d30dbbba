package io.altpath.daemon.cli.operations;

import io.altpath.daemon.support.input.BadInputException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** A mixin: the links and nodes to drain or undrain. */
final class DrainOptions {
  @Option(names = "--link", order = 0, paramLabel = "ID", description = "A link. Repeatable.")
  List<String> links = new ArrayList<>();

  @Option(
      names = "--node",
      order = 1,
      paramLabel = "NODE",
      description = "A node, by id or name. Repeatable.")
  List<String> nodes = new ArrayList<>();

  void requireAny() {
    if (links.isEmpty() && nodes.isEmpty()) {
      throw new BadInputException("give --link or --node");
    }
  }
}
