package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.routing.table.Choice;
import io.altpath.daemon.routing.table.RouteClass;
import io.altpath.daemon.schema.Answers;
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
public record Answer(
    Choice choice, LinkState state, RouteClass routeClass, boolean listed, List<String> warnings) {
  /** Returns the path with the indices and figures of the state's network, or null for none. */
  public @Nullable Path path() {
    return present(choice.path());
  }

  public @Nullable NoPath noPath() {
    return choice.noPath();
  }

  /** Whether a split class's paths have room for less than its bandwidth. */
  public boolean isDegraded() {
    return routeClass.split() != null
        && choice.path() != null
        && choice.bandwidthBps(state.network()) < routeClass.needs().bandwidthBps();
  }

  /** Whether it is something else than the first listed path or pair. */
  public boolean isFailover() {
    boolean halfAPair = routeClass.split() != null && choice.second() == null;
    return choice.position() > 0 || (listed && (choice.computed() || halfAPair));
  }

  public LookupResponse toMessage() {
    LookupResponse.Builder message =
        LookupResponse.newBuilder()
            .setGeneration(state.generation())
            .setPosition(choice.position())
            .setComputed(choice.computed());
    if (!warnings.isEmpty()) {
      message.addAllWarnings(warnings);
    }
    Path path = path();
    if (path == null) {
      return message.setNoPath(Answers.noPath(Objects.requireNonNull(noPath()))).build();
    }
    message.setPath(describe(path));
    if (routeClass.split() != null) {
      long sentBps =
          Math.min(routeClass.needs().bandwidthBps(), choice.bandwidthBps(state.network()));
      Path second = present(choice.second());
      if (second == null) {
        message.addSharesMbps(Units.mbps(sentBps));
      } else {
        message.setSecondPath(describe(second));
        message.addAllSharesMbps(Answers.sharesMbps(new Pair(path, second), sentBps));
      }
      message.setDegraded(isDegraded());
    }
    return message.build();
  }

  private io.altpath.v1.Path describe(Path path) {
    return Answers.path(path, routeClass.needs().cost(), state.segments());
  }

  private @Nullable Path present(@Nullable Path path) {
    Network now = state.network();
    return path == null || path.network() == now ? path : Objects.requireNonNull(path.in(now));
  }
}
