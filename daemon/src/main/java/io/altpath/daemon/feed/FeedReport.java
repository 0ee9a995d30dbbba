package io.altpath.daemon.feed;

import io.altpath.daemon.model.igp.AreaLinks;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import java.util.List;

/**
 * What a source knew at one moment.
 *
 * @param links those of {@link AdjacencyPairing}, with any addresses that the source knows besides
 */
public record FeedReport(LinkStateDatabase database, List<AreaLinks> links) {}
