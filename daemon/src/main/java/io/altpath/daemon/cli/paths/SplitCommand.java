package io.altpath.daemon.cli.paths;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.FlagConverters;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.schema.RouteMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.qos.SplitRules;
import io.altpath.route.Split;
import io.altpath.solver.Solver;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.SplitRequest;
import io.altpath.v1.SplitResponse;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "split",
    header = "Share traffic between two disjoint paths.",
    description =
        "Lists a pair for each non-dominated total of cost and hops, says why each is kept or"
            + " filtered, and selects one. The two paths carry --bandwidth together, and each"
            + " meets the other bounds alone. The cost is load unless given.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath split --to Vienna --bandwidth 8G",
      "  altpath split --topology links.csv --from Lisbon --to Vienna --disjoint srlg"
    })
public final class SplitCommand extends PathCommand {
  private final io.altpath.v1.TrafficClass.Builder rules = io.altpath.v1.TrafficClass.newBuilder();

  @Option(
      names = "--to",
      order = 2,
      required = true,
      paramLabel = "NODE",
      description = "The destination.")
  String to = "";

  @Option(
      names = "--disjoint",
      order = 6,
      paramLabel = "KIND",
      description = "What the paths may not share: node (default), link, or srlg and node.")
  void disjoint(String kind) {
    rules.setDisjoint(kind);
  }

  @Option(
      names = "--epsilon",
      order = 7,
      paramLabel = "E",
      description = "Also consider pairs up to 1 + E times as dear as one that dominates them.")
  void epsilon(double epsilon) {
    rules.setEpsilon(epsilon);
  }

  @Option(
      names = "--epsilon-pairs",
      order = 8,
      converter = FlagConverters.Unsigned.class,
      paramLabel = "N",
      description = "The most pairs that --epsilon may add. Default 16.")
  void epsilonPairs(int pairs) {
    rules.setEpsilonPairs(pairs);
  }

  @Override
  String to() {
    if (to.isEmpty()) {
      throw new BadInputException("--to: a split needs a destination");
    }
    return to;
  }

  @Override
  public List<String> ineffectiveFlags() {
    return List.of("--paths", "--protect");
  }

  @Override
  io.altpath.v1.TrafficClass classMessage() {
    return rules.clone().mergeFrom(options.flags.message()).build();
  }

  @Override
  boolean isSplit() {
    return true;
  }

  @Override
  int runOnFile(FileQuery p) {
    SplitRules checked = Objects.requireNonNull(p.namedClass().split());
    Split split =
        new Solver().split(p.network(), p.trafficClass(), checked, p.source(), p.destination());
    return print(RouteMessages.split(split, p.trafficClass(), p.segments()), p.text());
  }

  @Override
  int runOnDaemon(DaemonClient client, RoutesRequest request) {
    SplitRequest.Builder split =
        SplitRequest.newBuilder().setFrom(request.getFrom()).setTo(request.getTo());
    if (request.hasTrafficClass()) {
      split.setTrafficClass(request.getTrafficClass());
    } else {
      split.setClassName(request.getClassName());
    }
    return print(client.call(stub -> stub.split(split.build())), text(client));
  }

  private int print(SplitResponse split, PathText text) {
    if (output.isJson()) {
      output.json(split);
    } else {
      new SplitPrinter(output, text, split).print();
    }
    return split.hasNoPath() ? ExitStatus.NO_PATH : ExitStatus.DONE;
  }
}
