package io.altpath.bench.load;

import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;

/** Checks answers whose exact path depends on timing. */
final class Walks {
  private Walks() {}

  /** Requires that the links lead from source to destination, unless failures cut them apart. */
  static void require(Network network, LookupRequest request, LookupResponse answer) {
    if (answer.getNoPath().getReason().equals("down")) {
      return;
    }
    String at = request.getFrom();
    for (String id : answer.getPath().getLinksList()) {
      Link link = network.link(network.linkIndex(id));
      if (!link.from().equals(at) && !link.to().equals(at)) {
        throw new IllegalStateException("link " + id + " does not leave " + at + " in " + answer);
      }
      at = link.from().equals(at) ? link.to() : link.from();
    }
    if (!at.equals(request.getTo())) {
      throw new IllegalStateException("no way to " + request.getTo() + " in " + answer);
    }
  }
}
