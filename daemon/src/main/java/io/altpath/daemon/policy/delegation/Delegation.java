package io.altpath.daemon.policy.delegation;

import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.policy.delegation.search.PathConstraints;
import java.net.InetAddress;

/**
 * What a router hands over.
 *
 * @param name for {@code impact}, or empty if it is not ours to move, or not in use yet
 * @param constraints with one side bound at most
 * @param labels what the head end pushes now, if anything
 * @param bookingId what its bandwidth is booked under, or empty if it is to book nothing
 */
public record Delegation(
    String name,
    InetAddress source,
    InetAddress destination,
    PathConstraints constraints,
    ImmutableIntArray labels,
    Control control,
    String bookingId) {
  /** Who may move a path. */
  public enum Control {
    DELEGATED,
    /** It is delegated, but an earlier session chose its labels, so they stay if they work. */
    INHERITED,
    /** The router keeps it. Its labels are followed only to book its bandwidth. */
    ROUTER
  }

  /** Asks for a path that is not in use yet. */
  public static Delegation ofRequest(
      InetAddress source, InetAddress destination, PathConstraints constraints, String bookingId) {
    return new Delegation(
        "", source, destination, constraints, ImmutableIntArray.of(), Control.DELEGATED, bookingId);
  }
}
