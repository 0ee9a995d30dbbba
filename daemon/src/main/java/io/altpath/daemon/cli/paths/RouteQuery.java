package io.altpath.daemon.cli.paths;

import com.google.common.collect.Iterators;
import io.altpath.daemon.api.client.Client;
import io.altpath.daemon.cli.terminal.Exit;
import io.altpath.daemon.cli.terminal.PathText;
import io.altpath.daemon.schema.Answers;
import io.altpath.daemon.schema.Classes;
import io.altpath.qos.TrafficClass;
import io.altpath.v1.Route;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.RoutesResponse;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.Option;

/** A query whose answer is a route to one node, or to each. */
abstract class RouteQuery extends PathQuery {
  @Option(
      names = "--to",
      order = 2,
      paramLabel = "NODE",
      description = "The destination. Default: every other node.")
  String to = "";

  abstract List<io.altpath.route.Route> search(Problem problem);

  abstract Iterator<RoutesResponse> fetch(Client client, RoutesRequest request);

  @Override
  final String to() {
    return to;
  }

  @Override
  final TrafficClass convert(io.altpath.v1.TrafficClass described) {
    return Classes.ranked(described);
  }

  @Override
  final int solve(Problem problem) {
    return print(
        Iterators.transform(
            search(problem).iterator(),
            route ->
                Answers.route(
                    problem.network(), route, problem.trafficClass().cost(), problem.segments())),
        problem.text());
  }

  @Override
  final int ask(Client client, RoutesRequest request) {
    PathText text = text(client);
    return print(Client.routes(fetch(client, request)), text);
  }

  private int print(Iterator<Route> routes, PathText text) {
    if (to.isEmpty()) {
      if (output.isJson()) {
        output.jsonList("routes", routes);
      } else {
        new RoutePrinter(output, text).printAll(routes);
      }
      return Exit.DONE;
    }
    Route route = routes.next();
    if (output.isJson()) {
      output.json(RoutesResponse.newBuilder().addRoutes(route));
    } else {
      new RoutePrinter(output, text).printOne(route);
    }
    return route.hasNoPath() ? Exit.NO_PATH : Exit.DONE;
  }
}
