package io.altpath.daemon.feed.frr;

import com.google.common.collect.Maps;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.altpath.daemon.files.frr.LinkIds;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.graph.Network;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Works out the batch that brings link state into line with FRR, which shares it with the API.
 *
 * <p>FRR decides which of its links exist. Each of their fields keeps the value that was changed
 * last, by either side. Down is the API's alone: what it has taken down stays, and stays down.
 */
final class Differences {
  private final Map<String, Node> nodesBefore;
  private final Map<String, Link> linksBefore;
  private final Map<String, Node> nodes;
  private final Map<String, Link> links;
  private final Set<String> awaited;

  /**
   * Compares two resolved readings.
   *
   * @param awaited the links to keep although FRR lacks them
   */
  Differences(Topology before, Topology now, Set<String> awaited) {
    this.nodesBefore = Maps.uniqueIndex(before.getNodesList(), Node::getId);
    this.linksBefore = Maps.uniqueIndex(before.getLinksList(), Link::getId);
    this.nodes = Maps.uniqueIndex(now.getNodesList(), Node::getId);
    this.links = Maps.uniqueIndex(now.getLinksList(), Link::getId);
    this.awaited = Set.copyOf(awaited);
  }

  /** Returns the batch for this state, which is empty if it needs none. */
  UpdateRequest batchFor(LinkState state) {
    UpdateRequest.Builder batch = UpdateRequest.newBuilder();
    nodes.values().forEach(node -> put(node, state, batch));
    links.values().forEach(link -> put(link, state, batch));
    removeWhatIsGone(state, batch);
    return batch.build();
  }

  private void put(Node node, LinkState state, UpdateRequest.Builder batch) {
    int index = state.network().nodeIndex(node.getId());
    if (index == Network.ABSENT) {
      batch.addNodes(node);
      return;
    }
    Node held = state.node(index);
    Node before = nodesBefore.get(node.getId());
    if (before == null) {
      before = held.toBuilder().clearDown().clearLatitude().clearLongitude().build();
    }
    Node.Builder merged = held.toBuilder();
    copyChanges(before, node, merged);
    if (!merged.build().equals(held)) {
      batch.addNodes(merged);
    }
  }

  private void put(Link link, LinkState state, UpdateRequest.Builder batch) {
    int index = state.network().linkIndex(link.getId());
    if (index == Network.ABSENT) {
      batch.addLinks(link);
      return;
    }
    Link held = state.link(index);
    Link before = linksBefore.get(link.getId());
    if (before == null || held.getOneWay()) {
      Link.Builder cleared = held.toBuilder().clearDown();
      before = cleared.setReverse(held.getReverse().toBuilder().clearDown()).build();
    }
    Link.Builder merged = held.toBuilder();
    copyChanges(before, link, merged);
    if (!merged.build().equals(held)) {
      batch.addLinks(merged);
    }
  }

  private void removeWhatIsGone(LinkState state, UpdateRequest.Builder batch) {
    Set<String> frrsNodes = new HashSet<>(nodesBefore.keySet());
    Set<String> linkedNodes = new HashSet<>();
    for (int i = 0; i < state.network().links().size(); i++) {
      Link link = state.link(i);
      boolean replaced = links.containsKey(link.getId());
      boolean gone = !replaced && isGone(link);
      if (gone) {
        batch.addRemoveLinks(link.getId());
      }
      Set<String> ends = replaced || gone ? frrsNodes : linkedNodes;
      ends.add(link.getFrom());
      ends.add(link.getTo());
    }
    for (int i = 0; i < state.network().nodes().size(); i++) {
      String id = state.node(i).getId();
      boolean stays = nodes.containsKey(id) || linkedNodes.contains(id) || state.node(i).getDown();
      if (frrsNodes.contains(id) && !stays) {
        batch.addRemoveNodes(id);
      }
    }
  }

  private boolean isGone(Link link) {
    boolean takenDown = link.getDown() || link.getReverse().getDown();
    return LinkIds.isFrrs(link) && !takenDown && !awaited.contains(link.getId());
  }

  private static void copyChanges(Message before, Message now, Message.Builder target) {
    for (FieldDescriptor field : now.getDescriptorForType().getFields()) {
      if (field.getJavaType() == FieldDescriptor.JavaType.MESSAGE) {
        copyChanges(
            (Message) before.getField(field),
            (Message) now.getField(field),
            target.getFieldBuilder(field));
      } else if (field.hasPresence() && !now.hasField(field)) {
        if (before.hasField(field)) {
          target.clearField(field);
        }
      } else if (!now.getField(field).equals(before.getField(field))
          || (field.hasPresence() && !before.hasField(field))) {
        target.setField(field, now.getField(field));
      }
    }
  }
}
