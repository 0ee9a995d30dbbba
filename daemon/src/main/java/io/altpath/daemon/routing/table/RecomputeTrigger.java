package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.search.core.NetworkDifference;
import java.util.Objects;

/**
 * Tells the changes between two snapshots that renew a class's tables at once from those that wait
 * for the period. It takes time in proportion to the links that changed, and visits no table.
 */
final class RecomputeTrigger {
  private final Network before;
  private final Network after;
  private final NetworkDifference difference = new NetworkDifference();
  private final boolean concernsEveryClass;

  RecomputeTrigger(Snapshot before, Snapshot after) {
    this.before = before.settled();
    this.after = after.settled();
    this.concernsEveryClass =
        before.epoch() != after.epoch()
            || !difference.compare(this.before, this.after)
            || difference.changesSrlgs();
  }

  Renewal dueFor(NamedClass namedClass) {
    boolean mayDivertSegments =
        namedClass.trafficClass().limitsSegments()
            && !Objects.equals(before.segmentView(), after.segmentView());
    Renewal due = concernsEveryClass || mayDivertSegments ? Renewal.REPAIR : Renewal.NONE;
    for (int i = 0; due != Renewal.REPAIR && i < difference.links().size(); i++) {
      int link = difference.links().getInt(i);
      due = due.atLeast(dueFor(namedClass, 2 * link)).atLeast(dueFor(namedClass, 2 * link + 1));
    }
    return due;
  }

  private Renewal dueFor(NamedClass namedClass, int arc) {
    boolean was = namedClass.eachPath().admits(before, arc);
    boolean is = namedClass.eachPath().admits(after, arc);
    if (!was || !is) {
      return was ? Renewal.REPAIR : is ? Renewal.CHECK : Renewal.NONE;
    }
    TrafficClass trafficClass = namedClass.trafficClass();
    ArcState old = Objects.requireNonNull(before.state(arc));
    ArcState now = Objects.requireNonNull(after.state(arc));
    boolean mayBreakABound =
        trafficClass.acceptableOnly()
            || (trafficClass.maxDelayNs() != TrafficClass.ANY_DELAY
                && now.delayNs() != old.delayNs())
            || (namedClass.split() != null
                && now.availableBps() < Math.min(old.availableBps(), trafficClass.bandwidthBps()));
    return mayBreakABound ? Renewal.CHECK : Renewal.NONE;
  }
}
