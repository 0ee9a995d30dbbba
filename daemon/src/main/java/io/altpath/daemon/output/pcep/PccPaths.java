package io.altpath.daemon.output.pcep;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.net.InetAddresses;
import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.policy.delegation.Delegation;
import io.altpath.daemon.policy.delegation.search.PathConstraints;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.wire.pcep.EndPoints;
import io.altpath.daemon.wire.pcep.PathAttributes.Unsupported;
import io.altpath.daemon.wire.pcep.PcepError;
import io.altpath.daemon.wire.pcep.PcepMessage.Report;
import io.altpath.daemon.wire.pcep.PcepMessage.Request;
import io.altpath.daemon.wire.pcep.PcepSession;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The LSPs and open requests of one session. A path is only marked when it has news, and its
 * message is made when the PCC can take it, so a slow PCC skips to the latest path. For the event
 * loop.
 */
final class PccPaths implements PcepSession.Listener {
  /** One message of the greatest size, and the backlog of a PCC that does not read. */
  static final long SESSION_BYTES = 320 << 10;

  /** With a name and two EROs of the greatest lengths that are kept. */
  private static final long BYTES_PER_PATH = 2048;

  private record Asked(EndPoints ends, PathConstraints constraints) {}

  private record Answer(EndPoints ends, ImmutableIntArray labels) {}

  private record News(String path, String cause, String text) {}

  private final PcepPeer peer;
  private final PcepContext context;
  private final PccConnection connection;
  private final PcepSession session;
  private final MemoryGrant memory;
  private final Map<Integer, ReportedLsp> lsps = new LinkedHashMap<>();
  private final Map<Long, PendingRequest> requests = new LinkedHashMap<>();
  private final Map<Asked, PendingRequest> refusals = new LinkedHashMap<>();
  private final SetMultimap<Answer, PendingRequest> unreported = LinkedHashMultimap.create();

  /** Those of its LSPs, which a faulty PCC may give one name. */
  private final Set<String> bookingIds = new HashSet<>();

  private final Set<PccPath> due = new LinkedHashSet<>();
  private final Set<PccPath> timed = new LinkedHashSet<>();
  private final List<News> untold = new ArrayList<>();
  private boolean earlyTickQueued;

  PccPaths(PcepPeer peer, PcepContext context, PccConnection connection, MemoryGrant memory) {
    this.peer = peer;
    this.context = context;
    this.connection = connection;
    this.memory = memory;
    this.session = new PcepSession(connection, this, peer.nextSessionId(), context.nowNs());
  }

  PcepPeer peer() {
    return peer;
  }

  PcepContext context() {
    return context;
  }

  PcepSession session() {
    return session;
  }

  List<PccPath> all() {
    return ImmutableList.copyOf(
        Iterables.concat(lsps.values(), requests.values(), refusals.values()));
  }

  @Override
  public void report(Report report) {
    ReportedLsp lsp = lsps.get(report.plspId());
    if (lsp != null && lsp.endInstance(report)) {
      markDue(lsp);
      return;
    } else if (report.removed()) {
      session.forget(report.plspId());
      drop(lsps.remove(report.plspId()));
      return;
    } else if (lsp == null) {
      if (!admitOneMore()) {
        return;
      }
      lsp = new ReportedLsp(this, report);
      lsps.put(report.plspId(), lsp);
    }
    lsp.take(report);
    markDue(lsp);
  }

  @Override
  public void request(Request request) {
    RequestedPath wanted = RequestedPath.of(request.attributes(), session.peer().maxSegments());
    Unsupported obstacle = wanted.obstacle();
    cancel(request.id().number());
    forgetRefusal(request.ends(), wanted);
    if (obstacle != null) {
      String why = "a request requires " + obstacle.what();
      session.refuse(request, obstacle.error(), why, context.nowNs());
    } else if (admitOneMore()) {
      PendingRequest pending = new PendingRequest(this, request, wanted);
      requests.put(request.id().number(), pending);
      pending.setState(LspState.WAITING);
      EndPoints ends = request.ends();
      if (wanted.constraints().bandwidthBps() > 0) {
        pending.bookingId = bookingPrefix() + "request/" + request.id().number();
      }
      pending.keep(
          Delegation.ofRequest(
              ends.source(), ends.destination(), wanted.constraints(), pending.bookingId));
    }
  }

  @Override
  public void cancel(long requestNumber) {
    drop(requests.remove(requestNumber));
  }

  @Override
  public void updateRefused(int plspId, PcepError error) {
    ReportedLsp lsp = lsps.get(plspId);
    if (lsp != null) {
      lsp.refusedBy(error);
      markDue(lsp);
    }
  }

  /** Updates may go out from now on, and what the PCC has not reported is gone. */
  void endSynchronization() {
    context.booker().releaseAbandoned(bookingPrefix());
    for (ReportedLsp lsp : List.copyOf(lsps.values())) {
      lsp.endSynchronization();
      markDue(lsp);
    }
  }

