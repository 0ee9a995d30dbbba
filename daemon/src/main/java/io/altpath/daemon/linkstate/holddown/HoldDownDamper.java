package io.altpath.daemon.linkstate.holddown;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.altpath.daemon.linkstate.events.Change;
import io.altpath.daemon.linkstate.events.Changes;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds restored nodes, and restored directions of links, down for a time that doubles while they
 * flap. It goes by ids, so what is removed and added again counts as restored. Conductor only, but
 * for {@link #leftNs}.
 */
public final class HoldDownDamper {
  private static final int MAX_REMEMBERED = 16_384;

  /** The direction of a link that leaves a node, or with no link the node itself. */
  private record Element(@Nullable String link, String node) {
    /** The same for both directions of a link. */
    ElementId owner() {
      return link == null ? ElementId.node(node) : ElementId.link(link);
    }
  }

  private enum Condition {
    UP,
    DOWN,
    ABSENT
  }

  private record Hold(long lengthNs, long endNs) {}

  private static final Hold NEVER_HELD = new Hold(0, 0);

  private final Map<Element, Hold> held = new HashMap<>();
  private final Multiset<ElementId> heldOwners = HashMultiset.create();
  private final Map<ElementId, Long> endsNs = new ConcurrentHashMap<>();
  private final Map<Element, Hold> lastHolds = new LinkedHashMap<>();
  private final Set<String> unsettledLinks = new HashSet<>();
  private final Set<String> unsettledNodes = new HashSet<>();
  private HoldDownSettings holdDown = HoldDownSettings.DEFAULT;
  private boolean hasForgotten;
  private @Nullable Network settled;
  private long nextEndNs;
  private long epoch;

  /** Changes the rules, and cuts running holds short to fit them. */
  public void configure(HoldDownSettings rules, long nowNs) {
    holdDown = rules;
    long maxNs = rules.first().isZero() ? 0 : rules.longest().toNanos();
    held.replaceAll(
        (element, hold) -> hold.endNs - nowNs > maxNs ? new Hold(maxNs, nowNs + maxNs) : hold);
    endsNs.replaceAll((element, endNs) -> endNs - nowNs > maxNs ? nowNs + maxNs : endNs);
    nextEndNs = nowNs;
  }

  /** Takes note of what one command did. */
  public void observe(Changes changes, long nowNs) {
    for (Change<LinkRecord> change : changes.links()) {
      if (change.before() != null
          && change.after() != null
          && change.before().drained() != change.after().drained()) {
        epoch++;
      }
      Set<Element> directions = new LinkedHashSet<>();
      addDirections(change.before(), directions);
      addDirections(change.after(), directions);
      for (Element direction : directions) {
        unsettle(direction);
        observe(
            direction,
            condition(change.before(), direction.node),
            condition(change.after(), direction.node),
            nowNs);
      }
    }
    for (Change<NodeRecord> change : changes.nodes()) {
      NodeRecord before = change.before();
      NodeRecord after = change.after();
      Element node = new Element(null, Objects.requireNonNullElse(before, after).id());
      unsettle(node);
      observe(node, condition(before), condition(after), nowNs);
      if (before != null && after != null && !before.toSolver().equals(after.toSolver())) {
        epoch++;
      }
    }
  }

  /** Takes note that the next network is indexed anew. */
  public void observeNewIndices() {
    settled = null;
    epoch++;
  }

  /** Takes note of a change of the IGP that no command has brought. */
  public void observeNewView() {
    epoch++;
  }

  /** Ends the holds that are over, and returns the links and nodes that they were of. */
  public Set<ElementId> release(long nowNs) {
    if (untilNextReleaseNs(nowNs) > 0) {
      return Set.of();
    }
    Set<ElementId> released = new LinkedHashSet<>();
    nextEndNs = nowNs + holdDown.longest().toNanos();
    for (Element element : List.copyOf(held.keySet())) {
      long endNs = held.getOrDefault(element, NEVER_HELD).endNs;
      if (endNs - nowNs <= 0) {
        free(element);
        released.add(element.owner());
      } else if (endNs - nextEndNs < 0) {
        nextEndNs = endNs;
      }
    }
    return released;
  }

  /** Returns what is left of the longest hold of a link or node, or 0. Any thread may call. */
  public long leftNs(ElementId element, long nowNs) {
    return Math.max(0, endsNs.getOrDefault(element, nowNs) - nowNs);
  }

  public long untilNextReleaseNs(long nowNs) {
    return held.isEmpty() ? AgentThread.UNTIL_WOKEN : nextEndNs - nowNs;
  }

  /** Counts the links and nodes that are held down. */
  public int heldDown() {
    return heldOwners.elementSet().size();
  }

  /** Rises with each change but that of a link's figures. */
  public long epoch() {
    return epoch;
  }

  /** Takes the network that the observed changes have led to, and sets what is held to down. */
  public Network settle(Network network) {
    if (held.isEmpty()) {
      settled = network;
    } else {
      if (settled == null) {
        settled = network;
        held.keySet().forEach(this::unsettle);
      }
      settled =
          settled
              .withLinks(maskedLinks(network))
              .withNodes(maskedNodes(network))
              .withSegmentView(network.segmentView());
    }
    unsettledLinks.clear();
    unsettledNodes.clear();
    return settled;
  }

  private void observe(Element element, Condition was, Condition is, long nowNs) {
    if (was == is) {
      return;
    }
    epoch++;
    if (is != Condition.UP) {
      free(element);
      Hold last = lastHolds.getOrDefault(element, NEVER_HELD);
      // Only time spent up counts, so this is judged when it ends.
      boolean forgiven = was == Condition.UP && nowNs - last.endNs >= holdDown.longest().toNanos();
      remember(element, forgiven ? NEVER_HELD : last);
    } else if (was == Condition.DOWN || hasForgotten || lastHolds.containsKey(element)) {
      hold(element, nowNs);
    }
  }

  private void hold(Element element, long nowNs) {
    long firstNs = holdDown.first().toNanos();
    if (firstNs == 0) {
      return;
    }
    long longestNs = holdDown.longest().toNanos();
    Hold last = lastHolds.getOrDefault(element, NEVER_HELD);

    long lengthNs = Math.min(longestNs, Math.max(firstNs, 2 * last.lengthNs));
    Hold hold = new Hold(lengthNs, nowNs + lengthNs);
    if (held.isEmpty() || hold.endNs - nextEndNs < 0) {
      nextEndNs = hold.endNs;
    }
    held.put(element, hold);
    heldOwners.add(element.owner());
    endsNs.merge(element.owner(), hold.endNs, (one, other) -> one - other > 0 ? one : other);
    remember(element, hold);
  }

  private void free(Element element) {
    if (held.remove(element) != null) {
      if (heldOwners.remove(element.owner(), 1) == 1) {
        endsNs.remove(element.owner());
      }
      unsettle(element);
      epoch++;
    }
  }

  private void remember(Element element, Hold hold) {
    lastHolds.remove(element);
    lastHolds.put(element, hold);
    if (lastHolds.size() > MAX_REMEMBERED) {
      lastHolds.remove(lastHolds.keySet().iterator().next());
      // From now on, what looks new may have been removed before.
      hasForgotten = true;
    }
  }

  private void unsettle(Element element) {
    if (element.link == null) {
      unsettledNodes.add(element.node);
    } else {
      unsettledLinks.add(element.link);
    }
  }

  private List<Link> maskedLinks(Network network) {
    List<Link> masked = new ArrayList<>();
    for (String id : unsettledLinks) {
      int index = network.linkIndex(id);
      if (index != Network.ABSENT) {
        Link link = network.link(index);
        ArcState forward = masked(link.forward(), id, link.from());
        ArcState reverse = link.reverse() == null ? null : masked(link.reverse(), id, link.to());
        Link shown = new Link(id, link.from(), link.to(), forward, reverse, link.srlgs());
        // Most are not held, and the two networks then share them.
        masked.add(shown.equals(link) ? link : shown);
      }
    }
    return masked;
  }

  private ArcState masked(ArcState arc, String link, String tail) {
    return held.containsKey(new Element(link, tail)) ? arc.withDown(true) : arc;
  }

  private List<Node> maskedNodes(Network network) {
    List<Node> masked = new ArrayList<>();
    for (String id : unsettledNodes) {
      int index = network.nodeIndex(id);
      if (index != Network.ABSENT) {
        Node node = network.node(index);
        boolean down = node.down() || held.containsKey(new Element(null, id));
        masked.add(new Node(id, node.overloaded(), down));
      }
    }
    return masked;
  }

  private static void addDirections(@Nullable LinkRecord link, Set<Element> directions) {
    if (link != null) {
      directions.add(new Element(link.id(), link.from()));
      directions.add(new Element(link.id(), link.to()));
    }
  }

  private static Condition condition(@Nullable NodeRecord node) {
    return node == null ? Condition.ABSENT : node.down() ? Condition.DOWN : Condition.UP;
  }

  private static Condition condition(@Nullable LinkRecord link, String tail) {
    LinkDirection direction = link == null ? null : link.leaving(tail);
    return direction == null ? Condition.ABSENT : direction.down() ? Condition.DOWN : Condition.UP;
  }
}
