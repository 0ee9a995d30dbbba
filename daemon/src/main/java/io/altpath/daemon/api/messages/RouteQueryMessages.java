package io.altpath.daemon.api.messages;

import com.google.common.collect.Iterators;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.routing.lookup.Computed;
import io.altpath.daemon.routing.lookup.RouteQuery;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.schema.RouteMessages;
import io.altpath.route.Route;
import io.altpath.route.Split;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.SplitRequest;
import io.altpath.v1.SplitResponse;
import java.util.Iterator;
import java.util.List;

/** Reads the requests for routes, fronts and splits, and writes their answers. */
public final class RouteQueryMessages {
  private RouteQueryMessages() {}

  public static RouteQuery toQuery(RoutesRequest request) {
    NamedClass own =
        request.hasTrafficClass() ? NamedClass.of("", request.getTrafficClass(), false) : null;
    return new RouteQuery(request.getFrom(), request.getTo(), request.getClassName(), own);
  }

  public static RouteQuery toQuery(SplitRequest request) {
    NamedClass own =
        request.hasTrafficClass() ? NamedClass.of("", request.getTrafficClass(), true) : null;
    return new RouteQuery(request.getFrom(), request.getTo(), request.getClassName(), own);
  }

  /** Writes each route when it is asked for. */
  public static Iterator<io.altpath.v1.Route> routes(Computed<List<Route>> routes) {
    LinkState state = routes.state();
    return Iterators.transform(
        routes.answer().iterator(),
        route ->
            RouteMessages.route(
                state.network(), route, routes.trafficClass().cost(), state.segments()));
  }

  public static SplitResponse split(Computed<Split> split) {
    return RouteMessages.split(split.answer(), split.trafficClass(), split.state().segments());
  }
}
