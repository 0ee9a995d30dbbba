package io.altpath.daemon.cli.planning;

import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.cli.terminal.TerminalText;
import io.altpath.daemon.cli.terminal.TextTable;
import io.altpath.v1.SimulatedRouting;
import io.altpath.v1.SimulatedService;
import io.altpath.v1.Simulation;
import io.altpath.v1.Simulation.Estimate;

/** Prints a simulation for people. */
final class SimulationPrinter {
  private SimulationPrinter() {}

  static void print(Simulation simulation, Output output) {
    try (TextTable table =
        output.table("ROUTING", "SERVICE", ">MEAN BLOCKING", ">WORST BLOCKING")) {
      for (SimulatedRouting routing : simulation.getRoutingsList()) {
        for (SimulatedService service : routing.getServicesList()) {
          table.row(
              routing.getRouting(),
              service.getName(),
              percent(service.getMeanBlocking()),
              percent(service.getWorstBlocking()));
        }
      }
    }
    output.line("");
    try (TextTable table = output.table("ROUTING", ">QOS REVENUE", ">BEST-EFFORT REVENUE")) {
      for (SimulatedRouting routing : simulation.getRoutingsList()) {
        table.row(
            routing.getRouting(),
            amount(routing.getQosRevenue()),
            amount(routing.getBestEffortRevenue()));
      }
    }
    output.line("");
    output.line(
        "95%% intervals from %d replications of %s"
            .formatted(
                simulation.getReplications(), TerminalText.count(simulation.getCalls(), "call")));
  }

  private static String percent(Estimate share) {
    return "%.3f%% ± %.3f".formatted(100 * share.getMean(), 100 * share.getMargin());
  }

  private static String amount(Estimate revenue) {
    return revenue.getMean() == 0
        ? "-"
        : "%.2f ± %.2f".formatted(revenue.getMean(), revenue.getMargin());
  }
}
