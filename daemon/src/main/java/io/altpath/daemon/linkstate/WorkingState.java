package io.altpath.daemon.linkstate;

import io.altpath.daemon.linkstate.events.Changes;
import io.altpath.daemon.linkstate.holddown.HoldDownDamper;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.model.igp.view.ForwardingView;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The link state with all commands so far, published or not, and its snapshot. Both are built only
 * when asked for, so many commands share one rebuild. Conductor only.
 */
final class WorkingState {
  private final NetworkMemory memory;
  private final HoldDownDamper damper;
  private final List<Command> building = new ArrayList<>();
  private final List<Command> unjournalled = new ArrayList<>();
  private LinkState state;
  private LinkStateBuilder next;
  private @Nullable Snapshot snapshot;
  private @Nullable ForwardingView igp;

  // What the network's segment view was last brought up to date with.
  private LinkState viewed;
  private @Nullable ForwardingView viewedIgp;

  WorkingState(Snapshot initial, NetworkMemory memory, HoldDownDamper damper) {
    this.memory = memory;
    this.damper = damper;
    this.snapshot = initial;
    this.state = initial.state();
    this.viewed = state;
    this.next = new LinkStateBuilder(state);
  }

  boolean isEmpty() {
    return next.isEmpty();
  }

  boolean isStale(Command command) {
    return next.isStale(command);
  }

  long generation() {
    return next.generation();
  }

  /** Applies a command whole, or refuses it and stays as it was. */
  Changes apply(Command command, long nowNs) {
    Changes changes;
    try {
      changes = memory.apply(command, next);
    } catch (RuntimeException refusal) {
      next = new LinkStateBuilder(state);
      building.forEach(next::apply);
      throw refusal;
    }
    building.add(command);
    damper.observe(changes, nowNs);
    return changes;
  }

  void setIgp(@Nullable ForwardingView view) {
    igp = view;
  }

  /** Ends the hold-downs that are over, and returns what they were of. */
  Set<ElementId> endHoldDowns(long nowNs) {
    Set<ElementId> settled = damper.release(nowNs);
    snapshot = settled.isEmpty() ? snapshot : null;
    return settled;
  }

  LinkState state() {
    if (!building.isEmpty()) {
      if (next.isReshaped()) {
        damper.observeNewIndices();
      }
      replaceState(next.build());
      unjournalled.addAll(building);
      building.clear();
    }
    return state;
  }

  /** Returns the same one for as long as nothing changes. */
  Snapshot snapshot() {
    if (!state().equals(viewed) || !Objects.equals(igp, viewedIgp)) {
      renewSegmentView();
    }
    if (snapshot == null) {
      snapshot =
          new Snapshot(
              state, damper.settle(state.network()), damper.heldDown(), damper.epoch(), igp);
    }
    return snapshot;
  }

  /** Hands a journal the commands that it has not had. */
  void recordIn(Journal journal) {
    LinkState after = state();
    if (!unjournalled.isEmpty()) {
      journal.record(List.copyOf(unjournalled), after);
      unjournalled.clear();
    }
  }

  private void renewSegmentView() {
    LinkState renewed = state.withSegmentView(viewed, igp);
    if (renewed.generation() == viewed.generation()
        && !Objects.equals(renewed.network().segmentView(), viewed.network().segmentView())) {
      damper.observeNewView();
    }
    if (!renewed.equals(state)) {
      replaceState(renewed);
    }
    viewed = state;
    viewedIgp = igp;
    snapshot = null;
  }

  private void replaceState(LinkState later) {
    state = later;
    next = new LinkStateBuilder(later);
    snapshot = null;
  }
}
