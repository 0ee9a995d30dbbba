package io.altpath.daemon.policy.delegation;

import com.google.common.primitives.ImmutableIntArray;
import java.net.InetAddress;

/**
 * What a router hands over.
 *
 * @param name for {@code impact}, or empty for a request, which is not in use yet
 * @param constraints with one side bound at most
 * @param labels what the head end pushes now, if anything
 * @param inherited whether an earlier session chose those, so that they stay if they work
 */
public record Delegation(
    String name,
    InetAddress source,
    InetAddress destination,
    PathConstraints constraints,
    ImmutableIntArray labels,
    boolean inherited) {
  /** Asks for a path that is not in use yet. */
  public static Delegation ofRequest(
      InetAddress source, InetAddress destination, PathConstraints constraints) {
    return new Delegation("", source, destination, constraints, ImmutableIntArray.of(), false);
  }
}
