package io.altpath.daemon.cli.analysis;

import static java.util.stream.Collectors.joining;

import io.altpath.daemon.analysis.audit.Auditor;
import io.altpath.daemon.cli.options.IneffectiveFlags;
import io.altpath.daemon.cli.options.NetworkOptions;
import io.altpath.daemon.cli.options.OfflineNetwork;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.cli.terminal.TerminalText;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.Audit;
import io.altpath.v1.Audit.Ends;
import io.altpath.v1.Audit.Finding;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "audit",
    header = "List the single failures that break routes, worst first.",
    description =
        "Tries every link, node and SRLG. A route is cut off when no path is left, and out of bounds"
            + " when none of those left is within the class's bounds.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath audit --topology config/europe.json --from Lisbon --max-delay 16",
      "  altpath audit --class voice --fail-on link,srlg"
    })
public final class AuditCommand implements Callable<Integer>, IneffectiveFlags {
  private enum FindingKind {
    LINK,
    NODE,
    SRLG,
    NO_PATH,
    ANY
  }

  @Option(
      names = "--from",
      order = 1,
      paramLabel = "NODE",
      description = "A source, by id or name. Repeatable. Default: every node.")
  List<String> from = new ArrayList<>();

  @Option(
      names = "--fail-on",
      order = 2,
      paramLabel = "LIST",
      description =
          "Exit with 1 on a finding of these kinds: link, node, srlg, no-path (a route has none even"
              + " now), or any.")
  @Nullable String failOn;

  @Option(
      names = "--examples",
      order = 3,
      paramLabel = "N",
      description = "How many of the routes behind each count to name. Default 3.")
  int examples = 3;

  @Mixin NetworkOptions options;
  @Mixin Output output;

  @Override
  public List<String> ineffectiveFlags() {
    return List.of("--paths", "--protect", "--hop-slack", "--threshold", "--acceptable-only");
  }

  @Override
  public Integer call() {
    Set<FindingKind> failingKinds = EnumSet.noneOf(FindingKind.class);
    for (String word : failOn == null ? new String[0] : failOn.split(",", -1)) {
      failingKinds.add(EnumWords.parse("--fail-on", word, FindingKind.values()));
    }
    if (examples < 0) {
      throw new BadInputException("--examples must be 0 or more, not " + examples);
    }
    OfflineNetwork input = options.load();
    IneffectiveFlags.warn(output.command, ineffectiveFlags(), "on this command");
    List<Integer> sources =
        from.isEmpty()
            ? IntStream.range(0, input.network().nodes().size()).boxed().toList()
            : from.stream().map(node -> input.node("--from", node)).distinct().toList();
    Audit audit = Auditor.audit(input.network(), input.rankedClass(), sources, examples);
    if (output.isJson()) {
      output.json(audit);
    } else {
      print(audit, new PathText(input.names()));
    }
    if (audit.getTruncated() != 0) {
      output.warn(
          "the search ran out of budget for "
              + TerminalText.count(Integer.toUnsignedLong(audit.getTruncated()), "route")
              + ", so the findings may be wrong for those");
    }
    boolean fails =
        findingKinds(audit).stream()
            .anyMatch(f -> failingKinds.contains(f) || failingKinds.contains(FindingKind.ANY));
    return fails ? ExitStatus.NO_PATH : ExitStatus.DONE;
  }

  private static Set<FindingKind> findingKinds(Audit audit) {
    Set<FindingKind> found = EnumSet.noneOf(FindingKind.class);
    audit
        .getFindingsList()
        .forEach(f -> found.add(FindingKind.valueOf(f.getRisk().getKindCase().name())));
    if (audit.getNoPath() != 0) {
      found.add(FindingKind.NO_PATH);
    }
    return found;
  }

  private void print(Audit audit, PathText text) {
    long noPath = Integer.toUnsignedLong(audit.getNoPath());
    long routed = Integer.toUnsignedLong(audit.getRoutes()) - noPath;
    if (noPath > 0) {
      String named = routes(audit.getNoPathExamplesList(), noPath, text);
      output.line(
          "No path even now for "
              + TerminalText.count(noPath, "route")
              + (examples > 0 ? ": " : ".")
              + named);
    }
    if (audit.getFindingsCount() == 0) {
      if (routed > 0 || noPath == 0) {
        output.line("No single failure breaks any of " + TerminalText.count(routed, "route") + ".");
      }
      return;
    }
    output.line(
        TerminalText.count(audit.getFindingsCount(), "single failure")
            + " would break some of "
            + TerminalText.count(routed, "route")
            + ".");
    output.line("");
    try (TextTable table = output.table("FAILURE", ">CUT OFF", ">OUT OF BOUNDS", "ROUTES")) {
      audit.getFindingsList().forEach(finding -> addRow(table, finding, text));
    }
  }

  private void addRow(TextTable table, Finding finding, PathText text) {
    long cutOff = Integer.toUnsignedLong(finding.getCutOff());
    long outOfBounds = Integer.toUnsignedLong(finding.getOutOfBounds());
    String cut = routes(finding.getCutOffExamplesList(), cutOff, text);
    String out = routes(finding.getOutOfBoundsExamplesList(), outOfBounds, text);
    table.row(
        text.risks(List.of(finding.getRisk())),
        cutOff,
        outOfBounds,
        cut.isEmpty() || out.isEmpty() ? cut + out : cut + "; out of bounds: " + out);
  }

  private static String routes(List<Ends> named, long count, PathText text) {
    return named.stream()
        .map(ends -> text.node(ends.getFrom()) + " > " + text.node(ends.getTo()))
        .collect(joining(", ", "", named.isEmpty() || named.size() == count ? "" : ", ..."));
  }
}
