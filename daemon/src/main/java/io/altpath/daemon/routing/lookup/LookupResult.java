package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.SelectedPath;
import io.altpath.graph.Network;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The path that a lookup has selected, and the link state in which it holds.
 *
 * @param listed whether the route has a table
 * @param warnings what the request named that is not in the network
 */
public record LookupResult(
    SelectedPath selected,
    LinkState state,
    NamedClass namedClass,
    boolean listed,
    List<String> warnings) {
  /** Returns the path with the indices and figures of the state's network, or null for none. */
  public @Nullable Path path() {
    return present(selected.path());
  }

  /** Likewise for the other path of a split class. */
  public @Nullable Path secondPath() {
    return present(selected.second());
  }

  public @Nullable NoPath noPath() {
    return selected.noPath();
  }

  /** Whether a split class's paths have room for less than its bandwidth. */
  public boolean isDegraded() {
    return namedClass.split() != null
        && selected.path() != null
        && selected.bandwidthBps(state.network()) < namedClass.trafficClass().bandwidthBps();
  }

  /** Whether it is something else than the first listed path or pair. */
  public boolean isFailover() {
    boolean halfAPair = namedClass.split() != null && selected.second() == null;
    return selected.position() > 0 || (listed && (selected.computed() || halfAPair));
  }

  private @Nullable Path present(@Nullable Path path) {
    Network now = state.network();
    return path == null || path.network() == now ? path : Objects.requireNonNull(path.in(now));
  }
}
