package io.altpath.daemon.cli.options;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** A mixin: the failures that a command is to assume. */
public final class FailureOptions {
  @Option(
      names = "--failed-link",
      order = 0,
      paramLabel = "ID",
      description = "A link to take as failed. This and the next two are repeatable.")
  public List<String> links = new ArrayList<>();

  @Option(names = "--failed-node", order = 1, paramLabel = "NODE", description = "A node likewise.")
  public List<String> nodes = new ArrayList<>();

  @Option(
      names = "--failed-srlg",
      order = 2,
      paramLabel = "N",
      converter = FlagConverters.Unsigned.class,
      description = "A shared-risk link group likewise.")
  public List<Integer> srlgs = new ArrayList<>();
}
