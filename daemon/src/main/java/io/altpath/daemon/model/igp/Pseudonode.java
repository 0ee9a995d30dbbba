package io.altpath.daemon.model.igp;

import com.google.common.collect.ImmutableSet;
import io.altpath.daemon.support.net.Prefix;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A LAN, as its designated router describes it: a network LSA, or a pseudonode LSP.
 *
 * @param id what adjacencies to it name as their neighbour
 * @param prefix the LAN's own, in OSPF. In IS-IS each router advertises that itself
 */
public record Pseudonode(String id, @Nullable Prefix prefix, Set<String> routers) {
  public Pseudonode {
    routers = ImmutableSet.copyOf(routers);
  }
}
