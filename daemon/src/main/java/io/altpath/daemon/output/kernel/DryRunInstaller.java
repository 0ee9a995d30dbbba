package io.altpath.daemon.output.kernel;

import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Prints each change as the command that would make it. */
public final class DryRunInstaller implements RouteInstaller {
  private final KernelSettings settings;
  private final Consumer<String> out;
  private Map<RouteKey, KernelRoute> printed = Map.of();

  public DryRunInstaller(KernelSettings settings, Consumer<String> out) {
    this.settings = settings;
    this.out = out;
  }

  @Override
  public Map<RouteKey, String> reconcile(
      Map<RouteKey, KernelRoute> routes, Predicate<RouteKey> retained, boolean audit) {
    for (KernelRoute route : routes.values()) {
      if (!route.equals(printed.get(route.key()))) {
        out.accept("ip route replace " + route + settings.scope());
      }
    }
    for (RouteKey key : printed.keySet()) {
      if (!routes.containsKey(key)) {
        out.accept("ip route delete " + key + settings.scope());
      }
    }
    printed = routes;
    return Map.of();
  }

  @Override
  public void close() {
    reconcile(Map.of(), key -> false, false);
  }
}
