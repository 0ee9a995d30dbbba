package io.altpath.daemon.policy.steering;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.SegmentViews;
import io.altpath.daemon.linkstate.SegmentViews.DataPlane;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.daemon.model.igp.view.NodeSidRouting;
import io.altpath.daemon.policy.Encoding;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.graph.SegmentView;
import io.altpath.solver.Solver;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The segment views that tunnels are encoded on, kept while the IGP does not change. For one
 * thread.
 *
 * <p>A head end chooses the first link by its next hop, and pushes the list of the rest. So in its
 * view each of its links is an adjacency segment that costs no label, and no node segment starts at
 * it. The first label is then the neighbour's own to read, and none is pushed to reach the
 * neighbour, whether or not that asks for penultimate-hop popping.
 */
final class TunnelViews {
  /** A view, and the solver that has learnt its shortest paths. */
  record TunnelView(SegmentView view, Solver solver) {}

  private record Key(int headEnd, DataPlane plane) {}

  private final Map<Key, TunnelView> views = new HashMap<>();
  private LinkState state = LinkState.EMPTY;
  private @Nullable NodeSidRouting srv6;

  TunnelView of(LinkState now, int headEnd, Encoding encoding) {
    if (!now.equals(state)) {
      // With no view of its own, a state does not show whether it has been indexed anew.
      if (now.network().segmentView() == null || SegmentViews.mayDiffer(state, now)) {
        views.clear();
        srv6 = null;
      }
      state = now;
    }
    return views.computeIfAbsent(
        new Key(headEnd, encoding == Encoding.SRV6 ? DataPlane.SRV6 : DataPlane.MPLS), this::make);
  }

  /** Returns the End SID of a node that has one in the last view. */
  String endSid(Snapshot snapshot, int node) {
    if (srv6 == null) {
      srv6 = Objects.requireNonNull(snapshot.igp()).nodeSids(AddressFamily.IPV6);
    }
    return srv6.endSid(snapshot.network().nodeId(node));
  }

  private TunnelView make(Key key) {
    SegmentView.Builder view = SegmentViews.collect(state, key.plane);
    SegmentView common = view.build();
    view.node(key.headEnd, common.isOverloaded(key.headEnd), 0);
    for (int arc : LeavingArcs.in(state.network()).of(key.headEnd)) {
      view.adjacencySid(arc);
      int neighbour = common.head(arc);
      // In SRv6, a node segment from the neighbour follows the neighbour's own End SID.
      if (key.plane == DataPlane.SRV6 && common.sidIndex(neighbour) == SegmentView.NONE) {
        view.node(neighbour, common.isOverloaded(neighbour), 0);
      }
    }
    return new TunnelView(view.build(), new Solver());
  }
}
