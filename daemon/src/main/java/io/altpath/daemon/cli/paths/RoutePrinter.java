package io.altpath.daemon.cli.paths;

import com.google.common.collect.Iterables;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.v1.Path;
import io.altpath.v1.Route;
import io.altpath.v1.Threshold;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Prints ranked routes and Pareto fronts for people. */
record RoutePrinter(Output output, PathText text) {
  private static final List<String> FIGURES =
      List.of(">#", "REGION", ">COST", ">HOPS", ">DELAY ms", ">FREE Mb/s", "PATH");

  /** Prints one route in full, with the ids of its links. */
  void printOne(Route route) {
    if (route.hasNoPath()) {
      output.line(PathText.noPath(route.getNoPath()));
      return;
    }
    List<String> last =
        route.getPaths(0).getSegmentsCount() > 0 ? List.of("LINKS", "SEGMENTS") : List.of("LINKS");
    try (TextTable table = output.table(headings(List.of(), last))) {
      int position = 0;
      for (Path path : listed(route)) {
        List<Object> cells = cells(route, position++, path);
        cells.add(text.nodes(path));
        cells.add(PathText.links(path));
        if (path.getSegmentsCount() > 0) {
          cells.add(text.segments(path));
        }
        table.row(cells.toArray());
      }
    }
    List<String> notes = notes(route);
    if (!notes.isEmpty() || route.getThresholdsCount() > 0) {
      output.line("");
    }
    notes.forEach(output::line);
    printThresholds(route.getThresholdsList());
  }

  /** Prints a source's routes as one table, holding few of them at a time. */
  void printAll(Iterator<Route> routes) {
    List<Threshold> thresholds = List.of();
    try (TextTable table = output.table(headings(List.of("TO"), List.of()))) {
      while (routes.hasNext()) {
        Route route = routes.next();
        addRows(table, route);
        if (route.getThresholdsCount() > 0) {
          thresholds = route.getThresholdsList();
        }
      }
    }
    if (!thresholds.isEmpty()) {
      output.line("");
    }
    printThresholds(thresholds);
  }

  private void addRows(TextTable table, Route route) {
    String destination = text.node(route.getTo());
    if (route.hasNoPath()) {
      table.row(destination, PathText.noPath(route.getNoPath()));
      return;
    }
    int position = 0;
    for (Path path : listed(route)) {
      List<Object> cells = cells(route, position, path);
      cells.add(0, position++ == 0 ? destination : "");
      cells.add(
          text.distinguishing(listed(route), path)
              + (path.getSegmentsCount() > 0 ? "  [" + text.segments(path) + "]" : ""));
      table.row(cells.toArray());
    }
    notes(route).forEach(note -> table.row("", note));
  }

  private List<String> notes(Route route) {
    List<String> notes = new ArrayList<>();
    if (route.getUnprotectedCount() > 0) {
      notes.add("unprotected: " + text.risks(route.getUnprotectedList()));
    }
    if (route.getTruncated()) {
      notes.add(PathText.TRUNCATED);
    }
    return notes;
  }

  private void printThresholds(List<Threshold> thresholds) {
    if (!thresholds.isEmpty()) {
      output.line(PathText.thresholds(thresholds));
    }
  }

  private static Iterable<Path> listed(Route route) {
    return Iterables.concat(route.getPathsList(), route.getBackupsList());
  }

  private static String[] headings(List<String> before, List<String> after) {
    return Iterables.toArray(Iterables.concat(before, FIGURES, after), String.class);
  }

  private static List<Object> cells(Route route, int position, Path path) {
    List<Object> cells = new ArrayList<>();
    cells.add(position + 1);
    cells.add(position < route.getPathsCount() ? path.getRegion() : "backup");
    cells.addAll(
        List.of(path.getCost(), path.getHops(), PathText.delay(path), path.getBandwidthMbps()));
    return cells;
  }
}
