package io.altpath.forwarding;

import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Prints each change as the command that would make it. */
final class DryRun implements RouteTable {
  private final Table table;
  private final Consumer<String> out;
  private Map<Prefix, KernelRoute> printed = Map.of();

  DryRun(Table table, Consumer<String> out) {
    this.table = table;
    this.out = out;
  }

  @Override
  public Map<Prefix, String> keep(
      Map<Prefix, KernelRoute> routes, Predicate<Prefix> spared, boolean audit) {
    for (KernelRoute route : routes.values()) {
      if (!route.equals(printed.get(route.prefix()))) {
        out.accept("ip route replace " + route + table.scope());
      }
    }
    for (Prefix prefix : printed.keySet()) {
      if (!routes.containsKey(prefix)) {
        out.accept("ip route delete " + prefix + table.scope());
      }
    }
    printed = routes;
    return Map.of();
  }

  @Override
  public void close() {
    keep(Map.of(), prefix -> false, false);
  }
}
