package io.altpath.daemon.output.kernel;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where the routes go. For one thread. */
interface RouteInstaller extends AutoCloseable {
  /**
   * Makes these our only routes.
   *
   * @return false if it stopped at a new refusal, which the next set of routes must allow for
   */
  boolean reconcile(Map<RouteKey, KernelRoute> routes) throws IOException;

  /** Hands these prefixes to {@code main} in the quickest way, until the next reconciliation. */
  default void bypass(List<KernelRoute> throwRoutes) throws IOException {}

  /** Reads what the kernel really has, so that what is missing, altered or refused is redone. */
  default void audit() throws IOException {}

  /** Whether another program's route has this key, or would be preferred to one that had. */
  default boolean isTaken(RouteKey key) {
    return false;
  }

  /** Says why the route cannot be installed, or returns null if nothing is known against it. */
  default @Nullable String refusal(KernelRoute route) {
    return null;
  }

  /** Removes the routes. */
  @Override
  void close();
}
