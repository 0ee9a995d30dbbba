package io.altpath.daemon.linkstate;

import static io.altpath.daemon.support.input.BadInputException.forEach;

import com.google.common.base.Suppliers;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Multimap;
import com.google.common.collect.Sets;
import io.altpath.daemon.linkstate.events.Changes;
import io.altpath.daemon.model.DerivedLinkIds;
import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.Measurement;
import io.altpath.daemon.model.NodeNames;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.commands.BookingChange;
import io.altpath.daemon.model.commands.CarrierChange;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.model.commands.DrainChange;
import io.altpath.daemon.model.commands.FeedUpdate;
import io.altpath.daemon.model.commands.MeasuredChange;
import io.altpath.daemon.model.commands.Update;
import io.altpath.daemon.model.reservations.Booked;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Suggestions;
import io.altpath.graph.Network;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The next link state in the making. Any number of commands cost one rebuild of the network. A
 * refusal leaves the builder half changed, so it must then be thrown away.
 */
final class LinkStateBuilder {
  /** Past this many, the origin that has been silent longest is forgotten. */
  static final int MAX_ORIGINS = 256;

  private final LinkState base;
  private final PendingChanges<NodeLayers> nodes;
  private final PendingChanges<LinkLayers> links;
  private final Withdrawn<NodeLayers> withdrawnNodes;
  private final Withdrawn<LinkLayers> withdrawnLinks;
  private long generation;
  private Map<String, Long> sequences;
  private Set<String> carrierLost;
  private Map<String, Measurement> measurements;
  private Map<ElementId, Drain> drains;
  private Supplier<NodeNames> names;
  private boolean reshaped;

  /** By node, the ids of the links that end or once ended there. Made at the first removal. */
  private @Nullable Multimap<String, String> linksAt;

  private final List<String> removedNodes = new ArrayList<>();

  LinkStateBuilder(LinkState base) {
    Elements elements = base.elements();
    Network network = elements.network();
    this.base = base;
    this.nodes =
        new PendingChanges<>(
            elements.nodes(), network::nodeIndex, NodeLayers::id, HeapEstimate::of);
    this.links =
        new PendingChanges<>(
            elements.links(), network::linkIndex, LinkLayers::id, HeapEstimate::of);
    this.withdrawnNodes =
        new Withdrawn<>(base.layers().withdrawnNodes(), node -> node.effective().down());
    this.withdrawnLinks = new Withdrawn<>(base.layers().withdrawnLinks(), LinkLayers::isTakenDown);
    this.generation = base.generation();
    this.sequences = base.sequences();
    this.carrierLost = base.carrierLost();
    this.measurements = base.measurements();
    this.drains = base.layers().drains();
    this.names = elements.names();
  }

  boolean isStale(Command command) {
    if (!(command instanceof Update update) || update.sequence() == 0 || update.replace()) {
      return false;
    }
    Long last = sequences.get(update.origin());
    return last != null && Long.compareUnsigned(update.sequence(), last) <= 0;
  }

  Changes apply(Command command) {
    if (command instanceof Update update) {
      applyUpdate(update);
    } else if (command instanceof FeedUpdate update) {
      applyFeedUpdate(update);
    } else if (command instanceof CarrierChange change) {
      applyCarrierChange(change);
    } else if (command instanceof MeasuredChange change) {
      applyMeasuredChange(change);
    } else if (command instanceof DrainChange change) {
      applyDrainChange(change);
    } else if (command instanceof BookingChange change) {
      change.booked().forEach((id, booked) -> links.put(link(id).withBooked(booked)));
    }
    generation++;
    return new Changes(
        nodes.endCommand(NodeLayers::effective), links.endCommand(LinkLayers::effective));
  }

  long generation() {
    return generation;
  }

  boolean isEmpty() {
    return nodes.size() == 0;
  }

  /** Whether nodes or links have come or gone, so that indices change. */
  boolean isReshaped() {
    return reshaped;
  }

  /** Counts the nodes and links. */
  int size() {
    return nodes.size() + links.size();
  }

  /** Estimates the heap that the finished state will take. */
  long heapBytes() {
    return base.elements().heapBytes() + nodes.grownBytes() + links.grownBytes();
  }

  LinkState build() {
    Elements elements =
        reshaped
            ? base.elements().rebuilt(nodes.toList(), links.toList(), heapBytes())
            : base.elements().with(nodes.changed(), links.changed(), heapBytes());
    return new LinkState(
        elements,
        withdrawnNodes.build(),
        withdrawnLinks.build(),
        drains,
        generation,
        sequences,
        carrierLost,
        measurements);
  }

