package io.altpath.daemon.cli.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.altpath.daemon.analysis.load.OfferedTraffic;
import io.altpath.daemon.analysis.report.Report;
import io.altpath.daemon.cli.options.IneffectiveFlags;
import io.altpath.daemon.cli.options.NetworkOptions;
import io.altpath.daemon.cli.options.OfflineNetwork;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.routing.impact.FailureSweep;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "report",
    header = "Write an HTML page that maps a source's routes and what each failure does to them.",
    description = "The page is one file, and needs no network.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath report --topology config/europe.json --from Lisbon --output europe.html",
      "  altpath report --class voice --traffic demands.csv > voice.html"
    })
public final class ReportCommand implements Callable<Integer>, IneffectiveFlags {
  @Spec CommandSpec command;

  @Option(
      names = "--from",
      order = 1,
      paramLabel = "NODE",
      description = "The source. Default: the daemon's own, or the node with the most links.")
  @Nullable String from;

  @Option(
      names = "--to",
      order = 2,
      paramLabel = "NODE",
      description = "The destination that the page opens with. Default: a far one.")
  @Nullable String to;

  @Option(
      names = {"-o", "--output"},
      order = 3,
      paramLabel = "FILE",
      description = "Where to write the page. Default: standard output.")
  @Nullable Path page;

  @Mixin NetworkOptions options;
  @Mixin TrafficInput traffic;

  @Override
  public List<String> ineffectiveFlags() {
    return TrafficInput.INEFFECTIVE_FLAGS;
  }

  @Override
  public Integer call() throws IOException {
    if (page == null && writesToTerminal()) {
      throw new BadInputException("a terminal cannot show the page: give --output report.html");
    }
    OfflineNetwork input = options.load();
    int source = from == null ? defaultSource(input) : input.node("--from", from);
    int destination = to == null ? Network.ABSENT : input.node("--to", to);
    if (source == destination) {
      throw new BadInputException(
          "the source and the destination are the same node, "
              + SafeText.quote(input.network().node(source).id()));
    }
    OfferedTraffic offered = traffic.readFor(input);
    Report report =
        Report.compute(
            input.title(),
            input.caveat(),
            input.topology(),
            input.rankedClass(),
            source,
            destination,
            () ->
                offered == null
                    ? null
                    : FailureSweep.run(input.state(), input.selected(), offered));
    if (page == null || page.toString().equals("-")) {
      report.write(command.commandLine().getOut());
    } else {
      save(report, page);
    }
    return ExitStatus.DONE;
  }

  /** Some versions of Java have a console even when output is redirected. */
  private static boolean writesToTerminal() throws IOException {
    return new File("/dev/stdout").getCanonicalPath().matches("/dev/(pts/|tty).*");
  }

  private void save(Report report, Path path) throws IOException {
    for (Path input : Arrays.asList(options.file, options.config, traffic.file)) {
      if (input != null
          && Files.exists(input)
          && Files.exists(path)
          && Files.isSameFile(input, path)) {
        throw new BadInputException("--output would overwrite the input file " + input);
      }
    }
    try (Writer out = Files.newBufferedWriter(path, UTF_8)) {
      report.write(out);
    } catch (IOException e) {
      throw new IOException("cannot write " + path + ": " + TextFile.describe(e), e);
    }
  }

  private static int defaultSource(OfflineNetwork input) {
    Network network = input.network();
    for (String source : input.sources()) {
      if (network.nodeIndex(source) != Network.ABSENT) {
        return network.nodeIndex(source);
      }
    }
    Multiset<String> ends = HashMultiset.create();
    network.links().forEach(link -> ends.addAll(List.of(link.from(), link.to())));
    Node hub = Collections.max(network.nodes(), Comparator.comparing(n -> ends.count(n.id())));
    return network.nodeIndex(hub.id());
  }
}
