package io.altpath.daemon.output.pcep;

import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.policy.delegation.Delegation;
import io.altpath.daemon.policy.delegation.Delegation.Control;
import io.altpath.daemon.policy.delegation.search.LabeledPath;
import io.altpath.daemon.policy.delegation.search.PathConstraints;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.wire.pcep.EndPoints;
import io.altpath.daemon.wire.pcep.PcepError;
import io.altpath.daemon.wire.pcep.PcepMessage.OperationalState;
import io.altpath.daemon.wire.pcep.PcepMessage.Report;
import io.altpath.daemon.wire.pcep.PcepSession;
import io.altpath.daemon.wire.pcep.PcepSession.State;
import io.altpath.v1.LspStatus;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An LSP that a PCC has reported. While it is delegated, updates bring what the PCC holds into line
 * with what the keeper has chosen.
 */
final class ReportedLsp extends PccPath {
  /** After this, an update that the PCC has refused or not carried out is sent again. */
  static final long RETRY_NS = TimeUnit.SECONDS.toNanos(30);

  /** How long a PCC may take to answer a withdrawal before it is taken to ignore them. */
  static final long WITHDRAWAL_NS = TimeUnit.MILLISECONDS.toNanos(500);

  private static final ImmutableIntArray NO_LABELS = ImmutableIntArray.of();
  private static final Set<OperationalState> STILL_FORWARDING =
      Set.of(OperationalState.ACTIVE, OperationalState.GOING_UP);

  private final LspInstances instances;
  private String name;
  private boolean delegated;

  /** The last update, until the PCC reports it as done. */
  private @Nullable ImmutableIntArray sent;

  private long sentNs;
  private long sentSrpId;

  /** That of the withdrawal in force, or -1, and whether the PCC has acted on it. */
  private long withdrawalSrpId = -1;

  private boolean withdrawalHeeded;

  private boolean answered;
  private String refusal = "";
  private boolean handedBack;
  private boolean lastWasIgp;

  ReportedLsp(PccPaths owner, Report first) {
    super(owner);
    this.name = "lsp " + first.plspId();
    this.instances = new LspInstances(first);
  }

  @Override
  String name() {
    return name;
  }

  /** Takes a report that ends one instance and leaves another, or else returns false. */
  boolean endInstance(Report next) {
    ImmutableIntArray before = report().labels();
    if (!instances.endOne(next)) {
      return false;
    }
    answered |= next.srpId() >= sentSrpId;
    noteError(next);
    if (!before.equals(report().labels()) && !delegated) {
      restart(true);
    } else if (!before.equals(report().labels()) && (sent == null || sent.equals(before))) {
      // The PCC has given up the new path. To send it again at once could loop.
      sent = before;
      answered = true;
    }
    return true;
  }

  void take(Report next) {
    PcepSession session = owner.session();
    boolean hasNewLabels = requested == null || !next.labels().equals(report().labels());
    instances.take(next);
    name = next.name().isEmpty() ? name : next.name();
    answered |= next.srpId() >= sentSrpId || next.labels().equals(sent);
    // A report that pathd sends for another reason may have the empty ERO, but the path still up.
    withdrawalHeeded |=
        next.srpId() == withdrawalSrpId
            && (!next.labels().isEmpty() || !STILL_FORWARDING.contains(next.state()));
    noteError(next);
    if (answered && report().labels().equals(sent)) {
      sent = null;
      refusal = "";
    }
    EndPoints nextEnds = next.ends() == null ? ends : next.ends();
    RequestedPath wanted = wanted(next, nextEnds);
    boolean nowDelegated = next.delegated() && session.peer().updatable();
    if (nowDelegated != delegated || !wanted.equals(requested) || !Objects.equals(nextEnds, ends)) {
      // A PCC may delegate again what we have handed back, and must then be answered again.
      handedBack &= nowDelegated && wanted.equals(requested);
      changed(requested == null || nowDelegated != delegated ? "the peer" : "new constraints");
      delegated = nowDelegated;
      requested = wanted;
      ends = nextEnds;
      restart(hasNewLabels);
    } else if (hasNewLabels && !delegated) {
      restart(true);
    }
  }

  void endSynchronization() {
    if (kept == null) {
      restart(false);
    }
  }

  void refusedBy(PcepError error) {
    answered = true;
    refusal = "the peer answered " + error;
    tell("was refused: " + refusal);
  }

  @Override
  long sendDue(long nowNs) {
    if (!delegated) {
      setState(LspState.NOT_DELEGATED);
      return NO_TIMER;
    }
    boolean supported = Objects.requireNonNull(requested).obstacle() == null;
    if (owner.session().state() != State.UP
        || (kept != null && kept.isUndecided())
        || (supported && kept == null)) {
      setState(LspState.WAITING);
      return NO_TIMER;
    }
    LabeledPath chosen = supported ? Objects.requireNonNull(kept).inUse() : null;
    if (chosen == null) {
      return withdraw(supported, nowNs);
    }
    withdrawalSrpId = -1;
    long waitNs =
        install(chosen.labels(), () -> "goes over " + String.join(", ", chosen.links()), nowNs);
    if (waitNs == NO_TIMER) {
      owner.context().agent().confirm(Objects.requireNonNull(kept));
    }
    setState(
        waitNs == NO_TIMER ? LspState.INSTALLED : answered ? LspState.REFUSED : LspState.UPDATING);
    return waitNs;
  }

