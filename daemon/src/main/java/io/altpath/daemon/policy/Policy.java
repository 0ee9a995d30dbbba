package io.altpath.daemon.policy;

import io.altpath.daemon.support.net.Prefix;
import java.util.List;

/**
 * Steers prefixes to a node by a class.
 *
 * @param to the node's id, or its unique name
 */
public record Policy(
    String name, List<Prefix> prefixes, String to, String className, Encoding encoding) {}
