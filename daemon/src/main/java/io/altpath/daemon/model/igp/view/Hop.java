package io.altpath.daemon.model.igp.view;

/** A link, in the direction that packets cross it. The fields are ids. */
public record Hop(String link, String from, String to) {}
