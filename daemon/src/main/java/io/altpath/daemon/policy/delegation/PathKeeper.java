package io.altpath.daemon.policy.delegation;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.policy.delegation.DelegatedPath.Need;
import io.altpath.daemon.policy.delegation.SearchJobs.Job;
import io.altpath.daemon.policy.delegation.SearchJobs.Standing;
import io.altpath.daemon.policy.delegation.search.LabelLists;
import io.altpath.daemon.policy.delegation.search.LabeledPath;
import io.altpath.daemon.policy.delegation.search.ReadyPaths;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.graph.Network;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps delegated paths in step with link state. A change looks only at the paths over the links
 * that it touches, and moves those that it breaks to backups that are ready. Searches and reviews
 * are jobs for another thread, so none delays that. For one thread, and it has no clock.
 */
final class PathKeeper implements AutoCloseable {
  /** A path with a class of its own, its places in the queue and the index, and its path in use. */
  private static final long BYTES_PER_PATH = 1280;

  private final Set<DelegatedPath> paths = new LinkedHashSet<>();

  private final SearchQueue queue = new SearchQueue();

  private final PathBooker booker;
  private final MemoryGrant memory;
  private final PathMover mover;

  private Improvements improvements = new Improvements();
  private IgpShortcuts shortcuts = new IgpShortcuts();

  /** The last network whose view of the IGP was whole, which a feed's is not while it is stale. */
  private Network lastRouted;

  private boolean reshapedSinceReview;
  private boolean changedSinceReview;
  private long bytes;

  PathKeeper(Snapshot snapshot, PathBooker booker, MemoryGrant memory, DoubleSupplier hysteresis) {
    this.booker = booker;
    this.mover = new PathMover(snapshot, queue, booker, hysteresis);
    this.lastRouted = snapshot.network();
    this.memory = memory;
  }

  /** Takes on a path, whose listener hears later. Returns null if there is no memory for it. */
  @Nullable DelegatedPath open(Delegation delegation, DelegatedPath.Listener listener) {
    if (!memory.tryResize(bytes + BYTES_PER_PATH)) {
      return null;
    }
    bytes += BYTES_PER_PATH;
    DelegatedPath path = new DelegatedPath(delegation, listener);
    paths.add(path);
    mover.searchFor(path);
    return path;
  }

  /** Its booking stays, for the caller to end or hand over. */
  void close(DelegatedPath path) {
    if (paths.remove(path)) {
      path.closed = true;
      mover.forget(path);
      bytes -= BYTES_PER_PATH + path.ready.heapBytes();
      memory.force(bytes);
    }
  }

  @Override
  public void close() {
    memory.close();
  }

  Snapshot snapshot() {
    return mover.snapshot();
  }

  /** Moves to a later snapshot, and moves every path that it has broken and that has a backup. */
  void update(Snapshot next) {
    Snapshot before = snapshot();
    if (paths.isEmpty()) {
      mover.update(next, List.of());
      lastRouted = next.network();
    }
    if (paths.isEmpty() || next.equals(before)) {
      return;
    }
    changedSinceReview = true;
    reshapedSinceReview |=
        next.epoch() != before.epoch()
            || !Objects.equals(next.network().segmentView(), before.network().segmentView());
    List<String> changedLinks = new ArrayList<>();
    ChangedLinks.forEach(
        before,
        next,
        (was, link, onlyInBookings) -> {
          improvements.add(before, was, next, link);
          // No booking takes the room of another.
          if (!onlyInBookings) {
            changedLinks.add(
                was == Network.ABSENT ? next.network().linkId(link) : before.network().linkId(was));
          }
        });
    mover.update(next, changedLinks);
    if (changedLinks.isEmpty() && !reshapedSinceReview) {
      reshapedSinceReview =
          mover.lackingRoom().stream()
              .anyMatch(path -> improvements.offersRoom(path.wanted.constraints));
    }
    if (next.igp() != null
        || Objects.equals(next.network().segmentView(), lastRouted.segmentView())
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
    Snapshot now = snapshot();
    BiConsumer<DelegatedPath, ReadyPaths> accept = (path, found) -> accept(path, found, now);
    Job job =
        need == Need.TRACE
            ? SearchJobs.trace(now, due, this::adopt)
            : SearchJobs.search(now, due, due.stream().map(booker::of).toList(), accept);
    return SearchJobs.orNoPaths(job, now, due, accept);
  }

  /**
   * Returns a job that finds the paths which the changes since the last review may have outdated.
   */
  Job review() {
    PathReview review = new PathReview(snapshot(), improvements, shortcuts);
    improvements = new Improvements();
    shortcuts = new IgpShortcuts();
    reshapedSinceReview = false;
    changedSinceReview = false;
    return SearchJobs.review(review, standings(), this::searchAgain);
  }

  List<Standing> standings() {
    return paths.stream()
        .map(
            path ->
                new Standing(path, path.ready, path.inUse, booker.of(path), mover.tolerance(path)))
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
      mover.leaveWay(path);
    }
    if (path.isFixed() && path.inUse == null) {
      path.untraced = path.fixedLabels;
    }
    mover.searchFor(path);
  }

  private void adopt(DelegatedPath path, ReadyPaths traced) {
    store(path, traced);
    mover.adopt(path);
  }

  private void accept(DelegatedPath path, ReadyPaths found, Snapshot searched) {
    store(path, found);
    if (mover.accept(path, searched) && !searched.equals(snapshot())) {
      reshapedSinceReview |= improvements.offersRoom(path.wanted.constraints);
    }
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
}
