package io.altpath.daemon.schema;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.v1.Node;

/** Validates and converts one node. Refusals name the field; the caller adds the place. */
public final class NodeMessages {
  private NodeMessages() {}

  /** Returns the node if it is valid. */
  public static Node validate(Node node) {
    InputLimits.requireId("id", node.getId());
    requireDegrees("latitude", node.getLatitude(), 90);
    requireDegrees("longitude", node.getLongitude(), 180);
    IpAddresses.requireSid("srv6_sid", node.getSrv6Sid());
    return node;
  }

  public static io.altpath.graph.Node toSolver(Node node) {
    return new io.altpath.graph.Node(node.getId(), node.getOverloaded(), node.getDown());
  }

  /** Whether a node has both its coordinates. */
  public static boolean isPlaced(Node node) {
    return node.hasLatitude() && node.hasLongitude();
  }

  private static void requireDegrees(String field, double value, int most) {
    if (!(Math.abs(value) <= most)) {
      throw new BadInputException(
          field + " must be from -" + most + " to " + most + ", not " + Quantity.format(value));
    }
  }
}
