package io.altpath.daemon.routing.explain;

import com.google.common.primitives.Ints;
import io.altpath.daemon.linkstate.LinkLayers;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.Attribute;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.routing.explain.Reason.Kind;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/**
 * Lists what keeps a path out of a class's absolute bounds in one link state. But for a limit on
 * segments, the list is empty exactly when {@link Path#isUsable} holds.
 */
public final class BoundsCheck {
  private final LinkState state;
  private final Network network;
  private final TrafficClass wanted;

  public BoundsCheck(LinkState state, TrafficClass wanted) {
    this.state = state;
    this.network = state.network();
    this.wanted = wanted;
  }

  /** Takes a path of this state's network. */
  public List<Reason> of(Path path) {
    List<Reason> reasons = new ArrayList<>();
    addNode(path.node(0), false, reasons);
    for (int i = 0; i < path.hops(); i++) {
      addLink(path.arc(i), reasons);
      addNode(path.node(i + 1), i + 1 < path.hops(), reasons);
    }
    addSums(path.delayNs(), path.hops(), Ints.asList(path.arcs()), reasons);
    return reasons;
  }

  /** Judges one arc and its two ends. */
  public List<Reason> ofArc(int arc, boolean tailIsTransit) {
    if (wanted.admits(network, arc)
        && !(tailIsTransit && network.node(network.tail(arc)).overloaded())) {
      return List.of();
    }
    List<Reason> reasons = new ArrayList<>();
    addNode(network.tail(arc), tailIsTransit, reasons);
    addLink(arc, reasons);
    addNode(network.head(arc), false, reasons);
    return reasons;
  }

  /** Judges the total delay and hops of a way over these arcs. */
  public List<Reason> ofSums(long delayNs, int hops, Collection<Integer> arcs) {
    List<Reason> reasons = new ArrayList<>();
    addSums(delayNs, hops, arcs, reasons);
    return reasons;
  }

  private void addSums(long delayNs, int hops, Collection<Integer> arcs, List<Reason> reasons) {
    if (delayNs > wanted.maxDelayNs()) {
      reasons.add(
          Reason.of(
              Kind.DELAY,
              "its delay of %s ms is %s ms over the bound of %s ms"
                      .formatted(
                          ms(delayNs), ms(delayNs - wanted.maxDelayNs()), ms(wanted.maxDelayNs()))
                  + measuredDelays(arcs)));
    }
    if (hops > wanted.maxHops()) {
      reasons.add(
          Reason.of(
              Kind.HOPS,
              "its %d hops are %d over the bound of %d"
                  .formatted(hops, hops - wanted.maxHops(), wanted.maxHops())));
    }
  }

  private String measuredDelays(Collection<Integer> arcs) {
    StringBuilder text = new StringBuilder();
    for (int arc : arcs) {
      LinkLayers link = state.layers().links().get(Network.linkOf(arc));
      ArcState figures = network.state(arc);
      if (figures != null
          && link.origin(network.nodeId(network.tail(arc)), Attribute.DELAY).equals("measured")) {
        text.append(", with %s ms measured on link %s".formatted(ms(figures.delayNs()), link.id()));
      }
    }
    return text.toString();
  }

  private void addNode(int index, boolean isTransit, List<Reason> reasons) {
    NodeRecord node = state.node(index);
    ElementId id = ElementId.node(node.id());
    if (node.down()) {
      reasons.add(Reason.of(Kind.DOWN, id, "is down"));
    }
    if (wanted.avoidNodes().contains(node.id())) {
      reasons.add(Reason.of(Kind.AVOIDED, id, "is avoided by the class"));
    }
    if (isTransit && node.overloaded()) {
      reasons.add(Reason.of(Kind.OVERLOAD, id, "is overloaded, and carries no transit"));
    }
    if (isTransit && node.drained()) {
      reasons.add(drain(id));
    }
  }

  private void addLink(int arc, List<Reason> reasons) {
    LinkLayers layers = state.layers().links().get(Network.linkOf(arc));
    LinkRecord link = layers.effective();
    ElementId id = ElementId.link(link.id());
    LinkDirection direction = link.leaving(network.nodeId(network.tail(arc)));
    if (direction == null) {
      reasons.add(Reason.of(Kind.DOWN, id, "runs only the other way"));
      return;
    }
    if (direction.down()) {
      reasons.add(Reason.of(Kind.DOWN, id, layers.carrierLost() ? "has no carrier" : "is down"));
    }
    if (link.drained()) {
      reasons.add(drain(id));
    }
    if (wanted.avoidLinks().contains(link.id())) {
      reasons.add(Reason.of(Kind.AVOIDED, id, "is avoided by the class"));
    }
    for (int srlg : link.srlgs()) {
      if (wanted.avoidSrlgs().contains(srlg)) {
        reasons.add(
            Reason.of(
                Kind.AVOIDED,
                id,
                "is in SRLG " + Integer.toUnsignedString(srlg) + ", which the class avoids"));
      }
    }
    String tail = network.nodeId(network.tail(arc));
    String origin =
        layers.measurement() == null ? "" : " (" + layers.origin(tail, Attribute.AVAILABLE) + ")";
    addFigures(id, Objects.requireNonNull(network.state(arc)), origin, reasons);
  }

  private void addFigures(ElementId id, ArcState arc, String origin, List<Reason> reasons) {
    if (arc.availableBps() < wanted.bandwidthBps()) {
      String predicate =
          "has %s Mb/s available%s, %s Mb/s short of %s Mb/s"
              .formatted(
                  mbps(arc.availableBps()),
                  origin,
                  mbps(wanted.bandwidthBps() - arc.availableBps()),
                  mbps(wanted.bandwidthBps()));
      reasons.add(Reason.of(Kind.BANDWIDTH, id, predicate));
    } else if (arc.availableBps() == 0 && wanted.cost() == Cost.INVERSE_BANDWIDTH) {
      reasons.add(Reason.of(Kind.BANDWIDTH, id, "has no bandwidth available" + origin));
    }
    if (arc.delayNs() == ArcState.UNKNOWN_DELAY && wanted.needsDelay()) {
      reasons.add(Reason.of(Kind.DELAY, id, "has no known delay, which the class needs"));
    }
    if (!wanted.includeAny().isEmpty() && Collections.disjoint(wanted.includeAny(), arc.groups())) {
      reasons.add(
          Reason.of(
              Kind.GROUPS,
              id,
              "is in none of the groups " + String.join(", ", wanted.includeAny())));
    }
    for (String group : wanted.includeAll()) {
      if (!arc.groups().contains(group)) {
        reasons.add(Reason.of(Kind.GROUPS, id, "is not in the group " + group));
      }
    }
    for (String group : wanted.excludeAny()) {
      if (arc.groups().contains(group)) {
        reasons.add(Reason.of(Kind.GROUPS, id, "is in the excluded group " + group));
      }
    }
  }

  private Reason drain(ElementId id) {
    return Reason.of(
        Kind.DRAIN, id, Objects.requireNonNull(state.layers().drains().get(id)).describe());
  }

  private static String ms(long ns) {
    return Quantity.format(Units.ms(ns));
  }

  private static String mbps(long bps) {
    return Quantity.format(Units.mbps(bps));
  }
}
