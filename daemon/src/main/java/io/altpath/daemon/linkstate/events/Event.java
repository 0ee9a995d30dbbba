package io.altpath.daemon.linkstate.events;

import java.time.Instant;

/**
 * Something that happened.
 *
 * @param number counts the events from 1, over all kinds
 * @param generation that of the link state just after it
 * @param subject the id of a link or node, the name of a policy, feed or peer, or empty
 */
public record Event(
    long number,
    Instant time,
    long generation,
    EventKind kind,
    String subject,
    String cause,
    String message) {}
