package io.altpath.daemon.routing.lookup;

import io.altpath.route.Path;
import java.util.List;

/** Gives the paths of the network-wide plan. Any thread may call. */
@FunctionalInterface
public interface PlanProvider {
  /**
   * Returns a demand's planned paths, first choice first, or none if it has no plan. They may be of
   * an earlier network. An event loop calls, so it neither blocks nor searches.
   *
   * @param from a node's id, as is {@code to}
   * @throws io.altpath.daemon.support.input.BadInputException if the service is unknown
   */
  List<Path> choices(String service, String from, String to);
}
