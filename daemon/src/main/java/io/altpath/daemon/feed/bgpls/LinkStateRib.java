package io.altpath.daemon.feed.bgpls;

import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableList;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.daemon.wire.bgp.LinkStateUpdate;
import io.altpath.daemon.wire.bgp.Nlri;
import io.altpath.daemon.wire.bgp.NodeDescriptor;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The routes of all peers together. A route stands while any peer announces it, with the attribute
 * that came last. One whose last peer was lost without withdrawing it stays as stale.
 *
 * <p>Peers go by their index, from 0 to 63. The sessions' thread writes, and the feed's takes the
 * changes.
 */
final class LinkStateRib implements AutoCloseable {
  /** Memory is reserved in such steps, so that few UPDATEs have to ask. */
  private static final long STEP_BYTES = 64 << 10;

  /** What a peer's word for a route takes if it agrees with the others'. */
  private static final long COPY_BYTES = 32;

  /**
   * What has changed since the last time.
   *
   * @param nodes all that each changed node advertises now, the newest last
   * @param complete whether every peer has told all that it knows, and that is not nothing
   */
  record Changes(Map<NodeDescriptor, List<Advertisement>> nodes, int stale, boolean complete) {}

  /** One peer's word for a route, and those that other peers gave before it. */
  private record Announcement(int peer, Advertisement advertisement, @Nullable Announcement older) {
    static @Nullable Announcement without(@Nullable Announcement first, int peer) {
      if (first == null) {
        return null;
      }
      return first.peer == peer
          ? first.older
          : new Announcement(first.peer, first.advertisement, without(first.older, peer));
    }
  }

  private static final class Route {
    Advertisement advertisement;

    /** Null if it is stale. */
    @Nullable Announcement latest;

    /** A bit for each peer that announces it. */
    long peers;

    /** Likewise for those that did in a session that was lost. */
    long lostPeers;

    long staleSinceNs;

    Route(Advertisement advertisement) {
      this.advertisement = advertisement;
    }

    @SuppressWarnings("ReferenceEquality") // Only the same object takes no more room.
    long heapBytes() {
      long bytes = advertisement.heapBytes();
      for (Announcement each = latest; each != null; each = each.older) {
        bytes +=
            COPY_BYTES + (each.advertisement == advertisement ? 0 : each.advertisement.heapBytes());
      }
      return bytes;
    }
  }

  private final MemoryGrant memory;
  private final long settleNs;
  private final Map<NodeDescriptor, Map<String, Route>> nodes = new HashMap<>();
  private final Set<NodeDescriptor> changed = new HashSet<>();

  /** The nodes that the feed knows of. */
  private final Set<NodeDescriptor> shown = new HashSet<>();

  private final AtomicIntegerArray counts;
  private long heapBytes;
  private long reservedBytes;
  private int stale;

  /** Whether a node or link has gone since the changes were taken. */
  private boolean hasLosses;

  /** The peers whose first routes have come, and those that have surely told all. */
  private long upPeers;

  private long completePeers;
  private long upSinceNs;

  LinkStateRib(int peers, Duration settle, MemoryAccount account) {
    this.counts = new AtomicIntegerArray(peers);
    this.settleNs = settle.toNanos();
    this.memory = account.open(MemoryUse.ADVERTISEMENTS);
  }

  /** Counts the routes that a peer announces. Does not block. */
  int count(int peer) {
    return counts.get(peer);
  }

  /**
   * Applies a peer's UPDATE.
   *
   * @throws LimitExceededException if there is no room. The peer is then down, with no route left
   */
  synchronized void apply(int peer, LinkStateUpdate update) {
    update.withdrawn().forEach(nlri -> withdraw(peer, nlri));
    for (Nlri nlri : update.announced()) {
      announce(peer, new Advertisement(nlri, update.attribute()));
      if (!reserve()) {
        LimitExceededException refusal = memory.refusal(heapBytes, "the link state of BGP-LS");
        // Were they kept, they would leave no room for the routes of its next session.
        lose(peer, 0);
        removeStale((route, told) -> (route.lostPeers & bit(peer)) != 0);
        throw refusal;
      }
    }
    reserve();
  }

  /** Notes that a peer's routes are fit to be shown. */
  synchronized void markUp(int peer, long nowNs) {
    upSinceNs = upPeers == 0 ? nowNs : upSinceNs;
    upPeers |= bit(peer);
  }

  /** Notes that a peer has told all, and drops the stale routes that it would have told of. */
  synchronized void markComplete(int peer) {
    completePeers |= bit(peer);
    removeStale((route, told) -> told || (route.lostPeers & bit(peer)) != 0);
    nodes
        .values()
        .forEach(routes -> routes.values().forEach(route -> route.lostPeers &= ~bit(peer)));
  }

  /** Keeps a lost peer's routes as stale, unless another peer knows better of their node. */
  synchronized void lose(int peer, long nowNs) {
    upPeers &= ~bit(peer);
    completePeers &= ~bit(peer);
    if (counts.get(peer) == 0) {
      return;
    }
    for (Map<String, Route> routes : nodes.values()) {
      for (Route route : routes.values()) {
        if ((route.peers & bit(peer)) != 0) {
          set(route, peer, null);
          route.lostPeers |= bit(peer);
          route.staleSinceNs = nowNs;
        }
      }
    }
    removeStale((route, told) -> told);
  }

