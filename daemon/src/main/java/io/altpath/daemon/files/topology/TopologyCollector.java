package io.altpath.daemon.files.topology;

import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.agrona.collections.IntArrayList;

/**
 * The nodes and links that a reader has found, with their lines. A counting pass keeps none and
 * only enforces the limits, so that a file past one is refused before it can fill the heap.
 */
final class TopologyCollector {
  private final boolean countOnly;
  private final Warnings warnings = new Warnings();
  private final Topology.Builder topology = Topology.newBuilder();
  private final IntArrayList nodeLines = new IntArrayList();
  private final IntArrayList linkLines = new IntArrayList();
  private final Map<Integer, String> suggestedIds = new LinkedHashMap<>();
  private final Set<String> ends = new HashSet<>();

  private TopologyCollector(boolean countOnly) {
    this.countOnly = countOnly;
  }

  static TopologyCollector countOnly() {
    return new TopologyCollector(true);
  }

  static TopologyCollector full() {
    return new TopologyCollector(false);
  }

  boolean isCountOnly() {
    return countOnly;
  }

  Warnings warnings() {
    return warnings;
  }

  void add(int line, Node node) {
    InputLimits.requireAtMost(nodeLines.size() + 1L, InputLimits.NODES, "nodes");
    InputLimits.requireId("id", node.getId());
    nodeLines.addInt(line);
    if (!countOnly) {
      topology.addNodes(node);
    }
  }

  /** Adds a link, and returns its index. */
  int add(int line, Link link) {
    InputLimits.requireAtMost(linkLines.size() + 1L, InputLimits.LINKS, "links");
    InputLimits.requireId("from", link.getFrom());
    InputLimits.requireId("to", link.getTo());
    if (!link.getId().isEmpty()) {
      InputLimits.requireId("id", link.getId());
    }
    linkLines.addInt(line);
    if (countOnly) {
      ends.add(link.getFrom());
      ends.add(link.getTo());
      InputLimits.requireAtMost(ends.size(), InputLimits.NODES, "nodes");
    } else {
      topology.addLinks(link);
    }
    return linkLines.size() - 1;
  }

  /** Offers an id for a link that has none. See {@link #adoptSuggestedIds}. */
  void suggestId(int link, String id) {
    if (!countOnly) {
      suggestedIds.put(link, id);
    }
  }

  /** Sets the ids that were offered, unless they repeat and are all of a kind that may. */
  void adoptSuggestedIds(String kind, Predicate<String> mayRepeat) {
    Collection<String> ids = suggestedIds.values();
    if (ids.stream().allMatch(mayRepeat) && new HashSet<>(ids).size() < ids.size()) {
      ids.forEach(
          id -> warnings.count(kind, "dropped for an id made of the ends, since they repeat"));
    } else {
      suggestedIds.forEach((index, id) -> editLink(index, link -> link.setId(id)));
    }
    suggestedIds.clear();
  }

  void removeLinks(BitSet removed) {
    List<Link> links = List.copyOf(links());
    int[] lines = linkLines.toIntArray();
    topology.clearLinks();
    linkLines.clear();
    for (int i = removed.nextClearBit(0); i < links.size(); i = removed.nextClearBit(i + 1)) {
      add(lines[i], links.get(i));
    }
  }

  void editNode(int index, UnaryOperator<Node.Builder> edit) {
    topology.setNodes(index, edit.apply(topology.getNodes(index).toBuilder()));
  }

  List<Node> nodes() {
    return topology.getNodesList();
  }

  List<Link> links() {
    return topology.getLinksList();
  }

  void editLink(int index, Consumer<Link.Builder> edit) {
    if (!countOnly) {
      Link.Builder link = topology.getLinks(index).toBuilder();
      edit.accept(link);
      topology.setLinks(index, link);
    }
  }

  void editLinks(Predicate<Link> which, Consumer<Link.Builder> edit) {
    for (int i = 0; i < topology.getLinksCount(); i++) {
      if (which.test(topology.getLinks(i))) {
        editLink(i, edit);
      }
    }
  }

  /** Resolves the topology. A place is a line, and for JSON, which may be one line, an index. */
  Topology resolve(boolean json) {
    return TopologyMessages.resolve(
        topology.build(),
        warnings,
        i -> "line " + nodeLines.getInt(i) + (json ? ": nodes[" + i + "]" : ""),
        i -> "line " + linkLines.getInt(i) + (json ? ": links[" + i + "]" : ""));
  }
}
