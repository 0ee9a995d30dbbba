package io.altpath.daemon.output.kernel;

import java.util.Map;
import java.util.function.Predicate;

/** Where the routes go. For one thread. */
public interface RouteInstaller extends AutoCloseable {
  /**
   * Makes these the only routes, installing them in their order.
   *
   * @param retained keys whose routes, if an earlier run left any, stay as they are
   * @param audit whether also to repair what others have changed, and to retry refusals
   * @return why, for each route that is refused
   */
  Map<RouteKey, String> reconcile(
      Map<RouteKey, KernelRoute> routes, Predicate<RouteKey> retained, boolean audit);

  /** Removes the routes. */
  @Override
  void close();
}