  @Override
  void addTo(LspStatus.Builder status) {
    status
        .setName(name)
        .setPlspId(report().plspId())
        .setOperationalState(EnumWords.of(report().state()));
    report().labels().stream().filter(label -> label != Report.NO_LABEL).forEach(status::addLabels);
    if (status.getReason().isEmpty() && sent != null && answered) {
      status.setReason(refusal.isEmpty() ? "the peer reports other labels" : refusal);
    }
  }

  private Report report() {
    return instances.latest();
  }

  private void noteError(Report next) {
    if (next.errorCode() != 0) {
      refusal = "the peer reports the LSP error " + next.errorCode();
    }
  }

  private RequestedPath wanted(Report next, @Nullable EndPoints points) {
    RequestedPath wanted =
        RequestedPath.of(next.attributes(), owner.session().peer().maxSegments());
    if (!report().segmentRouting()) {
      return wanted.obstructedBy("a setup type other than SR-MPLS");
    }
    return points == null
        ? wanted.obstructedBy("a path between ends that it does not name")
        : wanted;
  }

  private void restart(boolean hasNewLabels) {
    release();
    RequestedPath wanted = Objects.requireNonNull(requested);
    if (!delegated) {
      sent = null;
      withdrawalSrpId = -1;
    }
    if (ends == null || !report().segmentRouting()) {
      endBooking();
      return;
    }
    PathConstraints constraints = wanted.constraints();
    boolean tended = delegated && wanted.obstacle() == null;
    if (constraints.bandwidthBps() == 0 || (!tended && (delegated || held().isEmpty()))) {
      endBooking();
    } else if (bookingId.isEmpty()) {
      bookingId = owner.claimBooking(name, report().plspId());
    }
    if (hasNewLabels) {
      owner.takeOverRequest(this, ends, held());
    }
    boolean synchronizing = owner.session().state() == State.SYNCHRONIZING;
    if (tended) {
      owner.forgetRefusal(ends, wanted);
      // It must not book the room of a path that has yet to be reported.
      if (!synchronizing || bookingId.isEmpty() || !held().isEmpty()) {
        String fullName = owner.peer().name() + "/" + name;
        keep(fullName, ends, constraints, synchronizing ? Control.INHERITED : Control.DELEGATED);
      }
    } else if (!bookingId.isEmpty()) {
      keep("", ends, PathConstraints.ofBandwidth(constraints.bandwidthBps()), Control.ROUTER);
    } else if (delegated && !held().isEmpty()) {
      // Only for the IGP's labels, in case the PCC keeps what we hand back.
      keep(
          Delegation.ofRequest(
              ends.source(),
              ends.destination(),
              PathConstraints.unattainable(constraints.maxSegments()),
              ""));
    }
  }

  private void keep(
      String fullName, EndPoints points, PathConstraints constraints, Control control) {
    keep(
        new Delegation(
            fullName,
            points.source(),
            points.destination(),
            constraints,
            held(),
            control,
            bookingId));
  }

  /** What the PCC has, or will have when it has read our last update. */
  private ImmutableIntArray held() {
    return sent == null || answered ? report().labels() : sent;
  }

  /** Returns {@link #NO_TIMER} once the PCC has the labels. */
  private long install(ImmutableIntArray labels, Supplier<String> news, long nowNs) {
    if (labels.equals(held()) && (sent == null || answered)) {
      sent = null;
      return NO_TIMER;
    }
    if (!labels.equals(sent)) {
      tell(news.get());
    } else if (nowNs - sentNs < RETRY_NS) {
      return sentNs + RETRY_NS - nowNs;
    }
    send(labels, true, nowNs);
    return RETRY_NS;
  }

  /**
   * An empty ERO says that there is no path. FRR's pathd gives no answer to that, and goes on
   * forwarding on its old labels, which may lead nowhere. Such a PCC gets the IGP's own way.
   *
   * @param supported false to hand the delegation back too, which is done once
   */
  private long withdraw(boolean supported, long nowNs) {
    setState(supported ? LspState.NO_PATH : LspState.UNSUPPORTED);
    boolean hasLabels = !held().isEmpty();
    // A slow PCC may heed a withdrawal after it has been given the IGP's way.
    boolean due = withdrawalSrpId < 0 ? hasLabels : withdrawalHeeded && lastWasIgp;
    if (due || (!supported && !handedBack)) {
      handedBack = !supported;
      tell((supported ? "is withdrawn: " : "is handed back: ") + reason());
      withdrawalHeeded = !hasLabels || (withdrawalSrpId >= 0 && withdrawalHeeded);
      send(NO_LABELS, supported, nowNs);
      withdrawalSrpId = sentSrpId;
      lastWasIgp = false;
    }
    ImmutableIntArray igpLabels = kept == null ? NO_LABELS : kept.ready().igpLabels();
    if (withdrawalSrpId < 0 || withdrawalHeeded || igpLabels.isEmpty()) {
      return NO_TIMER;
    } else if (!lastWasIgp && nowNs - sentNs < WITHDRAWAL_NS) {
      return sentNs + WITHDRAWAL_NS - nowNs;
    }
    lastWasIgp = true;
    setState(LspState.IGP);
    return install(igpLabels, () -> "follows the IGP: " + reason(), nowNs);
  }

  private void send(ImmutableIntArray labels, boolean keepDelegation, long nowNs) {
    sent = labels;
    sentNs = nowNs;
    answered = false;
    refusal = "";
    owner.peer().updates.increment();
    sentSrpId = owner.session().update(report(), keepDelegation, labels, nowNs);
  }
}
