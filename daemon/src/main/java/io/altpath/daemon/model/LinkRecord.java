package io.altpath.daemon.model;

import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A link between two different nodes. Neither direction takes anything from the other.
 *
 * @param id empty in an update that leaves it to be derived
 * @param back null for a one-way link
 * @param drained the operator has taken it out of use
 */
public record LinkRecord(
    String id,
    String from,
    String to,
    LinkDirection forward,
    @Nullable LinkDirection back,
    boolean drained,
    ReverseForm reverseForm) {
  /**
   * How the way back was written, so that a client reads a link as it was sent. It has no bearing
   * on routing.
   *
   * @param written whether the link had a {@code reverse} at all
   * @param stated what that spelt out, be it the same as forward
   */
  public record ReverseForm(boolean written, boolean standalone, Set<Attribute> stated) {
    public static final ReverseForm NONE = new ReverseForm(false, false, Set.of());
  }

  public LinkRecord withId(String newId) {
    return new LinkRecord(newId, from, to, forward, back, drained, reverseForm);
  }

  public LinkRecord withDrained(boolean isDrained) {
    return isDrained == drained
        ? this
        : new LinkRecord(id, from, to, forward, back, isDrained, reverseForm);
  }

  /** Changes each direction, given the id of the node that it leaves. */
  public LinkRecord map(BiFunction<String, LinkDirection, LinkDirection> change) {
    LinkDirection newForward = change.apply(from, forward);
    LinkDirection newBack = back == null ? null : change.apply(to, back);
    return new LinkRecord(
        id,
        from,
        to,
        newForward,
        newForward.equals(newBack) ? newForward : newBack,
        drained,
        reverseForm);
  }

  /** Returns the direction that leaves a node, if there is one. */
  public @Nullable LinkDirection leaving(String node) {
    return node.equals(from) ? forward : node.equals(to) ? back : null;
  }

  /** Returns the direction of one of its two arcs in a network, or the defaults if it has none. */
  public LinkDirection direction(int arc) {
    return (arc & 1) == 0 ? forward : Objects.requireNonNullElse(back, LinkDirection.DEFAULT);
  }

  public List<LinkDirection> directions() {
    return back == null ? List.of(forward) : List.of(forward, back);
  }

  public boolean hasSameEnds(LinkRecord other) {
    return from.equals(other.from) && to.equals(other.to);
  }

  /** A risk that either end states takes the whole link. */
  public List<Integer> srlgs() {
    return back == null || back.srlgs().equals(forward.srlgs())
        ? forward.srlgs()
        : Stream.concat(forward.srlgs().stream(), back.srlgs().stream())
            .distinct()
            .sorted(Integer::compareUnsigned)
            .toList();
  }

  public Link toSolver() {
    ArcState out = forward.toSolver();
    ArcState in = back == null ? null : back.equals(forward) ? out : back.toSolver();
    Link link = new Link(id, from, to, out, in, srlgs());
    return drained ? link.withDown(true) : link;
  }
}
