package io.altpath.daemon.model.commands;

import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.Overlay;
import java.util.List;

/**
 * A batch from a client of the API. Its parts apply in their order here.
 *
 * @param sequence unsigned; 0 is never stale
 * @param replace start from an empty network
 * @param removeNodes by id or unique name
 */
public record Update(
    String origin,
    long sequence,
    boolean replace,
    List<String> removeLinks,
    List<String> removeNodes,
    List<NodeRecord> nodes,
    List<LinkRecord> links,
    List<NodeChange> nodeChanges,
    List<LinkChange> linkChanges)
    implements Command {

  private static final Update EMPTY = of(List.of(), List.of());

  /** New values for a node that goes by its id or unique name. */
  public record NodeChange(String node, Overlay<NodeRecord> values) {}

  /** New values for the direction of a link that leaves {@code from}, or both if that is empty. */
  public record LinkChange(String link, String from, Overlay<LinkDirection> values) {}

  public static Update of(List<NodeChange> nodeChanges, List<LinkChange> linkChanges) {
    return new Update(
        "", 0, false, List.of(), List.of(), List.of(), List.of(), nodeChanges, linkChanges);
  }

  @Override
  public boolean isEmpty() {
    return equals(EMPTY);
  }
}
