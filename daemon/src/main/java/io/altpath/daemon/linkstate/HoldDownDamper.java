package io.altpath.daemon.linkstate;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Holds restored nodes, and restored directions of links, down for a time that doubles while they
 * flap. It goes by ids, so what is removed and added again counts as restored. Conductor only.
 */
final class HoldDownDamper {
  private static final int MAX_REMEMBERED = 16_384;

  /** The direction of a link that leaves a node, or with no link the node itself. */
  private record Element(@Nullable String link, String node) {
    /** The same for both directions of a link. */
    Element owner() {
      return link == null ? this : new Element(link, "");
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
  private final Multiset<Element> heldOwners = HashMultiset.create();
  private final Map<Element, Hold> lastHolds = new LinkedHashMap<>();
  private final Set<String> unsettledLinks = new HashSet<>();
  private final Set<String> unsettledNodes = new HashSet<>();
  private HoldDownSettings holdDown = HoldDownSettings.DEFAULT;
  private Network network;
  private @Nullable Network settled;
  private long nextEndNs;
  private long epoch;

  HoldDownDamper(Network network) {
    this.network = network;
  }

  /** Changes the rules, and cuts running holds short to fit them. */
  void configure(HoldDownSettings rules, long nowNs) {
    holdDown = rules;
    long mostNs = rules.first().isZero() ? 0 : rules.longest().toNanos();
    held.replaceAll(
        (element, hold) -> hold.endNs - nowNs > mostNs ? new Hold(mostNs, nowNs + mostNs) : hold);
    nextEndNs = nowNs;
  }

  /** Takes note of a network that differs from the last in these links and nodes at most. */
  void observe(
      Network next,
      Collection<String> links,
      Collection<String> nodes,
      boolean reshaped,
      long nowNs) {
    for (String id : links) {
      Set<Element> directions = new HashSet<>();
      addDirections(network, id, directions);
      addDirections(next, id, directions);
      directions.forEach(direction -> observe(direction, next, nowNs));
    }
    nodes.forEach(id -> observe(new Element(null, id), next, nowNs));
    Network before = network;
    network = next;
    unsettledLinks.addAll(links);
    unsettledNodes.addAll(nodes);
    if (reshaped) {
      settled = null;
    }
    if (reshaped || nodes.stream().anyMatch(id -> !isSameNode(before, next, id))) {
      epoch++;
    }
  }

  /** Ends the holds that are over, and says whether there were any. */
  boolean release(long nowNs) {
    if (untilNextReleaseNs(nowNs) > 0) {
      return false;
    }
    int before = held.size();
    nextEndNs = nowNs + holdDown.longest().toNanos();
    for (Element element : List.copyOf(held.keySet())) {
      long endNs = held.getOrDefault(element, NEVER_HELD).endNs;
      if (endNs - nowNs <= 0) {
        free(element);
      } else if (endNs - nextEndNs < 0) {
        nextEndNs = endNs;
      }
    }
    return held.size() < before;
  }

  long untilNextReleaseNs(long nowNs) {
    return held.isEmpty() ? AgentThread.UNTIL_WOKEN : nextEndNs - nowNs;
  }

  /** Returns the snapshot of the state whose network was observed last. */
  Snapshot snapshot(LinkState state) {
    if (held.isEmpty()) {
      settled = network;
    } else {
      if (settled == null) {
        settled = network;
        held.keySet().forEach(this::unsettle);
      }
      settled = settled.withLinks(maskedLinks()).withNodes(maskedNodes());
    }
    unsettledLinks.clear();
    unsettledNodes.clear();
    return new Snapshot(state, settled, heldOwners.elementSet().size(), epoch);
  }

  private void observe(Element element, Network next, long nowNs) {
    Condition was = condition(network, element);
    Condition is = condition(next, element);
    if (was == is) {
      return;
    }
    epoch++;
    if (is != Condition.UP) {
      free(element);
      remember(element, lastHolds.getOrDefault(element, NEVER_HELD));
    } else if (was == Condition.DOWN || lastHolds.containsKey(element)) {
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
    boolean flapping = nowNs - last.endNs < longestNs;
    long lengthNs = Math.min(longestNs, Math.max(firstNs, flapping ? 2 * last.lengthNs : 0));
    Hold hold = new Hold(lengthNs, nowNs + lengthNs);
    if (held.isEmpty() || hold.endNs - nextEndNs < 0) {
      nextEndNs = hold.endNs;
    }
    held.put(element, hold);
    heldOwners.add(element.owner());
    remember(element, hold);
  }

  private void free(Element element) {
    if (held.remove(element) != null) {
      heldOwners.remove(element.owner());
      unsettle(element);
      epoch++;
    }
  }

  private void remember(Element element, Hold hold) {
    lastHolds.remove(element);
    lastHolds.put(element, hold);
    if (lastHolds.size() > MAX_REMEMBERED) {
      lastHolds.remove(lastHolds.keySet().iterator().next());
    }
  }

  private void unsettle(Element element) {
    if (element.link == null) {
      unsettledNodes.add(element.node);
    } else {
      unsettledLinks.add(element.link);
    }
  }

  private List<Link> maskedLinks() {
    List<Link> masked = new ArrayList<>();
    for (String id : unsettledLinks) {
      int index = network.linkIndex(id);
      if (index != Network.ABSENT) {
        Link link = network.link(index);
        ArcState forward = masked(link.forward(), id, link.from());
        ArcState reverse = link.reverse() == null ? null : masked(link.reverse(), id, link.to());
        masked.add(new Link(id, link.from(), link.to(), forward, reverse, link.srlgs()));
      }
    }
    return masked;
  }

  private ArcState masked(ArcState arc, String link, String tail) {
    return held.containsKey(new Element(link, tail)) ? arc.withDown(true) : arc;
  }

  private List<Node> maskedNodes() {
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

  private static boolean isSameNode(Network before, Network after, String id) {
    int index = after.nodeIndex(id);
    return before.node(index).equals(after.node(index));
  }

  private static void addDirections(Network network, String id, Set<Element> directions) {
    int index = network.linkIndex(id);
    if (index != Network.ABSENT) {
      directions.add(new Element(id, network.link(index).from()));
      directions.add(new Element(id, network.link(index).to()));
    }
  }

  private static Condition condition(Network network, Element element) {
    int node = network.nodeIndex(element.node);
    if (node == Network.ABSENT) {
      return Condition.ABSENT;
    }
    if (element.link == null) {
      return network.node(node).down() ? Condition.DOWN : Condition.UP;
    }
    int link = network.linkIndex(element.link);
    if (link == Network.ABSENT) {
      return Condition.ABSENT;
    }
    int arc = network.tail(2 * link) == node ? 2 * link : 2 * link + 1;
    ArcState state = network.tail(arc) == node ? network.state(arc) : null;
    if (state == null) {
      return Condition.ABSENT;
    }
    return state.down() ? Condition.DOWN : Condition.UP;
  }
}
