package io.altpath.daemon.linkstate;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.Measurement;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.Segments;
import io.altpath.daemon.model.TopologyRecord;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Network;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All that is known of the network at one moment. Immutable, so any thread may read it. */
public final class LinkState {
  public static final LinkState EMPTY = of(TopologyRecord.EMPTY);

  private final Elements elements;
  private final Layers layers;
  private final long generation;
  private final Map<String, Long> sequences;
  private final Set<String> carrierLost;
  private final Map<String, Measurement> measurements;
  private final Segments segments;

  LinkState(
      Elements elements,
      Map<String, NodeLayers> withdrawnNodes,
      Map<String, LinkLayers> withdrawnLinks,
      Map<ElementId, Drain> drains,
      long generation,
      Map<String, Long> sequences,
      Set<String> carrierLost,
      Map<String, Measurement> measurements) {
    this.elements = elements;
    this.layers =
        new Layers(elements.nodes(), elements.links(), withdrawnNodes, withdrawnLinks, drains);
    this.generation = generation;
    this.sequences = sequences;
    this.carrierLost = carrierLost;
    this.measurements = measurements;
    this.segments = elements.hasSegments() ? new Segments(this::node, this::link) : Segments.NONE;
  }

  public static LinkState of(TopologyRecord topology) {
    return of(Layers.of(topology), 0, Map.of());
  }

  /**
   * Rebuilds a state from its {@link #layers}, {@link #generation} and {@link #sequences}.
   *
   * @throws IllegalArgumentException if an id repeats or a link names an unknown node
   */
  public static LinkState of(Layers layers, long generation, Map<String, Long> sequences) {
    Set<ElementId> drained = layers.drains().keySet();
    LinkState state =
        new LinkState(
            Elements.of(
                layers.nodes().stream()
                    .map(node -> node.withDrained(drained.contains(ElementId.node(node.id()))))
                    .toList(),
                layers.links().stream()
                    .map(
                        link -> link.with(null, false, drained.contains(ElementId.link(link.id()))))
                    .toList()),
            ImmutableMap.copyOf(layers.withdrawnNodes()),
            ImmutableMap.copyOf(layers.withdrawnLinks()),
            ImmutableMap.copyOf(layers.drains()),
            generation,
            ImmutableMap.copyOf(sequences),
            Set.of(),
            Map.of());
    return state.withSegmentView(null, null);
  }

  /** Returns the state after these commands, or refuses the first that is wrong. */
  public LinkState after(List<? extends Command> commands) {
    return after(commands, elements.igp());
  }

  /** Likewise, if they also change what a feed's routers forward on. */
  public LinkState after(List<? extends Command> commands, @Nullable ForwardingView igp) {
    LinkStateBuilder next = new LinkStateBuilder(this);
    commands.forEach(next::apply);
    return next.build().withSegmentView(this, igp);
  }

  /** Brings the network's segment view up to date. Returns this state itself if it is. */
  LinkState withSegmentView(@Nullable LinkState earlier, @Nullable ForwardingView igp) {
    if (!elements.hasSegments()) {
      return this;
    }
    LinkState fed =
        Objects.equals(igp, elements.igp())
            ? this
            : with(elements.withViews(igp, network().segmentView()));
    if (earlier != null && !SegmentViews.mayDiffer(earlier.elements, fed.elements)) {
      return fed;
    }
    return with(elements.withViews(igp, SegmentViews.viewOf(fed, earlier)));
  }

  private LinkState with(Elements other) {
    return new LinkState(
        other,
        layers.withdrawnNodes(),
        layers.withdrawnLinks(),
        layers.drains(),
        generation,
        sequences,
        carrierLost,
        measurements);
  }

  /** The network to route on. */
  public Network network() {
    return elements.network();
  }

  /** Returns the effective node at an index of the network. */
  public NodeRecord node(int index) {
    return elements.nodes().get(index).effective();
  }

  /** Returns the effective link at an index of the network. */
  public LinkRecord link(int index) {
    return elements.links().get(index).effective();
  }

  /** Who says what of each node and link, by the indices of the network. */
  public Layers layers() {
    return layers;
  }

  /** The next hops, labels and SIDs of paths in this state's network. */
  public Segments segments() {
    return segments;
  }

  /** Returns the effective nodes and links. */
  public TopologyRecord topology() {
    return new TopologyRecord(
        Lists.transform(elements.nodes(), NodeLayers::effective),
        Lists.transform(elements.links(), LinkLayers::effective));
  }

  /** Counts the commands applied. */
  public long generation() {
    return generation;
  }

  /** The last sequence number from each origin, unsigned. The most recent origin comes last. */
  public Map<String, Long> sequences() {
    return sequences;
  }

  /** Returns the index of the node with this id or unique name, or refuses with near names. */
  public int requireNode(String idOrName) {
    int index = network().nodeIndex(idOrName);
    return index != Network.ABSENT
        ? index
        : network().nodeIndex(elements.names().get().id(idOrName));
  }

  /** Likewise for a field of a request, which the refusal names. */
  public int requireNode(String field, String idOrName) {
    if (idOrName.isEmpty()) {
      throw new BadInputException(field + " is missing");
    }
    try {
      return requireNode(idOrName);
    } catch (BadInputException e) {
      throw e.at(field);
    }
  }

  /** Likewise for the field {@code to}, which must not name the source. */
  public int requireDestination(String idOrName, int source) {
    int destination = requireNode("to", idOrName);
    if (destination == source) {
      throw new BadInputException(
          "the source and the destination are the same node, " + SafeText.quote(idOrName));
    }
    return destination;
  }

  /** Returns the id of the node with this id or unique name, or refuses with near names. */
  public String requireId(String idOrName) {
    return network().node(requireNode(idOrName)).id();
  }

  /** Returns the index of the node with this id or unique name, or {@link Network#ABSENT}. */
  public int findNode(String idOrName) {
    int index = network().nodeIndex(idOrName);
    String id = index == Network.ABSENT ? elements.names().get().find(idOrName) : null;
    return id == null ? index : network().nodeIndex(id);
  }

  /** Estimates the heap that the nodes and links take. */
  public long heapBytes() {
    return elements.heapBytes();
  }

  /** What this router has measured, by the ids of its links. */
  public Map<String, Measurement> measurements() {
    return measurements;
  }

  Elements elements() {
    return elements;
  }

  Set<String> carrierLost() {
    return carrierLost;
  }
}