  private void applyUpdate(Update update) {
    noteSequence(update);
    if (update.replace()) {
      links.toList().forEach(links::remove);
      nodes.toList().forEach(nodes::remove);
      withdrawnLinks.clear();
      withdrawnNodes.clear();
      forgetNames();
      reshaped = true;
    }
    forEach("remove_links", update.removeLinks(), this::removeLink);
    forEach("remove_nodes", update.removeNodes(), this::removeNode);
    dropLinksOfRemovedNodes();
    replaceNodes(update.nodes());
    replaceLinks(update.links());
    forEach("node_changes", update.nodeChanges(), this::changeNode);
    forEach("link_changes", update.linkChanges(), this::changeLink);
  }

  private void applyFeedUpdate(FeedUpdate update) {
    for (String id : update.withdrawnLinks()) {
      LinkLayers link = link(id);
      links.remove(link);
      withdrawnLinks.put(id, link);
      reshaped = true;
    }
    for (String id : update.withdrawnNodes()) {
      NodeLayers node = node(id);
      remove(node);
      withdrawnNodes.put(id, node);
    }
    dropLinksOfRemovedNodes();
    for (NodeRecord node : update.nodes()) {
      NodeLayers withdrawn = withdrawnNodes.get(node.id());
      NodeLayers old = withdrawn != null ? withdrawn : nodes.get(node.id());
      put(
          old == null
              ? NodeLayers.of(update.feed(), node)
              : old.readvertised(update.feed(), node, update.overrules() || withdrawn != null));
    }
    for (LinkRecord link : update.links()) {
      LinkLayers withdrawn = withdrawnLinks.get(link.id());
      LinkLayers old = withdrawn != null ? withdrawn : links.get(link.id());
      put(
          old == null
              ? LinkLayers.of(update.feed(), link)
              : old.readvertised(update.feed(), link, update.overrules() || withdrawn != null),
          false);
    }
  }

  private void applyCarrierChange(CarrierChange change) {
    Set<String> changed = Sets.symmetricDifference(carrierLost, change.lost());
    carrierLost = change.lost();
    changed.forEach(id -> refresh(ElementId.link(id)));
  }

  private void applyMeasuredChange(MeasuredChange change) {
    Set<Map.Entry<String, Measurement>> changed =
        Sets.symmetricDifference(measurements.entrySet(), change.byLink().entrySet());
    measurements = change.byLink();
    changed.forEach(each -> refresh(ElementId.link(each.getKey())));
  }

  private void applyDrainChange(DrainChange change) {
    Map<ElementId, Drain> next = new LinkedHashMap<>(drains);
    change.ended().forEach(next::remove);
    change.begun().forEach(drain -> next.put(drain.subject(), drain));
    if (next.size() > drains.size()) {
      InputLimits.requireAtMost(next.size(), Drain.MAX_COUNT, "drains");
    }
    drains = ImmutableMap.copyOf(next);
    change.ended().forEach(this::refresh);
    change.begun().forEach(drain -> refresh(drain.subject()));
  }

  /** Gives a link or node, if it is there, the layers that go by its id. */
  private void refresh(ElementId element) {
    LinkLayers link = element.isLink() ? links.get(element.id()) : null;
    NodeLayers node = element.isLink() ? null : nodes.get(element.id());
    if (link != null) {
      put(link, false);
    } else if (node != null) {
      put(node);
    }
  }

  private void noteSequence(Update update) {
    if (update.sequence() == 0) {
      return;
    }
    String origin = update.origin();
    boolean full = sequences.size() >= MAX_ORIGINS && !sequences.containsKey(origin);
    ImmutableMap.Builder<String, Long> next = ImmutableMap.builder();
    sequences.entrySet().stream()
        .skip(full ? 1 : 0)
        .filter(entry -> !entry.getKey().equals(origin))
        .forEach(next::put);
    sequences = next.put(origin, update.sequence()).buildOrThrow();
  }

  private void removeLink(String id) {
    if (!withdrawnLinks.remove(id)) {
      links.remove(link(id));
      reshaped = true;
    }
  }

  private void removeNode(String idOrName) {
    if (!withdrawnNodes.remove(idOrName)) {
      remove(node(idOrName));
    }
  }

  private void remove(NodeLayers node) {
    nodes.remove(node);
    removedNodes.add(node.id());
  }

  private void dropLinksOfRemovedNodes() {
    if (removedNodes.isEmpty()) {
      return;
    }
    if (linksAt == null) {
      linksAt = ArrayListMultimap.create();
      for (LinkLayers link : links.toList()) {
        addEnds(link, linksAt);
      }
    }
    for (String node : removedNodes) {
      for (String id : linksAt.removeAll(node)) {
        LinkLayers link = links.get(id);
        if (link != null
            && (link.advertised().from().equals(node) || link.advertised().to().equals(node))) {
          links.remove(link);
        }
      }
    }
    removedNodes.clear();
    forgetNames();
    reshaped = true;
  }

