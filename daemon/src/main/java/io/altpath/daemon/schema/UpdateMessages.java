package io.altpath.daemon.schema;

import com.google.common.collect.Sets;
import io.altpath.daemon.model.Attribute;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.commands.Update;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.v1.LinkChange;
import io.altpath.v1.NodeChange;
import io.altpath.v1.UpdateRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Converts a batch to and from the conductor's command. Refusals have places such as "links[3]".
 */
public final class UpdateMessages {
  /** All that a change of a node or link can set. */
  public static final Set<Attribute> CHANGEABLE =
      Sets.union(Set.of(Attribute.OVERLOADED), DirectionMessages.CHANGEABLE).immutableCopy();

  private UpdateMessages() {}

  /** Checks all that can be checked without the network. */
  public static Update toUpdate(UpdateRequest batch) {
    if (batch.getSequence() != 0) {
      InputLimits.requireId("the origin of a batch with a sequence", batch.getOrigin());
    }
    return new Update(
        batch.getOrigin(),
        batch.getSequence(),
        batch.getReplace(),
        batch.getRemoveLinksList(),
        batch.getRemoveNodesList(),
        each(
            "nodes",
            batch.getNodesList(),
            node -> NodeMessages.toRecord(NodeMessages.validate(node))),
        each(
            "links",
            batch.getLinksList(),
            link -> LinkMessages.toRecord(LinkMessages.resolve(link))),
        each("node_changes", batch.getNodeChangesList(), UpdateMessages::toChange),
        each("link_changes", batch.getLinkChangesList(), UpdateMessages::toChange));
  }

  public static UpdateRequest toMessage(Update update) {
    UpdateRequest.Builder batch =
        UpdateRequest.newBuilder()
            .setOrigin(update.origin())
            .setSequence(update.sequence())
            .setReplace(update.replace())
            .addAllRemoveLinks(update.removeLinks())
            .addAllRemoveNodes(update.removeNodes());
    update.nodes().forEach(node -> batch.addNodes(NodeMessages.toMessage(node)));
    update.links().forEach(link -> batch.addLinks(LinkMessages.toMessage(link)));
    update.nodeChanges().forEach(change -> batch.addNodeChanges(toMessage(change)));
    for (Update.LinkChange change : update.linkChanges()) {
      batch.addLinkChanges(
          DirectionMessages.change(change.values()).setId(change.link()).setFrom(change.from()));
    }
    return batch.build();
  }

  private static NodeChange toMessage(Update.NodeChange change) {
    NodeChange.Builder message = NodeChange.newBuilder().setId(change.node());
    if (change.values().has(Attribute.DOWN)) {
      message.setDown(change.values().values().down());
    }
    if (change.values().has(Attribute.OVERLOADED)) {
      message.setOverloaded(change.values().values().overloaded());
    }
    return message.build();
  }

  private static Update.NodeChange toChange(NodeChange change) {
    NodeRecord.Builder stated = NodeRecord.builder(change.getId());
    if (change.hasDown()) {
      stated.down(change.getDown());
    }
    if (change.hasOverloaded()) {
      stated.overloaded(change.getOverloaded());
    }
    return new Update.NodeChange(change.getId(), stated.build());
  }

  private static Update.LinkChange toChange(LinkChange change) {

    return new Update.LinkChange(change.getId(), change.getFrom(), DirectionMessages.read(change));
  }

  private static <M, R> List<R> each(String field, List<M> messages, Function<M, R> convert) {
    if (messages.isEmpty()) {
      return List.of();
    }
    List<R> records = new ArrayList<>(messages.size());
    BadInputException.forEach(field, messages, message -> records.add(convert.apply(message)));
    return records;
  }
}
