package io.altpath.daemon.model.commands;

import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import java.util.List;

/**
 * What a feed withdraws and advertises, by id. It owns what it advertises.
 *
 * @param overrules whether its values win over all that the operator has set of these nodes and
 *     links, and not only where they are new. What the operator has taken down always stays down
 */
public record FeedUpdate(
    String feed,
    boolean overrules,
    List<String> withdrawnLinks,
    List<String> withdrawnNodes,
    List<NodeRecord> nodes,
    List<LinkRecord> links)
    implements Command {
  @Override
  public boolean isEmpty() {
    return withdrawnLinks.isEmpty()
        && withdrawnNodes.isEmpty()
        && nodes.isEmpty()
        && links.isEmpty();
  }
}
