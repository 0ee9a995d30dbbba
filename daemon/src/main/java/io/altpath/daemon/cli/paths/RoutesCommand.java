package io.altpath.daemon.cli.paths;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.graph.Network;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.RoutesResponse;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "routes",
    header = "Rank paths, and list the backups that survive any single failure.",
    description =
        "Paths come by region: A meets every requested threshold, B some and C none, but"
            + " acceptably; D is the rest. FREE is the least available bandwidth on the way.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath routes --to Vienna --class voice",
      "  altpath routes --topology links.csv --from Lisbon --bandwidth 2G --max-delay 20"
    })
public final class RoutesCommand extends RouteListCommand {
  @Override
  public List<String> ineffectiveFlags() {
    return List.of();
  }

  @Override
  List<Route> search(FileQuery p) {
    return p.destination() == Network.ABSENT
        ? new Solver().routes(p.network(), p.trafficClass(), p.source())
        : List.of(new Solver().route(p.network(), p.trafficClass(), p.source(), p.destination()));
  }

  @Override
  Iterator<RoutesResponse> fetch(DaemonClient client, RoutesRequest request) {
    return client.stream(stub -> stub.routes(request));
  }
}
