package io.altpath.daemon.cli.planning;

import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.TerminalText;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.v1.LinkLoad;
import io.altpath.v1.PlannedRoute;
import io.altpath.v1.RoutePlan;
import io.altpath.v1.ServiceFigures;
import java.util.Comparator;
import java.util.List;

/** Prints a plan for people. */
final class PlanPrinter {
  private static final int BUSIEST_LINKS = 5;

  private PlanPrinter() {}

  static void print(RoutePlan plan, boolean listRoutes, boolean listLinks, Output output) {
    if (listRoutes) {
      printRoutes(plan, output);
      output.line("");
    }
    RoutePlan.Start start = plan.getStart();
    try (TextTable table =
        output.table(
            "SERVICE",
            ">ERLANGS",
            ">MEAN BEFORE",
            ">MEAN AFTER",
            ">WORST BEFORE",
            ">WORST AFTER")) {
      for (int s = 0; s < plan.getServicesCount(); s++) {
        ServiceFigures before = start.getServices(s);
        ServiceFigures after = plan.getServices(s);
        table.row(
            after.getName(),
            "%.1f".formatted(after.getOfferedErlangs()),
            percent(before.getMeanBlocking()),
            percent(after.getMeanBlocking()),
            percent(before.getWorstBlocking()),
            percent(after.getWorstBlocking()));
      }
    }
    output.line("");
    printLinks(plan.getLinkLoadsList(), listLinks, output);
    output.line("");
    printRevenue("QoS", start.getQosRevenue(), plan.getQosRevenue(), output);
    if (plan.getQosRevenueBound() > 0) {
      double gap = Math.max(0, 1 - plan.getQosRevenue() / plan.getQosRevenueBound());
      output.line(
          "Bound on QoS revenue: %.2f; the plan is %.2f%% below it"
              .formatted(plan.getQosRevenueBound(), 100 * gap));
    }
    printRevenue("Best-effort", start.getBestEffortRevenue(), plan.getBestEffortRevenue(), output);
    output.line(
        "%s, %d with a second path; %s"
            .formatted(
                TerminalText.count(plan.getRoutesCount(), "demand"),
                plan.getRoutesList().stream().filter(route -> route.getPathsCount() > 1).count(),
                TerminalText.count(plan.getSteps(), "step")));
  }

  private static void printRoutes(RoutePlan plan, Output output) {
    try (TextTable table = output.table("FROM", "TO", "SERVICE", ">BLOCKING", "FIRST", "SECOND")) {
      for (PlannedRoute route : plan.getRoutesList()) {
        table.row(
            route.getFrom(),
            route.getTo(),
            route.getService(),
            percent(route.getBlocking()),
            links(route, 0),
            links(route, 1));
      }
    }
  }

  private static void printLinks(List<LinkLoad> loads, boolean all, Output output) {
    Comparator<LinkLoad> byUtilization =
        Comparator.comparingDouble(
            load -> Math.max(load.getBeforeMbps(), load.getAfterMbps()) / load.getCapacityMbps());
    List<LinkLoad> shown =
        loads.stream()
            .sorted(byUtilization.reversed())
            .limit(all ? loads.size() : BUSIEST_LINKS)
            .toList();
    try (TextTable table =
        output.table("LINK", "FROM", "TO", ">MB/S", ">LOAD BEFORE", ">LOAD AFTER")) {
      for (LinkLoad load : shown) {
        table.row(
            load.getLink(),
            load.getFrom(),
            load.getTo(),
            TerminalText.number(load.getCapacityMbps()),
            "%.1f%%".formatted(100 * load.getBeforeMbps() / load.getCapacityMbps()),
            "%.1f%%".formatted(100 * load.getAfterMbps() / load.getCapacityMbps()));
      }
    }
    if (shown.size() < loads.size()) {
      output.line("The busiest %d of %d; --links lists all".formatted(shown.size(), loads.size()));
    }
  }

  private static String links(PlannedRoute route, int choice) {
    return choice < route.getPathsCount()
        ? String.join(" ", route.getPaths(choice).getLinksList())
        : "-";
  }

  private static void printRevenue(String kind, double before, double after, Output output) {
    if (before > 0 || after > 0) {
      output.line("%s revenue: %.2f before, %.2f after".formatted(kind, before, after));
    }
  }

  private static String percent(double share) {
    return "%.3f%%".formatted(100 * share);
  }
}
