package io.altpath.daemon.output.kernel;

import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Prints each change as the command that would make it. */
public final class DryRunInstaller implements RouteInstaller {
  private final KernelSettings table;
  private final Consumer<String> out;
  private Map<RouteKey, KernelRoute> printed = Map.of();

  public DryRunInstaller(KernelSettings table, Consumer<String> out) {
    this.table = table;
    this.out = out;
  }

  @Override
  public Map<RouteKey, String> keep(
      Map<RouteKey, KernelRoute> routes, Predicate<RouteKey> spared, boolean audit) {
    for (KernelRoute route : routes.values()) {
      if (!route.equals(printed.get(route.slot()))) {
        out.accept("ip route replace " + route + table.scope());
      }
    }
    for (RouteKey slot : printed.keySet()) {
      if (!routes.containsKey(slot)) {
        out.accept("ip route delete " + slot + table.scope());
      }
    }
    printed = routes;
    return Map.of();
  }

  @Override
  public void close() {
    keep(Map.of(), slot -> false, false);
  }
}
