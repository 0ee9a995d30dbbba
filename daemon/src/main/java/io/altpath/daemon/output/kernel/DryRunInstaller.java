package io.altpath.daemon.output.kernel;

import java.util.Map;
import java.util.function.Consumer;

/** Prints each change as the command that would make it. */
final class DryRunInstaller implements RouteInstaller {
  private final KernelSettings settings;
  private final Consumer<String> out;
  private Map<RouteKey, KernelRoute> printed = Map.of();

  DryRunInstaller(KernelSettings settings, Consumer<String> out) {
    this.settings = settings;
    this.out = out;
  }

  @Override
  public boolean reconcile(Map<RouteKey, KernelRoute> routes) {
    for (KernelRoute route : routes.values()) {
      if (!route.equals(printed.get(route.key()))) {
        out.accept("ip route replace " + route + settings.scope(route.key().table()));
      }
    }
    for (RouteKey key : printed.keySet()) {
      if (!routes.containsKey(key)) {
        out.accept("ip route delete " + key + settings.scope(key.table()));
      }
    }
    printed = routes;
    return true;
  }

  @Override
  public void close() {
    reconcile(Map.of());
  }
}
