package io.altpath.daemon.cli.paths;

import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.cli.terminal.TerminalText;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.v1.Path;
import io.altpath.v1.SplitCandidate;
import io.altpath.v1.SplitResponse;
import java.util.ArrayList;
import java.util.List;

/**
 * Prints a split's candidates for people, each with the reason that it is selected, kept or
 * filtered.
 */
record SplitPrinter(Output output, PathText text, SplitResponse split) {
  void print() {
    if (split.hasNoPath()) {
      output.line("no pair: " + split.getNoPath().getMessage());
      return;
    }
    try (TextTable table =
        output.table(
            ">#", "REGION", ">COST", ">HOPS", ">DELAY ms", ">FREE Mb/s", ">SHARE Mb/s", "PAIR")) {
      for (int i = 0; i < split.getCandidatesCount(); i++) {
        addRows(table, i);
      }
    }
    output.line("");
    output.line(
        "kept pairs have at least %s Mb/s free on each path%s"
            .formatted(
                TerminalText.number(split.getMinBandwidthMbps()),
                split.hasMaxDelayMs()
                    ? ", as the fastest pair has, and take at most %s ms, as the widest does"
                        .formatted(TerminalText.number(split.getMaxDelayMs()))
                    : ""));
    if (split.getCandidates(0).getSharesMbpsList().stream().allMatch(share -> share == 0)) {
      output.line("the shares are 0 because the class asks for no bandwidth");
    }
    if (split.getThresholdsCount() > 0) {
      output.line(PathText.thresholds(split.getThresholdsList()));
    }
    if (split.getTruncated()) {
      output.line(PathText.TRUNCATED);
    }
  }

  private void addRows(TextTable table, int index) {
    SplitCandidate pair = split.getCandidates(index);
    Path first = pair.getPaths(0);
    Path second = pair.getPaths(1);
    table.row(
        index + 1,
        pair.getRegion(),
        first.getCost() + second.getCost(),
        first.getHops() + second.getHops(),
        first.hasDelayMs() && second.hasDelayMs() ? TerminalText.number(delayMs(pair)) : "-",
        freeMbps(pair),
        pair.getSharesMbps(0) + pair.getSharesMbps(1),
        selectionReason(index) + (pair.getDominated() ? " (dominated, but within epsilon)" : ""));
    for (int i = 0; i < pair.getPathsCount(); i++) {
      Path path = pair.getPaths(i);
      table.row(
          "",
          "",
          path.getCost(),
          path.getHops(),
          PathText.delay(path),
          path.getBandwidthMbps(),
          pair.getSharesMbps(i),
          "  " + text.nodes(path) + "  (" + PathText.links(path) + ")");
    }
  }

  private String selectionReason(int index) {
    SplitCandidate pair = split.getCandidates(index);
    SplitCandidate selected = split.getCandidates(split.getSelected());
    if (index == split.getSelected()) {
      return "SELECTED";
    }
    if (!pair.getTooNarrow() && !pair.getTooSlow()) {
      return pair.getRegion().equals(selected.getRegion())
          ? "kept, but ranks after the selected pair within its region"
          : "kept, but region %s comes after %s".formatted(pair.getRegion(), selected.getRegion());
    }
    List<String> violations = new ArrayList<>();
    if (pair.getTooNarrow()) {
      violations.add(
          "%s Mb/s free is under %s"
              .formatted(
                  TerminalText.number(freeMbps(pair)),
                  TerminalText.number(split.getMinBandwidthMbps())));
    }
    if (pair.getTooSlow()) {
      violations.add(
          "%s ms is over %s"
              .formatted(
                  TerminalText.number(delayMs(pair)), TerminalText.number(split.getMaxDelayMs())));
    }
    return "filtered: " + String.join(", and ", violations);
  }

  private static double freeMbps(SplitCandidate pair) {
    return Math.min(pair.getPaths(0).getBandwidthMbps(), pair.getPaths(1).getBandwidthMbps());
  }

  private static double delayMs(SplitCandidate pair) {
    return Math.max(pair.getPaths(0).getDelayMs(), pair.getPaths(1).getDelayMs());
  }
}
