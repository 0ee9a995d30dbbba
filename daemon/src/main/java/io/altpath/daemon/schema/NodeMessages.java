package io.altpath.daemon.schema;

import io.altpath.daemon.model.NodeNames;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.v1.Node;

/**
 * Validates one node, and converts it to and from its record. Refusals name the field; the caller
 * adds the place.
 */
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

  /** Converts a valid node. {@link #toMessage} gives back an equal one. */
  public static NodeRecord toRecord(Node node) {
    NodeRecord.Builder stated =
        NodeRecord.builder(node.getId())
            .name(node.getName())
            .overloaded(node.getOverloaded())
            .down(node.getDown())
            .drained(node.getDrained())
            .srv6Sid(node.getSrv6Sid());
    if (node.hasLatitude()) {
      stated.latitude(node.getLatitude());
    }
    if (node.hasLongitude()) {
      stated.longitude(node.getLongitude());
    }
    if (node.hasMaxLabels()) {
      stated.maxLabels(Integer.toUnsignedLong(node.getMaxLabels()));
    }
    return stated.build().values();
  }

  public static Node toMessage(NodeRecord node) {
    Node.Builder message =
        Node.newBuilder()
            .setId(node.id())
            .setName(node.name())
            .setOverloaded(node.overloaded())
            .setDown(node.down())
            .setDrained(node.drained())
            .setSrv6Sid(node.srv6Sid());
    node.latitude().ifPresent(message::setLatitude);
    node.longitude().ifPresent(message::setLongitude);
    node.maxLabels().ifPresent(most -> message.setMaxLabels((int) most));
    return message.build();
  }

  public static NodeNames names(Iterable<Node> nodes) {
    return new NodeNames(nodes, Node::getId, Node::getName);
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
