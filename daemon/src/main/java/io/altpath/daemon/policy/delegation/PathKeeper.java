package io.altpath.daemon.policy.delegation;

import com.google.common.collect.Iterables;
import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.policy.delegation.DelegatedPath.Need;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.graph.Network;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.collections.ObjectHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Keeps delegated paths in step with link state. A change looks only at the paths over the links
 * that it touches, and moves those that it breaks to backups that are ready. Searches and reviews
 * are jobs for another thread, so none delays that. For one thread, and it has no clock.
 */
final class PathKeeper implements AutoCloseable {
  /** Work for the searcher's thread. It returns what the keeper's thread must then do. */
  @FunctionalInterface
  interface Job {
    Runnable run(PathSearcher searcher);
  }

  /** One path as it stood at some moment, for another thread. */
  record Standing(DelegatedPath path, ReadyPaths ready, @Nullable LabeledPath inUse) {}

  /** A path with a class of its own, its places in the queue and the index, and its path in use. */
  private static final long BYTES_PER_PATH = 1280;

  /** The tolerance that leaves a path that works where it is. */
  static final double STAY = Double.POSITIVE_INFINITY;

  private final Set<DelegatedPath> paths = new LinkedHashSet<>();
  private final Map<String, Set<DelegatedPath>> pathsByLink = new HashMap<>();
  private final SearchQueue queue = new SearchQueue();
  private final MemoryGrant memory;
  private final DoubleSupplier hysteresis;
  private Snapshot snapshot;
  private Improvements improvements = new Improvements();
  private IgpShortcuts shortcuts = new IgpShortcuts();

  /** The last network whose view of the IGP was whole, which a feed's is not while it is stale. */
  private Network lastRouted;

  private boolean reshapedSinceReview;
  private boolean changedSinceReview;
  private long bytes;

  PathKeeper(Snapshot snapshot, MemoryGrant memory, DoubleSupplier hysteresis) {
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
    queue.add(path, path.isUntraced() ? Need.TRACE : Need.PATH);
    return path;
  }

  void close(DelegatedPath path) {
    if (paths.remove(path)) {
      path.closed = true;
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
    Map<DelegatedPath, String> touched = new LinkedHashMap<>();
    ChangedLinks.forEach(
        before,
        next,
        (was, link) -> {
          improvements.add(before, was, next, link);
          String id = was == Network.ABSENT ? "" : before.network().linkId(was);
          Set<DelegatedPath> users = pathsByLink.get(id);
          if (users != null) {
            String cause = "link " + id;
            users.forEach(path -> touched.putIfAbsent(path, cause));
          }
        });
    touched.forEach(this::failOver);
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
   * Whether a link or node has come, gone or ended its hold-down since the last review, or the IGP
   * has changed.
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
    DelegatedPath path = queue.next(need);
    if (path == null) {
      return null;
    }
    Snapshot now = snapshot;
    ImmutableIntArray untraced = path.untraced;
    return searcher -> {
      ReadyPaths ends = searcher.ends(now, path.source, path.destination);
      try {
        if (need == Need.TRACE) {
          ReadyPaths traced = searcher.follow(now, ends, path.wanted, untraced);
          return () -> adopt(path, traced);
        }
        ReadyPaths found = searcher.search(now, ends, path.wanted);
        return () -> accept(path, found, now);
      } catch (CancellationException e) {
        throw e;
      } catch (RuntimeException fault) {
        Log.error("the search for a delegated path failed", fault);
        return () -> accept(path, ends.withPaths(List.of(), false, "the search failed"), now);
      }
    };
  }

  /**
   * Returns a job that finds the paths which the changes since the last review may have outdated.
   */
  Job review() {
    PathReview review = new PathReview(snapshot, improvements, shortcuts, hysteresis.getAsDouble());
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
        if (!diverted.isEmpty() || review.isOutdated(each.path.wanted, each.ready, each.inUse)) {
          outdated.put(each.path, diverted);
        }
      }
      return () -> outdated.forEach(this::searchAgain);
    };
  }

  List<Standing> standings() {
    return paths.stream().map(path -> new Standing(path, path.ready, path.inUse)).toList();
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
    queue.add(path, path.isUntraced() ? Need.TRACE : path.inUse == null ? Need.PATH : Need.BACKUPS);
  }

  private void failOver(DelegatedPath path, String cause) {
    LabeledPath next = path.ready.select(snapshot, path.wanted, path.inUse, STAY);
    if (next == null) {
      queue.add(path, Need.PATH);
    } else if (!next.equals(path.inUse)) {
      queue.add(path, Need.BACKUPS);
      use(path, next, cause);
    }
  }

  private void adopt(DelegatedPath path, ReadyPaths traced) {
    if (path.closed) {
      return;
    }
    queue.remove(path);
    store(path, traced);
    if (!traced.reason().isEmpty()) {
      return;
    }
    path.untraced = ImmutableIntArray.of();
    LabeledPath own = Iterables.getFirst(traced.paths(), null);
    if (own == null
        || traced.cost(snapshot, snapshot.settled(), path.wanted, own) == ReadyPaths.UNUSABLE) {
      queue.add(path, Need.PATH);
    } else {
      queue.add(path, Need.BACKUPS);
      use(path, own, "its labels were followed");
    }
  }

  private void accept(DelegatedPath path, ReadyPaths found, Snapshot searched) {
    if (path.closed) {
      return;
    }
    boolean wasWorking = path.need == Need.BACKUPS;
    queue.remove(path);
    store(path, found);
    path.untraced = ImmutableIntArray.of();
    double tolerance = path.pinned ? STAY : hysteresis.getAsDouble();
    path.pinned = false;
    LabeledPath next = path.ready.select(snapshot, path.wanted, path.inUse, tolerance);
    if (next == null && !found.paths().isEmpty() && !searched.equals(snapshot)) {
      queue.add(path, Need.PATH);
    } else if (next == null || !next.equals(path.inUse)) {
      use(path, next, wasWorking ? "a better path" : "a search");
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

  private void use(DelegatedPath path, @Nullable LabeledPath next, String cause) {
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
