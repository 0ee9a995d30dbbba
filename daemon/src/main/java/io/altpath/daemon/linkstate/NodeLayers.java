package io.altpath.daemon.linkstate;

import static io.altpath.daemon.model.Attribute.COORDINATES;
import static io.altpath.daemon.model.Attribute.DOWN;

import io.altpath.daemon.model.Attribute;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.Overlay;
import java.util.Set;

/** What a node's owner advertises of it, and over that what the operator has set. Immutable. */
public final class NodeLayers {
  private static final Overlay<NodeRecord> NOTHING = NodeRecord.builder("").build();

  /** No feed has a word in these. */
  private static final Set<Attribute> OPERATORS_ALONE = Set.of(DOWN, COORDINATES);

  private final String owner;
  private final NodeRecord advertised;
  private final Overlay<NodeRecord> operator;
  private final NodeRecord effective;

  private NodeLayers(String owner, NodeRecord advertised, Overlay<NodeRecord> operator) {
    this(owner, advertised, operator, false);
  }

  private NodeLayers(
      String owner, NodeRecord advertised, Overlay<NodeRecord> operator, boolean drained) {
    this.owner = owner;
    this.advertised = withDrained(advertised, false);
    this.operator =
        operator.has(Attribute.DRAINED) ? operator.without(Set.of(Attribute.DRAINED)) : operator;
    this.effective = withDrained(operator.over(advertised), drained);
  }

  public static NodeLayers of(String owner, NodeRecord advertised) {
    return new NodeLayers(owner, advertised, NOTHING);
  }

  public String id() {
    return advertised.id();
  }

  /** One of {@link Owners}, or a feed's name. */
  public String owner() {
    return owner;
  }

  public NodeRecord advertised() {
    return advertised;
  }

  public Overlay<NodeRecord> operator() {
    return operator;
  }

  /** The node that is routed on. */
  public NodeRecord effective() {
    return effective;
  }

  /** Whether the operator has set something that a feed may overrule. */
  public boolean hasOperatorFigures() {
    return !operator.without(OPERATORS_ALONE).isEmpty();
  }

  /** See {@link LinkLayers#isInIgp}. */
  public boolean isInIgp() {
    return !advertised.down() || !effective.down();
  }

  /** Whether the routers are sure to know that it carries no transit, where no feed says. */
  public boolean isOverloadedInIgp() {
    return advertised.overloaded() && effective.overloaded();
  }

  /** Applies the operator's change. */
  public NodeLayers changed(Overlay<NodeRecord> change) {
    return new NodeLayers(owner, advertised, operator.then(change), effective.drained());
  }

  NodeLayers withDrained(boolean drained) {
    return drained == effective.drained()
        ? this
        : new NodeLayers(owner, advertised, operator, drained);
  }

  /** Takes a whole node from the API. A feed's node stays the feed's, under what differs. */
  NodeLayers replaced(NodeRecord node) {
    return Owners.isFeed(owner)
        ? new NodeLayers(owner, advertised, Overlay.between(advertised, node))
        : of(Owners.API, node);
  }

  /** Takes a feed's node, whose new values end the operator's for the same attributes. */
  NodeLayers readvertised(String feed, NodeRecord node, boolean overrules) {
    Overlay<NodeRecord> kept = Overlay.between(node, effective).only(OPERATORS_ALONE);
    return new NodeLayers(
        feed,
        node,
        overrules || !feed.equals(owner)
            ? kept
            : operator.without(Overlay.between(advertised, node).attributes()).then(kept));
  }

  private static NodeRecord withDrained(NodeRecord node, boolean drained) {
    return node.drained() == drained
        ? node
        : NodeRecord.builder("").drained(drained).build().over(node);
  }
}
