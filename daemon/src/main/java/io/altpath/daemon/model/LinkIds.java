package io.altpath.daemon.model;

import com.google.common.collect.Lists;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Suggestions;
import io.altpath.graph.Link;
import io.altpath.graph.Network;

/** Finds the link that a user has named. */
public final class LinkIds {
  private LinkIds() {}

  /** Returns the index of the link with this id, or refuses with near ids. */
  public static int require(Network network, String id) {
    int link = network.linkIndex(id);
    if (link == Network.ABSENT) {
      throw Suggestions.unknown("link", id, Lists.transform(network.links(), Link::id));
    }
    return link;
  }

  /** Likewise for a field, which the refusal names. */
  public static int require(Network network, String field, String id) {
    try {
      return require(network, id);
    } catch (BadInputException e) {
      throw e.at(field);
    }
  }
}