  /**
   * Returns the id of an LSP's booking, and claims any that an earlier session has left under it.
   * Only an LSP's name lasts from one session to the next (RFC 8231, section 7.3.2).
   */
  String claimBooking(String name, int plspId) {
    String named = bookingPrefix() + "name/" + name;
    String id = bookingIds.add(named) ? named : bookingPrefix() + "lsp/" + plspId;
    context.booker().claim(id);
    return id;
  }

  void forgetBooking(String id) {
    bookingIds.remove(id);
  }

  void expectReport(PendingRequest answered) {
    unreported.put(answerOf(answered), answered);
  }

  /** Ends a request that was answered with an LSP's labels, and gives the LSP its booking. */
  void takeOverRequest(ReportedLsp lsp, EndPoints ends, ImmutableIntArray labels) {
    PendingRequest answered = Iterables.getFirst(unreported.get(new Answer(ends, labels)), null);
    if (answered != null) {
      if (!lsp.bookingId.isEmpty()) {
        context.booker().rename(answered.bookingId, lsp.bookingId);
        answered.bookingId = "";
      }
      cancel(answered.request.id().number());
    }
  }

  void markDue(PccPath path) {
    due.add(path);
    connection.flushSoon();
  }

  void sendDue() {
    long nowNs = context.nowNs();
    while (!due.isEmpty() && connection.isWritable()) {
      PccPath path = due.iterator().next();
      due.remove(path);
      long waitNs = path.sendDue(nowNs);
      if (waitNs == PccPath.NO_TIMER) {
        timed.remove(path);
      } else {
        timed.add(path);
        if (waitNs <= ReportedLsp.WITHDRAWAL_NS && !earlyTickQueued) {
          earlyTickQueued = true;
          connection.tickAfter(waitNs);
        }
      }
    }
    connection.write();
    for (News news : untold) {
      String name = peer.name() + "/" + news.path;
      context.events().record(EventKind.POLICY, name, news.cause, "path " + name + " " + news.text);
    }
    untold.clear();
  }

  void tick() {
    earlyTickQueued = false;
    timed.forEach(this::markDue);
  }

  void tell(String path, String cause, String text) {
    untold.add(new News(path, cause, text));
  }

  /** Keeps a request that has had NO-PATH, if its PCC would ask again in a new session. */
  void remember(PendingRequest refused) {
    requests.remove(refused.request.id().number());
    Asked asked =
        new Asked(refused.request.ends(), Objects.requireNonNull(refused.requested).constraints());
    drop(session.peer().stateful() ? refusals.put(asked, refused) : refused);
  }

  /** The PCC has asked again or delegated, so it needs no prompting. */
  void forgetRefusal(EndPoints ends, RequestedPath wanted) {
    drop(refusals.remove(new Asked(ends, wanted.constraints())));
  }

  void closeForMemory() {
    session.closeAtLimit("there is no memory for its paths; raise the daemon's -Xmx");
  }

  /** The router goes on forwarding, so the bookings of its LSPs wait for its next session. */
  void close() {
    for (ReportedLsp lsp : lsps.values()) {
      if (!lsp.bookingId.isEmpty()) {
        context.booker().abandon(lsp.bookingId);
        lsp.bookingId = "";
      }
    }
    all().forEach(this::drop);
    memory.close();
  }

  /** An old refusal gives way, so that a PCC is never closed for what it has merely asked. */
  private boolean admitOneMore() {
    int limit = context.maxPaths().getAsInt();
    if (count() >= limit && !refusals.isEmpty()) {
      drop(refusals.remove(refusals.keySet().iterator().next()));
    } else if (count() >= limit) {
      session.closeAtLimit("it has more than " + limit + " paths; raise pcep.max_paths");
      return false;
    }
    if (!memory.tryResize(SESSION_BYTES + BYTES_PER_PATH * (count() + 1))) {
      closeForMemory();
      return false;
    }
    return true;
  }

  private String bookingPrefix() {
    return ReservationRecord.PATH_PREFIX
        + InetAddresses.toAddrString(peer.settings.address())
        + "/";
  }

  private static Answer answerOf(PendingRequest answered) {
    return new Answer(answered.request.ends(), Objects.requireNonNull(answered.replied));
  }

  private int count() {
    return lsps.size() + requests.size() + refusals.size();
  }

  private void drop(@Nullable PccPath path) {
    if (path instanceof PendingRequest request && request.replied != null) {
      unreported.remove(answerOf(request), request);
    }
    if (path != null) {
      path.release();
      path.endBooking();
      path.setState(null);
      due.remove(path);
      timed.remove(path);
      memory.force(SESSION_BYTES + BYTES_PER_PATH * count());
    }
  }
}