  private static void addEnds(LinkLayers link, Multimap<String, String> linksAt) {
    linksAt.put(link.advertised().from(), link.id());
    linksAt.put(link.advertised().to(), link.id());
  }

  private void replaceNodes(List<NodeRecord> given) {
    Set<String> ids = new HashSet<>();
    forEach(
        "nodes",
        given,
        node -> {
          requireFirst(ids, "node", node.id());
          NodeLayers old = nodes.get(node.id());
          put(old == null ? NodeLayers.of(Owners.API, node) : old.replaced(node));
        });
  }

  private void replaceLinks(List<LinkRecord> given) {
    boolean declareNodes = nodes.size() == 0;
    Set<String> ids = new HashSet<>();
    forEach(
        "links",
        given,
        link -> {
          if (!link.id().isEmpty()) {
            requireFirst(ids, "link", link.id());
          }
        });
    // Ids are derived as in a file, so that sending the same link again adds no second one.
    DerivedLinkIds derived = new DerivedLinkIds(ids);
    forEach(
        "links",
        given,
        link -> {
          LinkRecord named =
              link.id().isEmpty() ? link.withId(derived.next(link.from(), link.to())) : link;
          LinkLayers old = links.get(named.id());
          put(old == null ? LinkLayers.of(Owners.API, named) : old.replaced(named), declareNodes);
        });
  }

  private void put(NodeLayers node) {
    withdrawnNodes.remove(node.id());
    reshaped |= nodes.put(node.withDrained(drains.containsKey(ElementId.node(node.id())))) == null;
    forgetNames();
    InputLimits.requireAtMost(nodes.size(), InputLimits.NODES, "nodes");
  }

  private void put(LinkLayers link, boolean declareNodes) {
    requireEnd("from", link.advertised().from(), declareNodes);
    requireEnd("to", link.advertised().to(), declareNodes);
    withdrawnLinks.remove(link.id());
    LinkLayers old =
        links.put(
            link.with(
                    measurements.get(link.id()),
                    carrierLost.contains(link.id()),
                    drains.containsKey(ElementId.link(link.id())))
                .withBooked(bookedOn(link)));
    if (linksAt != null) {
      addEnds(link, linksAt);
    }
    reshaped |= old == null || !old.advertised().hasSameEnds(link.advertised());
    InputLimits.requireAtMost(links.size(), InputLimits.LINKS, "links");
  }

  /** Bookings stay on a link through any change that leaves its id and ends. */
  private Booked bookedOn(LinkLayers link) {
    int index = base.network().linkIndex(link.id());
    LinkLayers old = index == Network.ABSENT ? null : base.layers().links().get(index);
    return old != null && old.advertised().hasSameEnds(link.advertised())
        ? old.booked()
        : Booked.NOTHING;
  }

  private void requireEnd(String field, String id, boolean declare) {
    if (nodes.get(id) != null) {
      return;
    }
    if (!declare) {
      throw Suggestions.unknown("node", id, nodes.ids()).at(field);
    }
    put(NodeLayers.of(Owners.API, NodeRecord.of(id)));
  }

  private void changeNode(Update.NodeChange change) {
    NodeLayers withdrawn = withdrawnNodes.get(change.node());
    if (withdrawn == null) {
      nodes.put(node(change.node()).changed(change.values()));
    } else {
      withdrawnNodes.put(withdrawn.id(), withdrawn.changed(change.values()));
    }
  }

  private void changeLink(Update.LinkChange change) {
    LinkLayers withdrawn = withdrawnLinks.get(change.link());
    LinkLayers link = withdrawn == null ? link(change.link()) : withdrawn;
    String from = change.from();
    String tail =
        from.isEmpty() || link.advertised().leaving(from) != null ? from : node(from).id();
    if (withdrawn == null) {
      links.put(link.changed(tail, change.values()).withBooked(link.booked()));
    } else {
      withdrawnLinks.put(link.id(), link.changed(tail, change.values()));
    }
  }

  private NodeLayers node(String idOrName) {
    NodeLayers node = nodes.get(idOrName);
    if (node == null) {
      node = nodes.get(names.get().id(idOrName));
    }
    if (node == null) {
      throw new BadInputException("node " + SafeText.quote(idOrName) + " is removed twice");
    }
    return node;
  }

  private void forgetNames() {
    names = Suppliers.memoize(() -> Elements.names(nodes.toList()));
  }

  private LinkLayers link(String id) {
    LinkLayers link = links.get(id);
    if (link == null) {
      throw Suggestions.unknown("link", id, links.ids());
    }
    return link;
  }

  private static void requireFirst(Set<String> ids, String kind, String id) {
    if (!ids.add(id)) {
      throw new BadInputException("duplicate " + kind + " id " + SafeText.quote(id));
    }
  }
}
