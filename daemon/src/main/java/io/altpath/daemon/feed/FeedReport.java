package io.altpath.daemon.feed;

import io.altpath.daemon.model.igp.AreaLinks;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import java.util.List;

/**
 * What a source knew at one moment.
 *
 * @param links those of {@link AdjacencyPairing}, with any addresses that the source knows besides
 * @param warnings what was left out
 */
public record FeedReport(
    LinkStateDatabase database, List<AreaLinks> links, Extent extent, List<String> warnings) {
  /** How much of the network the source has learnt. */
  public enum Extent {
    UNKNOWN,
    /** Some of it is from a peer that has been lost. */
    PARTLY_STALE,
    /** All, so that what it lacks need not be awaited after a restart. */
    COMPLETE
  }

  public FeedReport(LinkStateDatabase database, List<AreaLinks> links) {
    this(database, links, Extent.UNKNOWN, List.of());
  }
}
