package io.altpath.daemon.policy.delegation.search;

import com.google.common.collect.Lists;
import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.graph.Network;
import io.altpath.route.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a search has left for one delegated path: the best path, and a backup for each of its risks.
 * Whichever path is in use, one of these avoids any single failure that can be avoided. Immutable.
 *
 * @param headEnd a node's id, or empty if no node has the address. Likewise the destination
 * @param paths cheapest first
 * @param fullyProtected whether every risk of the best path has a backup
 * @param reason why there are no paths, or else empty
 * @param igpLabels if there are no paths, what the head end can push for the IGP's own way
 */
public record ReadyPaths(
    String headEnd,
    String destination,
    List<LabeledPath> paths,
    boolean fullyProtected,
    String reason,
    ImmutableIntArray igpLabels) {
  public static final ReadyPaths NONE =
      new ReadyPaths("", "", List.of(), false, "", ImmutableIntArray.of());
  public static final long UNUSABLE = -1;

  public boolean hasKnownEnds() {
    return !headEnd.isEmpty() && !destination.isEmpty();
  }

  public ReadyPaths withPaths(List<LabeledPath> others, boolean protectedFully, String why) {
    return new ReadyPaths(headEnd, destination, others, protectedFully, why, igpLabels);
  }

  ReadyPaths withIgpLabels(ImmutableIntArray labels) {
    return new ReadyPaths(headEnd, destination, paths, fullyProtected, reason, labels);
  }

  /** Returns one of its paths in a network, or null if that lacks it. */
  public @Nullable Path in(Network network, @Nullable LabeledPath path) {
    return path == null ? null : path.in(network, headEnd, destination);
  }

  /**
   * Returns the path to use, or null if that takes a search. What sits out a hold-down is the last
   * resort.
   *
   * @param tolerance how much dearer than the best the path in use may be: 0.1 for 10%
   */
  public @Nullable LabeledPath select(
      Snapshot snapshot,
      DelegatedClass wanted,
      OwnBooking own,
      @Nullable LabeledPath inUse,
      double tolerance) {
    LabeledPath settled =
        select(snapshot, own.addedTo(snapshot.settled(), wanted), wanted, inUse, tolerance);
    return settled != null || snapshot.heldDown() == 0
        ? settled
        : select(snapshot, own.addedTo(snapshot.network(), wanted), wanted, inUse, tolerance);
  }

  /** Lists a path, and after it the others that would do if that has lost its room meanwhile. */
  public List<LabeledPath> withAlternatives(
      LabeledPath first, Snapshot snapshot, DelegatedClass wanted, OwnBooking own) {
    Network view = own.addedTo(snapshot.settled(), wanted);
    List<LabeledPath> ways = Lists.newArrayList(first);
    for (LabeledPath path : paths.subList(paths.indexOf(first) + 1, paths.size())) {
      if (cost(snapshot, view, wanted, path) != UNUSABLE) {
        ways.add(path);
      }
    }
    return ways;
  }

  /**
   * Returns what a path costs now, or {@link #UNUSABLE} unless it is up, within its constraints,
   * and still has its labels.
   *
   * @param view the snapshot's network or its settled one, with the path's own booking
   */
  public long cost(Snapshot snapshot, Network view, DelegatedClass wanted, LabeledPath labeled) {
    LinkState state = snapshot.state();
    Path path = labeled.in(view, headEnd, destination);
    if (path == null
        || !path.isUsable(view, wanted.admission)
        || labeled.labels().length() > maxSegments(state, path.node(0), wanted)
        || !LabelLists.holds(snapshot, path, labeled)) {
      return UNUSABLE;
    }
    for (Map.Entry<PathMetric, Long> bound : wanted.constraints.bounds().entrySet()) {
      if (bound.getKey().total(state, path) > bound.getValue()) {
        return UNUSABLE;
      }
    }
    return wanted.constraints.objective().total(state, path);
  }

  /** The lower of what the router has said in its session and in the IGP. */
  static int maxSegments(LinkState state, int headEnd, DelegatedClass wanted) {
    long advertised = state.node(headEnd).maxLabels().orElse(Long.MAX_VALUE);
    return (int) Math.min(advertised, wanted.constraints.maxSegments());
  }

  public long heapBytes() {
    return 2L * reason.length() + paths.stream().mapToLong(LabeledPath::heapBytes).sum();
  }

  private @Nullable LabeledPath select(
      Snapshot snapshot,
      Network view,
      DelegatedClass wanted,
      @Nullable LabeledPath inUse,
      double tolerance) {
    long present = inUse == null ? UNUSABLE : cost(snapshot, view, wanted, inUse);
    if (present != UNUSABLE && Double.isInfinite(tolerance)) {
      return inUse;
    }
    for (LabeledPath path : paths) {
      long cost = cost(snapshot, view, wanted, path);
      if (cost != UNUSABLE) {
        return present != UNUSABLE && present <= cost * (1 + tolerance) ? inUse : path;
      }
    }
    return present == UNUSABLE ? null : inUse;
  }
}
