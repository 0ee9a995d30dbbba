package io.altpath.daemon.policy.delegation;

import com.google.common.collect.Iterables;
import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.policy.delegation.DelegatedPath.Need;
import io.altpath.daemon.policy.delegation.search.LabeledPath;
import io.altpath.daemon.policy.delegation.search.OwnBooking;
import io.altpath.daemon.policy.delegation.search.ReadyPaths;
import io.altpath.graph.Network;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Puts each delegated path on one of its ready paths, or else queues it for a search. A path with a
 * bandwidth goes only where the ledger has booked it. For the keeper's thread.
 */
final class PathMover {
  /** The tolerance that leaves a path that works where it is. */
  static final double STAY = Double.POSITIVE_INFINITY;

  private static final String FOLLOWED = "its labels were followed";

  private final PathsByLink pathsByLink = new PathsByLink();
  private final Set<DelegatedPath> lackingRoom = new HashSet<>();
  private final SearchQueue queue;
  private final PathBooker booker;
  private final DoubleSupplier hysteresis;
  private Snapshot snapshot;

  /** Rises with each change of the network but a booking. */
  private long revision;

  PathMover(Snapshot snapshot, SearchQueue queue, PathBooker booker, DoubleSupplier hysteresis) {
    this.snapshot = snapshot;
    this.queue = queue;
    this.booker = booker;
    this.hysteresis = hysteresis;
  }

  Snapshot snapshot() {
    return snapshot;
  }

  /**
   * Takes a later snapshot, and moves every path that it has broken and that has a backup.
   *
   * @param changedLinks the ids of those that differ in more than their bookings
   */
  void update(Snapshot next, List<String> changedLinks) {
    snapshot = next;
    revision += changedLinks.size();
    Map<DelegatedPath, String> touched = new LinkedHashMap<>();
    for (String link : changedLinks) {
      String cause = "link " + link;
      pathsByLink.over(link).forEach(path -> touched.putIfAbsent(path, cause));
    }
    touched.forEach(this::failOver);
  }

  /** Those that have a bandwidth and no path. */
  Set<DelegatedPath> lackingRoom() {
    return lackingRoom;
  }

  /** Queues a path for whatever it lacks. */
  void searchFor(DelegatedPath path) {
    if (path.isUntraced()) {
      queue.add(path, Need.TRACE);
    } else if (path.inUse != null) {
      findBackups(path);
    } else if (!path.asking) {
      findPath(path);
    }
  }

  /** It is no longer known where a path's labels lead. */
  void leaveWay(DelegatedPath path) {
    pathsByLink.move(path, null);
  }

  void forget(DelegatedPath path) {
    lackingRoom.remove(path);
    queue.remove(path);
    pathsByLink.move(path, null);
  }

  /** Does nothing to a path that works and has its booking. */
  private void failOver(DelegatedPath path, String cause) {
    if (path.asking) {
      // The answer brings it here again.
      return;
    }
    OwnBooking own = booker.of(path);
    LabeledPath next = path.ready.select(snapshot, path.wanted, own, path.inUse, STAY);
    if (next == null) {
      findPath(path);
    } else if (!next.equals(path.inUse) || !booker.isSettled(path)) {
      move(
          path,
          path.books()
              ? path.ready.withAlternatives(next, snapshot, path.wanted, own)
              : List.of(next),
          cause,
          false);
    }
  }

  /** Acts on a path whose labels have just been followed. */
  void adopt(DelegatedPath path) {
    ReadyPaths traced = path.ready;
    queue.remove(path);
    if (!traced.reason().isEmpty()) {
      return;
    }
    path.untraced = ImmutableIntArray.of();
    LabeledPath held = Iterables.getFirst(traced.paths(), null);
    if (held == null || !worksInUse(path, held)) {
      findPath(path);
    } else {
      move(path, List.of(held), FOLLOWED, true);
    }
  }

