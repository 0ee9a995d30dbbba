package io.altpath.daemon.schema;

import com.google.common.collect.Lists;
import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.model.NodeNames;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.v1.Node;
import java.util.List;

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
    prefixes(node);
    requireSrgb(node.getSrgbList());
    if (node.hasSidIndex()) {
      Quantity.requireWithin(
          "sid_index",
          (double) Integer.toUnsignedLong(node.getSidIndex()),
          0,
          IpAddresses.MAX_LABEL);
    }
    return node;
  }

  /** Converts a valid node. {@link #toMessage} gives it back, but for how prefixes are spelt. */
  public static NodeRecord toRecord(Node node) {
    NodeRecord.Builder stated =
        NodeRecord.builder(node.getId().intern())
            .name(node.getName())
            .overloaded(node.getOverloaded())
            .down(node.getDown())
            .drained(node.getDrained())
            .srv6Sid(node.getSrv6Sid())
            .prefixes(prefixes(node))
            .srgb(toBlocks(node.getSrgbList()));
    if (node.hasSidIndex()) {
      stated.sidIndex(node.getSidIndex());
    }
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
    node.prefixes().forEach(prefix -> message.addPrefixes(prefix.toString()));
    node.sidIndex().ifPresent(index -> message.setSidIndex((int) index));
    node.srgb()
        .forEach(block -> message.addSrgbBuilder().setFirst(block.first()).setSize(block.size()));
    return message.build();
  }

  public static NodeNames names(Iterable<Node> nodes) {
    return new NodeNames(nodes, Node::getId, Node::getName);
  }

  /** Whether a node has both its coordinates. */
  public static boolean isPlaced(Node node) {
    return node.hasLatitude() && node.hasLongitude();
  }

  private static List<Prefix> prefixes(Node node) {
    try {
      return node.getPrefixesList().stream().map(Prefix::parse).toList();
    } catch (BadInputException e) {
      throw e.at("prefixes");
    }
  }

  private static void requireSrgb(List<Node.LabelBlock> blocks) {

    for (int i = 0; i < blocks.size(); i++) {
      int first = blocks.get(i).getFirst();
      int size = blocks.get(i).getSize();
      String field = "srgb[" + i + "]";
      IpAddresses.requireLabel(field + ".first", first);
      Quantity.requireWithin(
          field + ".size",
          (double) Integer.toUnsignedLong(size),
          1,
          IpAddresses.MAX_LABEL + 1 - first);
    }
    int overlap = LabelBlock.firstOverlap(toBlocks(blocks));
    if (overlap >= 0) {
      throw new BadInputException("srgb[" + overlap + "] overlaps an earlier block");
    }
  }

  private static List<LabelBlock> toBlocks(List<Node.LabelBlock> blocks) {
    return Lists.transform(blocks, each -> new LabelBlock(each.getFirst(), each.getSize()));
  }

  private static void requireDegrees(String field, double value, int most) {
    if (!(Math.abs(value) <= most)) {
      throw new BadInputException(
          field + " must be from -" + most + " to " + most + ", not " + Quantity.format(value));
    }
  }
}