  /** Drops what has been stale for the settling time. That runs only while a peer is up. */
  synchronized void expire(long nowNs) {
    if (upPeers != 0 && nowNs - upSinceNs >= settleNs) {
      removeStale((route, told) -> nowNs - route.staleSinceNs >= settleNs);
    }
  }

  /** Returns null, and keeps the changes, while no peer is up. */
  synchronized @Nullable Changes takeChanges() {
    if (upPeers == 0) {
      return null;
    }
    Map<NodeDescriptor, List<Advertisement>> taken = new HashMap<>();
    for (NodeDescriptor node : changed) {
      Collection<Route> routes = nodes.getOrDefault(node, Map.of()).values();
      if (routes.isEmpty()) {
        shown.remove(node);
      } else {
        shown.add(node);
      }
      taken.put(
          node, ImmutableList.copyOf(Collections2.transform(routes, route -> route.advertisement)));
    }
    changed.clear();
    hasLosses = false;
    return new Changes(
        taken, stale, Long.bitCount(completePeers) == counts.length() && !nodes.isEmpty());
  }

  synchronized boolean hasLosses() {
    return hasLosses && upPeers != 0;
  }

  synchronized boolean isUp() {
    return upPeers != 0;
  }

  @Override
  public void close() {
    memory.close();
  }

  private void announce(int peer, Advertisement advertisement) {
    Nlri nlri = advertisement.nlri();
    Map<String, Route> routes = nodes.computeIfAbsent(nlri.node(), node -> new LinkedHashMap<>());
    Route route = routes.get(nlri.key());
    if (route == null) {
      route = new Route(advertisement);
      heapBytes += route.heapBytes();
      stale++;
    } else if (route.advertisement.equals(advertisement)) {
      set(route, peer, route.advertisement);
      return;
    }
    routes.remove(nlri.key());
    routes.put(nlri.key(), route);
    changed.add(nlri.node());
    set(route, peer, advertisement);
  }

  private void withdraw(int peer, Nlri nlri) {
    Map<String, Route> routes = nodes.get(nlri.node());
    Route route = routes == null ? null : routes.get(nlri.key());
    if (routes != null && route != null) {
      set(route, peer, null);
      if (route.peers == 0) {
        routes.remove(nlri.key());
        forget(route);
        if (routes.isEmpty()) {
          nodes.remove(nlri.node());
          dropped(nlri.node());
        }
      }
    }
  }

  /** Replaces a peer's word for a route. Null takes it back. */
  @SuppressWarnings("ReferenceEquality") // It spares a new route the record's slow comparison.
  private void set(Route route, int peer, @Nullable Advertisement advertisement) {
    heapBytes -= route.heapBytes();
    stale -= route.peers == 0 ? 1 : 0;
    counts.addAndGet(
        peer, (advertisement == null ? 0 : 1) - Long.bitCount(route.peers & bit(peer)));
    Announcement others = Announcement.without(route.latest, peer);
    route.latest = advertisement == null ? others : new Announcement(peer, advertisement, others);
    route.peers = advertisement == null ? route.peers & ~bit(peer) : route.peers | bit(peer);
    Advertisement best = best(route);
    if (best != route.advertisement && !best.equals(route.advertisement)) {
      route.advertisement = best;
      changed.add(best.nlri().node());
    }
    heapBytes += route.heapBytes();
    stale += route.peers == 0 ? 1 : 0;
  }

  /** An attribute that was discarded on one way does not hide one that came by another. */
  private static Advertisement best(Route route) {
    for (Announcement each = route.latest; each != null; each = each.older) {
      if (!each.advertisement.attribute().isEmpty()) {
        return each.advertisement;
      }
    }
    return route.latest == null ? route.advertisement : route.latest.advertisement;
  }

  /** The test is also told whether a peer that has told all tells of the route's node. */
  private void removeStale(BiPredicate<Route, Boolean> isDue) {
    if (stale == 0) {
      return;
    }
    for (var rest = nodes.entrySet().iterator(); rest.hasNext(); ) {
      Map.Entry<NodeDescriptor, Map<String, Route>> node = rest.next();
      Collection<Route> routes = node.getValue().values();
      boolean told = routes.stream().anyMatch(route -> (route.peers & completePeers) != 0);
      for (Iterator<Route> each = routes.iterator(); each.hasNext(); ) {
        Route route = each.next();
        if (route.peers == 0 && isDue.test(route, told)) {
          each.remove();
          forget(route);
        }
      }
      if (routes.isEmpty()) {
        dropped(node.getKey());
        rest.remove();
      }
    }
    reserve();
  }

  private void forget(Route route) {
    Nlri.Subject subject = route.advertisement.nlri().subject();
    hasLosses |= subject instanceof Nlri.HalfLink || subject instanceof Nlri.Node;
    stale--;
    heapBytes -= route.heapBytes();
    changed.add(route.advertisement.nlri().node());
  }

  /** A node that comes and goes unseen must leave nothing behind, or memory would grow. */
  private void dropped(NodeDescriptor node) {
    if (!shown.contains(node)) {
      changed.remove(node);
    }
  }

  private boolean reserve() {
    long wanted = (heapBytes / STEP_BYTES + 1) * STEP_BYTES;
    if (wanted != reservedBytes && memory.tryResize(wanted)) {
      reservedBytes = wanted;
    }
    return wanted == reservedBytes;
  }

  private static long bit(int peer) {
    return 1L << peer;
  }
}
