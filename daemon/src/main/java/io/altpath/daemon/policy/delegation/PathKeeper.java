package io.altpath.daemon.policy.delegation;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.policy.delegation.DelegatedPath.Need;
import io.altpath.daemon.policy.delegation.search.LabelLists;
import io.altpath.daemon.policy.delegation.search.LabeledPath;
import io.altpath.daemon.policy.delegation.search.OwnBooking;
import io.altpath.daemon.policy.delegation.search.PathSearcher;
import io.altpath.daemon.policy.delegation.search.PathSearcher.Query;
import io.altpath.daemon.policy.delegation.search.ReadyPaths;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.graph.Network;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.collections.ObjectHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Keeps delegated paths in step with link state. A change looks only at the paths over the links
 * that it touches, and moves those that it breaks to backups that are ready. Searches and reviews
 * are jobs for another thread, so none delays that. A path with a bandwidth goes only where the
 * ledger has booked it. For one thread, and it has no clock.
 */
final class PathKeeper implements AutoCloseable {
  /** Work for the searcher's thread. It returns what the keeper's thread must then do. */
  @FunctionalInterface
  interface Job {
    Runnable run(PathSearcher searcher);
  }

  /** One path as it stood at some moment, for another thread. */
  record Standing(
      DelegatedPath path,
      ReadyPaths ready,
      @Nullable LabeledPath inUse,
      OwnBooking own,
      double tolerance) {}

  /** A path with a class of its own, its places in the queue and the index, and its path in use. */
  private static final long BYTES_PER_PATH = 1280;

  /** The tolerance that leaves a path that works where it is. */
  static final double STAY = Double.POSITIVE_INFINITY;

  private static final String FOLLOWED = "its labels were followed";

  private final Set<DelegatedPath> paths = new LinkedHashSet<>();
  private final Map<String, Set<DelegatedPath>> pathsByLink = new HashMap<>();
  private final SearchQueue queue = new SearchQueue();
  private final Set<DelegatedPath> lackingRoom = new HashSet<>();
  private final PathBooker booker;
  private final MemoryGrant memory;
  private final DoubleSupplier hysteresis;
  private Snapshot snapshot;
  private Improvements improvements = new Improvements();
  private IgpShortcuts shortcuts = new IgpShortcuts();

  /** The last network whose view of the IGP was whole, which a feed's is not while it is stale. */
  private Network lastRouted;

  /** Rises with each change of the network but a booking. */
  private long revision;

  private boolean reshapedSinceReview;
  private boolean changedSinceReview;
  private long bytes;

  PathKeeper(Snapshot snapshot, PathBooker booker, MemoryGrant memory, DoubleSupplier hysteresis) {
    this.booker = booker;
    this.snapshot = snapshot;
    this.lastRouted = snapshot.network();
    this.memory = memory;
    this.hysteresis = hysteresis;
  }

  /** Takes on a path, whose listener hears later. Returns null if there is no memory for it. */
  @Nullable DelegatedPath open(Delegation delegation, DelegatedPath.Listener listener) {
    if (!memory.tryResize(bytes + BYTES_PER_PATH)) {
      return null;
    }
    bytes += BYTES_PER_PATH;
    DelegatedPath path = new DelegatedPath(delegation, listener);
    paths.add(path);
    if (path.isUntraced()) {
      queue.add(path, Need.TRACE);
    } else {
      findPath(path);
    }
    return path;
  }

  /** Its booking stays, for the caller to end or hand over. */
  void close(DelegatedPath path) {
    if (paths.remove(path)) {
      path.closed = true;
      lackingRoom.remove(path);
      queue.remove(path);
      index(path, null);
      bytes -= BYTES_PER_PATH + path.ready.heapBytes();
      memory.force(bytes);
    }
  }

  @Override
  public void close() {
    memory.close();
  }

  Snapshot snapshot() {
    return snapshot;
  }

