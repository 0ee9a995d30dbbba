package io.altpath.daemon.cli.paths;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.schema.ClassMessages;
import io.altpath.graph.Network;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.RoutesResponse;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "pareto",
    header = "Show the trade-off between cost and hops.",
    description = "Lists one path for each non-dominated pair of cost and hops, cheapest first.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath pareto --to Vienna",
      "  altpath pareto --topology links.csv --from Lisbon --max-delay 30"
    })
public final class ParetoCommand extends RouteListCommand {
  @Override
  public List<String> ineffectiveFlags() {
    return List.of("--paths", "--acceptable-only", "--protect");
  }

  @Override
  List<Route> search(FileQuery p) {
    ClassMessages.refuseSegmentLimit(p.trafficClass(), "Pareto fronts");
    return p.destination() == Network.ABSENT
        ? new Solver().paretoFronts(p.network(), p.trafficClass(), p.source())
        : List.of(
            new Solver().paretoFront(p.network(), p.trafficClass(), p.source(), p.destination()));
  }

  @Override
  Iterator<RoutesResponse> fetch(DaemonClient client, RoutesRequest request) {
    return client.stream(stub -> stub.pareto(request));
  }
}
