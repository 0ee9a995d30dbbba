package io.altpath.daemon.files.topology;

import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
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

  /** Makes a link of a row. A counting pass is quick because it reads nothing but the ids. */
  Link.Builder link(String from, String to, Row row) {
    return countOnly
        ? Link.newBuilder().setId(row.text(AttributeNames.ID)).setFrom(from).setTo(to)
        : AttributeNames.link(from, to, row, warnings);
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
