package io.altpath.daemon.api.messages;

import io.altpath.daemon.routing.lookup.LookupQuery;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.routing.table.SelectedPath;
import io.altpath.daemon.schema.RouteMessages;
import io.altpath.graph.Units;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import java.util.Objects;

/** Reads a lookup's request, and writes its response. */
public final class LookupMessages {
  private LookupMessages() {}

  public static LookupQuery toQuery(LookupRequest request) {
    return new LookupQuery(
        request.getFrom(),
        request.getTo(),
        request.getClassName(),
        new LookupQuery.Failures(
            request.getFailedLinksList(),
            request.getFailedNodesList(),
            request.getFailedSrlgsList()),
        request.getService());
  }

  public static LookupResponse toMessage(LookupResult result) {
    SelectedPath selected = result.selected();
    LookupResponse.Builder message =
        LookupResponse.newBuilder()
            .setGeneration(result.state().generation())
            .setPosition(selected.position())
            .setComputed(selected.computed());
    if (!result.warnings().isEmpty()) {
      message.addAllWarnings(result.warnings());
    }
    Path path = result.path();
    if (path == null) {
      return message
          .setNoPath(RouteMessages.noPath(Objects.requireNonNull(result.noPath())))
          .build();
    }
    message.setPath(describe(path, result));
    if (result.namedClass().split() != null) {
      long sentBps =
          Math.min(
              result.namedClass().trafficClass().bandwidthBps(),
              selected.bandwidthBps(result.state().network()));
      Path second = result.secondPath();
      if (second == null) {
        message.addSharesMbps(Units.mbps(sentBps));
      } else {
        message.setSecondPath(describe(second, result));
        message.addAllSharesMbps(RouteMessages.sharesMbps(new Pair(path, second), sentBps));
      }
      message.setDegraded(result.isDegraded());
    }
    return message.build();
  }

  private static io.altpath.v1.Path describe(Path path, LookupResult result) {
    return RouteMessages.path(
        path, result.namedClass().trafficClass().cost(), result.state().segments());
  }
}
