package io.altpath.daemon.linkstate;

/**
 * The answer to a command that was not refused.
 *
 * @param generation the first that has seen it
 * @param stale it was dropped for its sequence number
 */
public record Receipt(long generation, boolean stale) {}