  /** Leaves it to the ledger to judge the bandwidth. */
  private boolean worksInUse(DelegatedPath path, LabeledPath held) {
    Network view =
        OwnBooking.assumed(path.ready, held, path.wanted).addedTo(snapshot.settled(), path.wanted);
    return path.ready.cost(snapshot, view, path.wanted, held) != ReadyPaths.UNUSABLE;
  }

  /**
   * Acts on a path that has just been searched for in some snapshot. Returns whether that has left
   * it none.
   */
  boolean accept(DelegatedPath path, Snapshot searched) {
    boolean wasWorking = path.need == Need.BACKUPS;
    queue.remove(path);

    path.untraced = ImmutableIntArray.of();
    path.pinnedUntil = Math.min(path.pinnedUntil, revision);
    if (path.asking) {
      return false;
    }
    LabeledPath next =
        path.ready.select(snapshot, path.wanted, booker.of(path), path.inUse, tolerance(path));
    if (next == null && !searched.equals(snapshot) && !path.ready.paths().isEmpty()) {
      findPath(path);
    } else if (next == null) {
      use(path, null, "a search");
      return true;
    } else if (!next.equals(path.inUse) || !booker.isSettled(path)) {

      move(path, List.of(next), wasWorking ? "a better path" : "a search", false);
    }
    return false;
  }

  /**
   * Takes the first of some ways. If the path books, that is the first for which the ledger has
   * room.
   *
   * @param isInUse whether the head end already has it, and no search has been made
   */
  private void move(DelegatedPath path, List<LabeledPath> ways, String cause, boolean isInUse) {
    Consumer<LabeledPath> take =
        way -> {
          if (isInUse || path.ready.paths().indexOf(way) != 0) {
            findBackups(path);
          }
          if (!way.equals(path.inUse)) {
            use(path, way, cause);
          }
        };
    if (!path.books()) {
      take.accept(ways.get(0));
      return;
    }
    path.asking = true;
    booker.book(
        path,
        ways,
        isInUse,
        way -> {
          path.asking = false;
          // A review may have found meanwhile that the IGP diverts it.
          if (way != null
              && isCurrent(path)
              && (way.equals(path.inUse) || path.ready.paths().contains(way))) {
            take.accept(way);
          }
          // If it stays after all, no report will come to free what it has just booked and left.
          booker.confirm(path);
          reconsider(path, cause);
        },
        () -> reconsider(path, "a link's capacity"));
  }

  /** Follows whatever the ledger has said. The network may have changed while it was asked. */
  private void reconsider(DelegatedPath path, String cause) {
    if (isCurrent(path) && path.inUse != null) {
      failOver(path, cause);
    } else if (isCurrent(path) && !path.asking) {
      findPath(path);
    }
  }

  private static boolean isCurrent(DelegatedPath path) {
    return !path.closed && !path.isUntraced();
  }

  private void findPath(DelegatedPath path) {
    if (path.isFixed()) {
      use(path, null, FOLLOWED);
    } else {
      queue.add(path, path.books() && path.inUse == null ? Need.ROOM : Need.PATH);
    }
  }

  private void findBackups(DelegatedPath path) {
    if (!path.isFixed()) {
      queue.add(path, Need.BACKUPS);
    }
  }

  double tolerance(DelegatedPath path) {
    return revision <= path.pinnedUntil ? STAY : hysteresis.getAsDouble();
  }

  private void use(DelegatedPath path, @Nullable LabeledPath next, String cause) {
    if (next == null && booker.of(path).record() != null) {
      booker.release(path.bookingId);
    }
    if (next == null && path.wanted.constraints.bandwidthBps() > 0) {
      lackingRoom.add(path);
    } else {
      lackingRoom.remove(path);
    }
    pathsByLink.move(path, next);
    path.undecided = false;
    path.installed = path.isFixed();
    path.listener.decided(cause);
  }
}
