package io.altpath.graph;

import io.altpath.storage.Alignment;
import io.altpath.storage.Chunks;
import io.altpath.storage.Ids;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable network with dense indices. Link {@code i} has two arcs: {@code 2i} runs from its
 * {@code from} to its {@code to}, and {@code 2i + 1} runs back.
 *
 * <p>A change of state makes a cheap copy that keeps every index. Adding or removing a node or link
 * takes a new network, whose indices {@link #arcLike} relates to the old ones.
 */
public final class Network {
  /** The index of what is not in the network. */
  public static final int ABSENT = Ids.ABSENT;

  private final Ids nodeIds;
  private final Ids linkIds;
  private final int[] tails;
  private final Chunks<Node> nodes;
  private final Chunks<Link> links;
  private final @Nullable SegmentView segmentView;

  private Network() {
    this.nodeIds = Ids.EMPTY;
    this.linkIds = Ids.EMPTY;
    this.tails = new int[0];
    this.nodes = Chunks.of(List.of());
    this.links = Chunks.of(List.of());
    this.segmentView = null;
  }

  private Network(Network earlier, List<Node> nodes, List<Link> links) {
    this.nodes = Chunks.of(nodes);
    this.links = Chunks.of(links);
    Alignment<Node> keptNodes = Alignment.of(earlier.nodes, this.nodes);
    Alignment<Link> keptLinks = Alignment.of(earlier.links, this.links);
    this.nodeIds = earlier.nodeIds.after("node", keptNodes, Node::id);
    this.linkIds = earlier.linkIds.after("link", keptLinks, Link::id);
    this.segmentView = null;
    int[] laterNodes = keptNodes.laterIndices();
    this.tails = new int[2 * links.size()];
    for (int link = 0; link < tails.length / 2; link++) {
      int was = keptLinks.earlier(link);
      int from = was == Alignment.NONE ? was : laterNodes[earlier.tails[2 * was]];
      int to = was == Alignment.NONE ? was : laterNodes[earlier.tails[2 * was + 1]];
      tails[2 * link] = from != Alignment.NONE ? from : require(nodeIds, "node", link(link).from());
      tails[2 * link + 1] = to != Alignment.NONE ? to : require(nodeIds, "node", link(link).to());
    }
  }

  private Network(
      Network shape, Chunks<Node> nodes, Chunks<Link> links, @Nullable SegmentView segmentView) {
    this.segmentView = segmentView;
    this.nodeIds = shape.nodeIds;
    this.linkIds = shape.linkIds;
    this.tails = shape.tails;
    this.nodes = nodes;
    this.links = links;
  }

  /**
   * Indexes nodes and links in the order given.
   *
   * @throws IllegalArgumentException if an id repeats or a link names an unknown node
   */
  public static Network of(List<Node> nodes, List<Link> links) {
    return new Network().rebuilt(nodes, links);
  }

  /**
   * Returns what {@link #of} would. It is much quicker if most nodes and links are the very objects
   * that this network has, in the same order.
   */
  public Network rebuilt(List<Node> laterNodes, List<Link> laterLinks) {
    return new Network(this, laterNodes, laterLinks);
  }

  /** Returns a copy in which these nodes replace those of the same ids. */
  public Network withNodes(Iterable<Node> changed) {
    return new Network(
        this, nodes.with(changed, node -> require(nodeIds, "node", node.id())), links, segmentView);
  }

  /** Returns a copy in which these links replace those of the same ids and ends. */
  public Network withLinks(Iterable<Link> changed) {
    return new Network(this, nodes, links.with(changed, this::indexToReplace), segmentView);
  }

  /**
   * Returns a copy with another view of the IGP, which its own copies keep.
   *
   * @throws IllegalArgumentException if the view is not of this network or a copy of it
   */
  @SuppressWarnings("ReferenceEquality") // Views have no other equality.
  public Network withSegmentView(@Nullable SegmentView view) {
    if (view != null && !view.isOf(this)) {
      throw new IllegalArgumentException("the view is of another network");
    }
    return view == segmentView ? this : new Network(this, nodes, links, view);
  }

  /** Returns the view that segment lists are made on, or null if the network has no SIDs. */
  public @Nullable SegmentView segmentView() {
    return segmentView;
  }

  public List<Node> nodes() {
    return nodes;
  }

  public List<Link> links() {
    return links;
  }

  public Node node(int index) {
    return nodes.get(index);
  }

  public Link link(int index) {
    return links.get(index);
  }

  /** Returns a node's id. For scattered nodes, this is quicker than asking {@link #node}. */
  public String nodeId(int index) {
    return nodeIds.get(index);
  }

  /** Returns a link's id. For scattered links, this is quicker than asking {@link #link}. */
  public String linkId(int index) {
    return linkIds.get(index);
  }

  /** Returns the index of a node, or {@link #ABSENT}. */
  public int nodeIndex(String id) {
    return nodeIds.indexOf(id);
  }

  /** Returns the index of a link, or {@link #ABSENT}. */
  public int linkIndex(String id) {
    return linkIds.indexOf(id);
  }

  /** Returns the index of the link that an arc belongs to. */
  public static int linkOf(int arc) {
    return arc >> 1;
  }

  /** Returns the node that an arc leaves. */
  public int tail(int arc) {
    return tails[arc];
  }

  /** Returns the node that an arc enters. */
  public int head(int arc) {
    return tails[arc ^ 1];
  }

  /** Returns an arc's state, or null if it is the way back of a one-way link. */
  public @Nullable ArcState state(int arc) {
    Link link = links.get(linkOf(arc));
    return (arc & 1) == 0 ? link.forward() : link.reverse();
  }

  /**
   * Finds the arc here that has the link id, tail and head of an arc of another network, or returns
   * {@link #ABSENT}. Allocates nothing.
   */
  public int arcLike(Network other, int arc) {
    if (other.tails == tails) {
      return arc;
    }
    int link = linkIndex(other.link(linkOf(arc)).id());
    if (link == ABSENT) {
      return ABSENT;
    }
    int tail = nodeIndex(other.node(other.tail(arc)).id());
    int head = nodeIndex(other.node(other.head(arc)).id());
    int match = tails[2 * link] == tail ? 2 * link : 2 * link + 1;
    return tail(match) == tail && head(match) == head ? match : ABSENT;
  }

  int[] tails() {
    return tails;
  }

  private int indexToReplace(Link link) {
    int index = require(linkIds, "link", link.id());
    Link old = links.get(index);
    if (!old.from().equals(link.from()) || !old.to().equals(link.to())) {
      throw new IllegalArgumentException("link " + link.id() + " cannot change its ends in place");
    }
    return index;
  }

  private static int require(Ids ids, String kind, String id) {
    int index = ids.indexOf(id);
    if (index == ABSENT) {
      throw new IllegalArgumentException("unknown " + kind + " " + id);
    }
    return index;
  }
}
