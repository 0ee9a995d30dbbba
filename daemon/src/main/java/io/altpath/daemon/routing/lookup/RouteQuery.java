package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.routing.table.NamedClass;
import org.jspecify.annotations.Nullable;

/**
 * Asks for whole routes, fronts or a split. Nodes go by id or unique name.
 *
 * @param from empty for the daemon's source
 * @param to empty for every other node
 * @param ownClass a class to compute afresh in place of the named one, or null
 */
public record RouteQuery(String from, String to, String className, @Nullable NamedClass ownClass) {}