  /** Moves to a later snapshot, and moves every path that it has broken and that has a backup. */
  void update(Snapshot next) {
    Snapshot before = snapshot;
    snapshot = next;
    if (paths.isEmpty()) {
      lastRouted = next.network();
    }
    if (paths.isEmpty() || next.equals(before)) {
      return;
    }
    changedSinceReview = true;
    reshapedSinceReview |=
        next.epoch() != before.epoch()
            || !Objects.equals(next.network().segmentView(), before.network().segmentView());
    long revisionBefore = revision;
    Map<DelegatedPath, String> touched = new LinkedHashMap<>();
    ChangedLinks.forEach(
        before,
        next,
        (was, link, onlyInBookings) -> {
          improvements.add(before, was, next, link);
          if (onlyInBookings) {
            // No booking takes the room of another.
            return;
          }
          revision++;
          String id = was == Network.ABSENT ? "" : before.network().linkId(was);
          Set<DelegatedPath> users = pathsByLink.get(id);
          if (users != null) {
            String cause = "link " + id;
            users.forEach(path -> touched.putIfAbsent(path, cause));
          }
        });
    touched.forEach(this::failOver);
    if (revision == revisionBefore && !reshapedSinceReview) {
      reshapedSinceReview =
          lackingRoom.stream().anyMatch(path -> improvements.offersRoom(path.wanted.constraints));
    }
    if (next.igp() != null
        || IntStream.range(0, next.network().links().size())
            .noneMatch(link -> LabelLists.lacksIgp(next, link))) {
      shortcuts.add(lastRouted, next.network());
      lastRouted = next.network();
    }
  }

  /** Whether a change in the IGP may have diverted a node segment since the last review. */
  boolean hasShortcuts() {
    return !shortcuts.isEmpty();
  }

  /**
   * Whether a link or node has come, gone or ended its hold-down since the last review, the IGP has
   * changed, or a booking has left room that a path lacks.
   */
  boolean isReshapedSinceReview() {
    return reshapedSinceReview;
  }

  /** Whether anything has changed since the last review, and what that asked for has been done. */
  boolean isReadyForReview() {
    return changedSinceReview && queue.isEmpty();
  }

  /**
   * Returns the next search for a need, if there is one. It must be done before the next is taken.
   */
  @Nullable Job nextSearch(Need need) {
    List<DelegatedPath> due =
        need == Need.ROOM && booker.isReleasing() ? List.of() : queue.next(need);
    if (due.isEmpty()) {
      return null;
    }
    Snapshot now = snapshot;
    List<OwnBooking> owns = due.stream().map(booker::of).toList();
    List<ImmutableIntArray> labels = due.stream().map(path -> path.untraced).toList();
    return searcher -> {
      List<Query> queries = new ArrayList<>();
      for (DelegatedPath path : due) {
        ReadyPaths ends = searcher.ends(now, path.source, path.destination);
        queries.add(new Query(ends, path.wanted, owns.get(queries.size())));
      }
      try {
        if (need == Need.TRACE) {
          List<ReadyPaths> traced =
              Streams.zip(
                      queries.stream(),
                      labels.stream(),
                      (query, held) -> searcher.follow(now, query.ends(), query.wanted(), held))
                  .toList();
          return forEach(due, traced, this::adopt);
        }
        return forEach(
            due, searcher.search(now, queries), (path, found) -> accept(path, found, now));
      } catch (CancellationException e) {
        throw e;
      } catch (RuntimeException fault) {
        Log.error("the search for a delegated path failed", fault);
        return forEach(
            due,
            Lists.transform(
                queries, each -> each.ends().withPaths(List.of(), false, "the search failed")),
            (path, found) -> accept(path, found, now));
      }
    };
  }

  private static Runnable forEach(
      List<DelegatedPath> due,
      List<ReadyPaths> results,
      BiConsumer<DelegatedPath, ReadyPaths> take) {
    return () -> {
      for (int i = 0; i < due.size(); i++) {
        if (!due.get(i).closed) {
          take.accept(due.get(i), results.get(i));
        }
      }
    };
  }

