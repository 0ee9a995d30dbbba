package io.altpath.daemon.feed;

import java.time.Duration;

/**
 * What every feed is told.
 *
 * @param name of its part of the status, and as the owner of its links
 * @param title of the source, for the log
 * @param address of the source, for problems
 * @param poll the pause between two readings
 * @param settle how long the source has to learn a link again after it restarts
 * @param absenceGrace how long a router may be missing before its links are withdrawn
 * @param classType whose unreserved bandwidth stands in when no available bandwidth is advertised
 */
public record FeedSettings(
    String name,
    String title,
    String address,
    Duration poll,
    Duration settle,
    Duration absenceGrace,
    int classType,
    FeedOverrides overrides) {}
