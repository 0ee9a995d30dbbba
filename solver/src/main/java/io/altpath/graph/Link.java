package io.altpath.graph;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A link between two different nodes.
 *
 * @param reverse the way back, or null for a one-way link
 * @param srlgs its shared-risk link groups, as unsigned numbers
 */
public record Link(
    String id,
    String from,
    String to,
    ArcState forward,
    @Nullable ArcState reverse,
    List<Integer> srlgs) {
  public Link {
    if (from.equals(to)) {
      throw new IllegalArgumentException("link " + id + " joins node " + from + " to itself");
    }
    srlgs = List.copyOf(srlgs);
  }

  /** A link in no SRLG that is the same both ways. */
  public Link(String id, String from, String to, ArcState state) {
    this(id, from, to, state, state, List.of());
  }

  /** Returns this link with every direction down, or up. */
  public Link withDown(boolean down) {
    ArcState back = reverse == null ? null : reverse.withDown(down);
    return new Link(id, from, to, forward.withDown(down), back, srlgs);
  }
}
