package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.SelectedPath;
import io.altpath.daemon.schema.RouteMessages;
import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.route.NoPath;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.v1.LookupResponse;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A choice, and the link state in which it holds.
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

  public LookupResponse toMessage() {
    LookupResponse.Builder message =
        LookupResponse.newBuilder()
            .setGeneration(state.generation())
            .setPosition(selected.position())
            .setComputed(selected.computed());
    if (!warnings.isEmpty()) {
      message.addAllWarnings(warnings);
    }
    Path path = path();
    if (path == null) {
      return message.setNoPath(RouteMessages.noPath(Objects.requireNonNull(noPath()))).build();
    }
    message.setPath(describe(path));
    if (namedClass.split() != null) {
      long sentBps =
          Math.min(
              namedClass.trafficClass().bandwidthBps(), selected.bandwidthBps(state.network()));
      Path second = present(selected.second());
      if (second == null) {
        message.addSharesMbps(Units.mbps(sentBps));
      } else {
        message.setSecondPath(describe(second));
        message.addAllSharesMbps(RouteMessages.sharesMbps(new Pair(path, second), sentBps));
      }
      message.setDegraded(isDegraded());
    }
    return message.build();
  }

  private io.altpath.v1.Path describe(Path path) {
    return RouteMessages.path(path, namedClass.trafficClass().cost(), state.segments());
  }

  private @Nullable Path present(@Nullable Path path) {
    Network now = state.network();
    return path == null || path.network() == now ? path : Objects.requireNonNull(path.in(now));
  }
}