  /**
   * Returns a job that finds the paths which the changes since the last review may have outdated.
   */
  Job review() {
    PathReview review = new PathReview(snapshot, improvements, shortcuts);
    List<Standing> all = standings();
    improvements = new Improvements();
    shortcuts = new IgpShortcuts();
    reshapedSinceReview = false;
    changedSinceReview = false;
    return searcher -> {
      Map<DelegatedPath, Set<LabeledPath>> outdated = new LinkedHashMap<>();
      for (Standing each : all) {
        Set<LabeledPath> diverted =
            Stream.concat(each.ready.paths().stream(), Stream.ofNullable(each.inUse))
                .filter(list -> review.mayBeDiverted(each.ready, list))
                .collect(Collectors.toSet());
        if (!diverted.isEmpty() || review.isOutdated(each)) {
          outdated.put(each.path, diverted);
        }
      }
      return () -> outdated.forEach(this::searchAgain);
    };
  }

  List<Standing> standings() {
    return paths.stream()
        .map(path -> new Standing(path, path.ready, path.inUse, booker.of(path), tolerance(path)))
        .toList();
  }

  private void searchAgain(DelegatedPath path, Set<LabeledPath> diverted) {
    if (path.closed) {
      return;
    }
    ReadyPaths ready = path.ready;
    if (!diverted.isEmpty()) {
      store(
          path,
          ready.withPaths(
              ready.paths().stream().filter(each -> !diverted.contains(each)).toList(),
              false,
              ready.reason()));
    }
    if (path.inUse != null && diverted.contains(path.inUse)) {
      path.untraced = path.inUse.labels();
      path.undecided = true;
      index(path, null);
    }
    if (path.isFixed() && path.inUse == null) {
      path.untraced = path.fixedLabels;
    }
    if (path.isUntraced()) {
      queue.add(path, Need.TRACE);
    } else if (path.inUse != null) {
      findBackups(path);
    } else if (!path.asking) {
      findPath(path);
    }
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

  private void adopt(DelegatedPath path, ReadyPaths traced) {
    queue.remove(path);
    store(path, traced);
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

  private void accept(DelegatedPath path, ReadyPaths found, Snapshot searched) {
    boolean wasWorking = path.need == Need.BACKUPS;
    queue.remove(path);
    store(path, found);
    path.untraced = ImmutableIntArray.of();
    path.pinnedUntil = Math.min(path.pinnedUntil, revision);
    if (path.asking) {
      return;
    }
    LabeledPath next =
        path.ready.select(snapshot, path.wanted, booker.of(path), path.inUse, tolerance(path));
    boolean isStale = !searched.equals(snapshot);
    if (next == null && isStale && !found.paths().isEmpty()) {
      findPath(path);
    } else if (next == null) {
      use(path, null, "a search");
      reshapedSinceReview |= isStale && improvements.offersRoom(path.wanted.constraints);
    } else if (!next.equals(path.inUse) || !booker.isSettled(path)) {

      move(path, List.of(next), wasWorking ? "a better path" : "a search", false);
    }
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

  private double tolerance(DelegatedPath path) {
    return revision <= path.pinnedUntil ? STAY : hysteresis.getAsDouble();
  }

  /** With no memory for the backups, a failure takes a search. */
  private void store(DelegatedPath path, ReadyPaths found) {
    bytes -= path.ready.heapBytes();
    path.ready = found;
    if (!memory.tryResize(bytes + found.heapBytes())) {
      path.ready = found.withPaths(found.paths().stream().limit(1).toList(), false, found.reason());
      memory.force(bytes + path.ready.heapBytes());
    }
    bytes += path.ready.heapBytes();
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
    index(path, next);
    path.undecided = false;
    path.listener.decided(cause);
  }

  private void index(DelegatedPath path, @Nullable LabeledPath next) {
    if (path.inUse != null) {
      for (String link : path.inUse.links()) {
        pathsByLink.computeIfPresent(
            link, (id, users) -> users.remove(path) && users.isEmpty() ? null : users);
      }
    }
    path.inUse = next;
    if (next != null) {
      for (String link : next.links()) {
        pathsByLink.computeIfAbsent(link, id -> new ObjectHashSet<>()).add(path);
      }
    }
  }
}
