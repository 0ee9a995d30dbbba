package io.altpath.daemon.cli.network;

import io.altpath.daemon.analysis.generate.BandwidthDistribution;
import io.altpath.daemon.analysis.generate.GeneratedSids;
import io.altpath.daemon.analysis.generate.LinkLayout;
import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.cli.options.IneffectiveFlags;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.files.topology.NativeJson;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.v1.Topology;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "generate",
    header = "Print a random test network, in the native format.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath generate --nodes 3000 --seed 1 > network.json",
      "  altpath generate --nodes 200 --layout doar-leslie --bandwidths bimodal"
    })
public final class GenerateCommand implements Callable<Integer>, IneffectiveFlags {
  @Option(names = "--nodes", required = true, paramLabel = "N", description = "How many nodes.")
  int nodes;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The same seed gives the same network. Default 1.")
  long seed = 1;

  @Option(
      names = "--layout",
      paramLabel = "LAYOUT",
      description = "random (default), or doar-leslie, which favours short links.")
  String layout = "random";

  @Option(
      names = "--degree",
      paramLabel = "D",
      description =
          "Mean number of links at a node. Default 8, which makes 4N links; 4 for doar-leslie.")
  @Nullable Integer degree;

  @Option(
      names = "--bandwidths",
      paramLabel = "KIND",
      description = "What is available: high (default), uniform, low, bimodal or regional.")
  String bandwidths = "high";

  @Option(names = "--sids", description = "Give every node and link its MPLS SIDs.")
  boolean sids;

  @Mixin Output output;

  /** It prints JSON anyway, so whoever asks for that needs no warning. */
  @Override
  public List<String> ineffectiveFlags() {
    return List.of("--json");
  }

  @Override
  public Integer call() {
    LinkLayout chosen = EnumWords.parse("--layout", layout, LinkLayout.values());
    Topology topology =
        NetworkGenerator.generate(
            nodes,
            seed,
            chosen,
            degree == null ? chosen.defaultDegree() : degree,
            EnumWords.parse("--bandwidths", bandwidths, BandwidthDistribution.values()));
    NativeJson.write(sids ? GeneratedSids.addTo(topology) : topology, output.out());
    return ExitStatus.DONE;
  }
}
