package io.altpath.daemon.linkstate.events;

import org.jspecify.annotations.Nullable;

/** A node or link before and after one command. It is null where it is not in the network. */
public record Change<T>(@Nullable T before, @Nullable T after) {}
