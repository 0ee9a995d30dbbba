package io.altpath.daemon.feed;

import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.pairing.AdvertisedDirection;
import java.util.List;

/**
 * What a source knew at one moment.
 *
 * @param routers in an order that does not depend on the reply's
 * @param directions with admin groups named by the numbers of their bits
 * @param localRouter the id of the node that the source runs on, or empty if it has not said
 */
public record FeedReport(
    List<NodeRecord> routers,
    List<AdvertisedDirection> directions,
    String localRouter,
    List<String> warnings) {
  public static final FeedReport NONE = new FeedReport(List.of(), List.of(), "", List.of());
}
