package io.altpath.daemon.policy.delegation;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.Attribute;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.policy.delegation.search.PathConstraints;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import java.util.Set;

/**
 * The links that have become better since the paths were last reviewed. Only over one of them can a
 * path appear that a search has not seen.
 */
final class Improvements {
  /** The ways in which a link can improve. Each matters to some constraints only. */
  enum Kind {
    /** It is new or back, or its metric, groups, labels or ends have changed. */
    GENERAL,
    DELAY,
    BANDWIDTH
  }

  private static final Set<Attribute> LOAD_FIGURES =
      Set.of(Attribute.CAPACITY, Attribute.AVAILABLE, Attribute.DELAY);

  private final SetMultimap<Kind, String> links = HashMultimap.create();
  private long leastBpsBefore = Long.MAX_VALUE;
  private long mostBpsAfter;

  /** Takes note of a changed link, given its index in each snapshot. */
  void add(Snapshot before, int was, Snapshot after, int link) {
    for (int side = 0; side < 2 && link != Network.ABSENT; side++) {
      ArcState now = after.settled().state(2 * link + side);
      if (now == null || now.down()) {
        continue;
      }
      String id = after.settled().linkId(link);
      ArcState old = was == Network.ABSENT ? null : before.settled().state(2 * was + side);
      if (old == null || old.down() || differs(before, 2 * was + side, after, 2 * link + side)) {
        links.put(Kind.GENERAL, id);
        continue;
      }
      // An unknown delay is the worst, and the largest when unsigned.
      if (Long.compareUnsigned(now.delayNs(), old.delayNs()) < 0) {
        links.put(Kind.DELAY, id);
      }
      if (now.availableBps() > old.availableBps()) {
        links.put(Kind.BANDWIDTH, id);
        leastBpsBefore = Math.min(leastBpsBefore, old.availableBps());
        mostBpsAfter = Math.max(mostBpsAfter, now.availableBps());
      }
    }
  }

  /** Returns the ids of the links that have improved in one way, if that matters to a path. */
  Set<String> links(Kind kind, PathConstraints constraints) {
    boolean matters =
        switch (kind) {
          case GENERAL -> true;
          case DELAY -> constraints.needsDelay();
          case BANDWIDTH ->
              constraints.bandwidthBps() > leastBpsBefore
                  && constraints.bandwidthBps() <= mostBpsAfter;
        };
    return matters ? links.get(kind) : Set.of();
  }

  /** Whether some link may have gained the room that a path lacked. */
  boolean offersRoom(PathConstraints constraints) {
    return !links(Kind.BANDWIDTH, constraints).isEmpty();
  }

  /** Whether an arc or its tail differs in more than the figures that follow load. */
  private static boolean differs(Snapshot before, int was, Snapshot after, int arc) {
    LinkDirection old = before.state().link(Network.linkOf(was)).direction(was);
    LinkDirection now = after.state().link(Network.linkOf(arc)).direction(arc);
    int oldTail = before.settled().tail(was);
    int tail = after.settled().tail(arc);
    return !now.with(LOAD_FIGURES, old).equals(old)
        || !before.settled().node(oldTail).equals(after.settled().node(tail))
        || !before.state().node(oldTail).equals(after.state().node(tail));
  }
}
