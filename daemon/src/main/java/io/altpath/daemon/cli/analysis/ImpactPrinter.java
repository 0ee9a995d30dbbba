package io.altpath.daemon.cli.analysis;

import static io.altpath.daemon.cli.terminal.TerminalText.count;
import static io.altpath.daemon.cli.terminal.TerminalText.number;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.v1.ImpactResponse;
import io.altpath.v1.ImpactResponse.Change;
import io.altpath.v1.ImpactResponse.PolicyChange;
import io.altpath.v1.ImpactResponse.TrafficTotals;
import io.altpath.v1.LinkLoad;
import io.altpath.v1.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Prints an impact for people: tables of routes, policies and loads, and then a summary. */
public final class ImpactPrinter {
  private final Output output;
  private final PathText text;
  private long moved;
  private long lost;
  private long endFailed;

  public ImpactPrinter(Output output, PathText text) {
    this.output = output;
    this.text = text;
  }

  public void printChanges(List<Change> routes, List<PolicyChange> policies) {
    printRoutes(routes.iterator());
    printPolicies(policies);
  }

  /** {@code rest} gives the answer's other fields once the changes have ended. */
  void print(Iterator<Change> changes, Supplier<ImpactResponse> rest) {
    printRoutes(Iterators.filter(changes, this::tally));
    ImpactResponse impact = rest.get();
    printPolicies(impact.getPoliciesList());
    printLoads(impact.getLinkLoadsList());
    printSummary(impact);
  }

  /**
   * Counts a change, and returns whether it gets a row. A failed node's own routes would bury the
   * rest.
   */
  private boolean tally(Change change) {
    if (change.getEndFailed()) {
      endFailed++;
    } else if (change.hasAfter()) {
      moved++;
    } else {
      lost++;
    }
    return !change.getEndFailed();
  }

  private void printRoutes(Iterator<Change> changes) {
    if (!changes.hasNext()) {
      return;
    }
    try (TextTable table = output.table("CLASS", "FROM", "TO", ">HOPS", ">DELAY ms", "NEW PATH")) {
      changes.forEachRemaining(
          change -> {
            List<Path> before = present(change.getBefore(), change.getSecondBefore());
            List<Path> after = present(change.getAfter(), change.getSecondAfter());
            table.row(
                change.getClassName(),
                text.node(change.getFrom()),
                text.node(change.getTo()),
                compare(before, after, path -> String.valueOf(path.getHops())),
                compare(before, after, PathText::delay),
                after.isEmpty() ? "lost" : describe(before, after));
          });
    }
    output.line("");
  }

  private void printPolicies(List<PolicyChange> policies) {
    if (policies.isEmpty()) {
      return;
    }
    try (TextTable table = output.table("POLICY", ">HOPS", ">DELAY ms", "NEW PATH")) {
      for (PolicyChange policy : policies) {
        List<Path> before = present(policy.getBefore());
        List<Path> after = present(policy.getAfter());
        table.row(
            policy.getName(),
            compare(before, after, path -> String.valueOf(path.getHops())),
            compare(before, after, PathText::delay),
            after.isEmpty() ? "withdrawn: " + policy.getReason() : describe(before, after));
      }
    }
    output.line("");
  }

  private void printLoads(List<LinkLoad> loads) {
    List<LinkLoad> busiestFirst =
        loads.stream()
            .filter(load -> load.getBeforeMbps() + load.getAfterMbps() > 0)
            .sorted(Comparator.comparingDouble(load -> -percent(load, load.getAfterMbps())))
            .toList();
    if (busiestFirst.isEmpty()) {
      return;
    }
    try (TextTable table =
        output.table("LINK", "FROM", "TO", ">CAPACITY Mb/s", ">LOAD Mb/s", ">LOAD %", "")) {
      for (LinkLoad load : busiestFirst) {
        table.row(
            load.getLink(),
            text.node(load.getFrom()),
            text.node(load.getTo()),
            load.getCapacityMbps(),
            number(load.getBeforeMbps()) + " -> " + number(load.getAfterMbps()),
            load.getCapacityMbps() == 0
                ? "-"
                : "%.1f -> %.1f"
                    .formatted(
                        percent(load, load.getBeforeMbps()), percent(load, load.getAfterMbps())),
            !load.getOverflows()
                ? ""
                : load.getBeforeMbps() > load.getCapacityMbps()
                    ? "overflows already"
                    : "overflows");
      }
    }
    output.line("");
  }

  private void printSummary(ImpactResponse impact) {
    output.line(
        "Of %s, %d would move and %d would be lost%s."
            .formatted(
                count(Integer.toUnsignedLong(impact.getRoutes()), "route"),
                moved,
                lost,
                endFailed == 0 ? "" : ", besides " + endFailed + " to or from a failed node"));
    if (impact.hasTraffic()) {
      TrafficTotals traffic = impact.getTraffic();
      output.line(
          "Of %s Mb/s, %s would have no path, against %s now."
              .formatted(
                  number(traffic.getOfferedMbps()),
                  number(traffic.getUnroutedAfterMbps()),
                  number(traffic.getUnroutedBeforeMbps())));
      List<String> links =
          impact.getLinkLoadsList().stream()
              .filter(LinkLoad::getOverflows)
              .map(LinkLoad::getLink)
              .distinct()
              .toList();
      output.line(
          links.isEmpty()
              ? "No link would overflow."
              : count(links.size(), "link") + " would overflow: " + String.join(", ", links));
    }
  }

  /** Names the links too where the nodes would not show the change. */
  private String describe(List<Path> before, List<Path> after) {
    return after.stream()
        .map(path -> text.distinguishing(Iterables.concat(before, after), path))
        .collect(joining(" and "));
  }

  /** Writes "4 -> 5". A split's two figures stand as "4/3". */
  private static String compare(
      List<Path> before, List<Path> after, Function<Path, String> figure) {
    return Stream.of(before, after)
        .map(paths -> paths.isEmpty() ? "none" : paths.stream().map(figure).collect(joining("/")))
        .collect(joining(" -> "));
  }

  private static List<Path> present(Path... paths) {
    return Arrays.stream(paths).filter(path -> path.getHops() > 0).toList();
  }

  private static double percent(LinkLoad load, double mbps) {
    return mbps == 0 ? 0 : 100 * mbps / load.getCapacityMbps();
  }
}
