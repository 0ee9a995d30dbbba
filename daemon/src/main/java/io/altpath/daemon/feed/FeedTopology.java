package io.altpath.daemon.feed;

import io.altpath.daemon.model.TopologyRecord;
import io.altpath.daemon.model.igp.IgpTopology;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.storage.Alignment;

/**
 * Turns a feed's reports into its topology, with the configuration's overrides. The records of what
 * has not changed stay the same objects. For one thread.
 */
final class FeedTopology {
  private final IgpTopology converter;
  private final FeedOverrides overrides;
  private TopologyRecord reported = TopologyRecord.EMPTY;
  private TopologyRecord resolved = TopologyRecord.EMPTY;

  FeedTopology(FeedSettings settings) {
    this.converter = new IgpTopology(settings.classType());
    this.overrides = settings.overrides();
  }

  TopologyRecord next(FeedReport report, Warnings warnings) {
    TopologyRecord latest = converter.of(report.database(), report.links());
    overrides.warnOfUnused(latest, warnings);
    resolved =
        new TopologyRecord(
            Alignment.of(reported.nodes(), latest.nodes()).map(resolved.nodes(), overrides::over),
            Alignment.of(reported.links(), latest.links()).map(resolved.links(), overrides::over));
    reported = latest;
    return resolved;
  }
}
