package io.altpath.daemon.cli.paths;

import com.google.common.collect.Iterators;
import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.schema.RouteMessages;
import io.altpath.v1.Route;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.RoutesResponse;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.Option;

/** A command whose answer is a route to one node, or to each. */
abstract class RouteListCommand extends PathCommand {
  @Option(
      names = "--to",
      order = 2,
      paramLabel = "NODE",
      description = "The destination. Default: every other node.")
  String to = "";

  abstract List<io.altpath.route.Route> search(FileQuery problem);

  abstract Iterator<RoutesResponse> fetch(DaemonClient client, RoutesRequest request);

  @Override
  final String to() {
    return to;
  }

  @Override
  final boolean isSplit() {
    return false;
  }

  @Override
  final int runOnFile(FileQuery problem) {
    return print(
        Iterators.transform(
            search(problem).iterator(),
            route ->
                RouteMessages.route(
                    problem.network(), route, problem.trafficClass().cost(), problem.segments())),
        problem.text());
  }

  @Override
  final int runOnDaemon(DaemonClient client, RoutesRequest request) {
    PathText text = text(client);
    return print(DaemonClient.routes(fetch(client, request)), text);
  }

  private int print(Iterator<Route> routes, PathText text) {
    if (to.isEmpty()) {
      if (output.isJson()) {
        output.jsonList("routes", routes);
      } else {
        new RoutePrinter(output, text).printAll(routes);
      }
      return ExitStatus.DONE;
    }
    Route route = routes.next();
    if (output.isJson()) {
      output.json(RoutesResponse.newBuilder().addRoutes(route));
    } else {
      new RoutePrinter(output, text).printOne(route);
    }
    return route.hasNoPath() ? ExitStatus.NO_PATH : ExitStatus.DONE;
  }
}
