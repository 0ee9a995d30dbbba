package io.altpath.daemon.routing.lookup;

import io.altpath.route.Path;
import io.altpath.v1.PlanResponse;
import io.altpath.v1.TrafficRequest;
import io.altpath.v1.TrafficResponse;
import java.util.List;

/** Keeps the network-wide plan. Any thread may call. */
public interface PlanProvider {
  /**
   * Returns a demand's planned paths, first choice first, or none if it has no plan. They may be of
   * an earlier network. An event loop calls, so it neither blocks nor searches.
   *
   * @param from a node's id, as is {@code to}
   * @throws io.altpath.daemon.support.input.BadInputException if the service is unknown
   */
  List<Path> choices(String service, String from, String to);

  /** Checks a traffic matrix, and plans for it from now on. No event loop calls. */
  TrafficResponse setTraffic(TrafficRequest request);

  /** Returns the plan in force. No event loop calls. */
  PlanResponse plan();
}
