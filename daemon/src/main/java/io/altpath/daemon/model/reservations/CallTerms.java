package io.altpath.daemon.model.reservations;

/**
 * What a call asks for. Nodes go by id.
 *
 * @param service empty unless it is to follow the network-wide plan
 */
public record CallTerms(
    String from, String to, String className, String service, long bandwidthBps) {}
