package io.altpath.daemon.wire.pcep;

import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.wire.pcep.PathAttributes.Metric;
import io.altpath.daemon.wire.pcep.PcepMessage.Cancellation;
import io.altpath.daemon.wire.pcep.PcepMessage.Close;
import io.altpath.daemon.wire.pcep.PcepMessage.Invalid;
import io.altpath.daemon.wire.pcep.PcepMessage.Keepalive;
import io.altpath.daemon.wire.pcep.PcepMessage.Open;
import io.altpath.daemon.wire.pcep.PcepMessage.PeerError;
import io.altpath.daemon.wire.pcep.PcepMessage.Report;
import io.altpath.daemon.wire.pcep.PcepMessage.Request;
import io.altpath.daemon.wire.pcep.PcepMessage.Unexpected;
import io.netty.buffer.ByteBuf;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The PCE's state machine for one connection: RFC 5440's appendix A, and then RFC 8231's
 * synchronisation and updates. It is given bytes and the time, and hands back whole messages. For
 * one thread.
 */
public final class PcepSession {
  static final int KEEPALIVE_SECONDS = 30;
  static final int DEAD_SECONDS = 120;
  static final long OPENING_NS = TimeUnit.SECONDS.toNanos(60);

  /** FRR's pathd can stop reading and yet go on sending keepalives. */
  static final int ANSWER_SECONDS = 10;

  private static final int MAX_UNKNOWN_A_MINUTE = 5;
  private static final long MAX_SRP_ID = 0xFFFF_FFFEL;

  // The reasons in a Close.
  private static final int NO_EXPLANATION = 1;
  private static final int DEAD_TIMER = 2;
  private static final int MALFORMED = 3;
  private static final int UNKNOWN_REQUESTS = 4;
  private static final int UNKNOWN_MESSAGES = 5;

  /** In the order in which a session passes through them. */
  public enum State {
    OPEN_WAIT,
    KEEP_WAIT,
    SYNCHRONIZING,
    UP,
    CLOSED
  }

  /** The connection beneath a session. */
  public interface Connection {
    void send(ByteBuf message);

    /**
     * Hears of each change of state. After {@code CLOSED} it writes what was sent, and disconnects.
     *
     * @param why the session closed, or else empty
     */
    void enter(State state, String why);

    /** Hears what was wrong in a message, or what error the PCC has sent. */
    void fault(String what);
  }

  /** Keeps the PCC's paths. */
  public interface Listener {
    /** Must be answered, sooner or later, by {@link #reply}, {@link #noPath} or {@link #refuse}. */
    void request(Request request);

    void cancel(long requestNumber);

    void report(Report report);

    void updateRefused(int plspId, PcepError error);
  }

  private final Connection connection;
  private final Listener listener;
  private final int sessionId;
  private final UnansweredUpdates unanswered;
  private final Deque<Long> unknownRequestsNs = new ArrayDeque<>();
  private final Deque<Long> unknownMessagesNs = new ArrayDeque<>();
  private State state = State.OPEN_WAIT;
  private @Nullable Open peer;
  private int keepaliveSeconds = KEEPALIVE_SECONDS;
  private boolean tookProposal;
  private long enteredNs;
  private long lastReceivedNs;
  private long lastSentNs;
  private long lastSrpId;

  public PcepSession(Connection connection, Listener listener, int sessionId, long nowNs) {
    this.connection = connection;
    this.listener = listener;
    this.sessionId = sessionId;
    this.unanswered = new UnansweredUpdates(nowNs);
  }

  /** Sends our Open. */
  public void start(long nowNs) {
    enter(State.OPEN_WAIT, nowNs);
    send(PcepEncoder.open(KEEPALIVE_SECONDS, DEAD_SECONDS, sessionId), nowNs);
  }

  public State state() {
    return state;
  }

  /** The PCC's Open. It has come before the listener hears anything. */
  public Open peer() {
    return Objects.requireNonNull(peer);
  }

  /** Takes the whole messages from the head of a stream, and returns how many there were. */
  public int receive(ByteBuf stream, long nowNs) {
    int count = 0;
    try {
      List<PcepMessage> parts;
      while (state != State.CLOSED && (parts = PcepDecoder.read(stream)) != null) {
        count++;
        lastReceivedNs = nowNs;
        for (int i = 0; i < parts.size() && state != State.CLOSED; i++) {
          receive(parts.get(i), nowNs);
        }
      }
    } catch (MalformedPcepException e) {
      String why = "it sent a malformed message: " + e.getMessage();
      connection.fault(why);
      end(
          isOpening()
              ? PcepEncoder.error(PcepError.INVALID_OPEN, null)
              : PcepEncoder.close(MALFORMED),
          why);
    }
    if (state == State.CLOSED) {
      stream.skipBytes(stream.readableBytes());
    }
    return count;
  }

  /** Runs the timers. Call it once a second. */
  public void tick(long nowNs) {
    if (isOpening()) {
      if (nowNs - enteredNs >= OPENING_NS) {
        PcepError error =
            state == State.OPEN_WAIT ? PcepError.NO_OPEN_IN_TIME : PcepError.NO_KEEPALIVE_IN_TIME;
        end(PcepEncoder.error(error, null), "it did not open the session within a minute");
      }
    } else if (state != State.CLOSED) {
      int deadSeconds = peer().keepaliveSeconds() == 0 ? 0 : peer().deadSeconds();
      if (deadSeconds > 0 && nowNs - lastReceivedNs >= TimeUnit.SECONDS.toNanos(deadSeconds)) {
        end(PcepEncoder.close(DEAD_TIMER), "it was silent for " + deadSeconds + " s");
      } else if (unanswered.silenceNs(nowNs) >= TimeUnit.SECONDS.toNanos(ANSWER_SECONDS)) {
        close("it answered no update for " + ANSWER_SECONDS + " s");
      } else if (nowNs - lastSentNs >= TimeUnit.SECONDS.toNanos(keepaliveSeconds - 1L)) {
        // By the next tick, the longest silence that our Open promises would have passed.
        probe(nowNs);
      }
    }
  }

  /** Sends a Keepalive, which a PCC that has restarted answers by resetting the connection. */
  public void probe(long nowNs) {
    if (state != State.OPEN_WAIT) {
      send(PcepEncoder.keepalive(), nowNs);
    }
  }

  public void reply(Request request, ImmutableIntArray labels, List<Metric> metrics, long nowNs) {
    send(PcepEncoder.reply(request, labels, metrics), nowNs);
  }

  /** Answers that there is no path, with the flags of {@link PcepEncoder} for unknown ends. */
  public void noPath(Request request, int unknownEnds, long nowNs) {
    send(PcepEncoder.noPath(request, unknownEnds), nowNs);
  }

  public void refuse(Request request, PcepError error, String why, long nowNs) {
    refuse(new Invalid(error, request.id(), why), nowNs);
  }

  /**
   * Gives a reported LSP a path, or none. Only the first must be answered: pathd answers no other.
   *
   * @param keepDelegation false to hand the LSP back
   * @return the SRP-ID that its answer will have
   */
  public long update(Report lsp, boolean keepDelegation, ImmutableIntArray labels, long nowNs) {
    if (lastSrpId == MAX_SRP_ID) {
      close("the numbers for updates have run out");
      return lastSrpId;
    }
    lastSrpId++;
    if (!labels.isEmpty()) {
      unanswered.add(lsp.plspId(), lastSrpId, nowNs);
    }
    send(PcepEncoder.update(lastSrpId, lsp, keepDelegation, labels), nowNs);
    return lastSrpId;
  }

  /** Awaits no more answers for an LSP. Only the listener knows when its last instance is gone. */
  public void forget(int plspId) {
    unanswered.forget(plspId);
  }

  public void close(String why) {
    end(PcepEncoder.close(NO_EXPLANATION), why);
  }

  /** Closes a session whose PCC has more paths than there is room for. */
  public void closeAtLimit(String why) {
    if (state != State.CLOSED) {
      connection.send(PcepEncoder.resourceLimitExceeded());
      close(why);
    }
  }

  /** Ends the session without a word, as its connection has ended. */
  public void disconnected(String why) {
    end(null, why);
  }

  private boolean isOpening() {
    return state == State.OPEN_WAIT || state == State.KEEP_WAIT;
  }

  private void receive(PcepMessage message, long nowNs) {
    if (message instanceof Close close) {
      disconnected("it closed the session, for reason " + close.reason());
    } else if (isOpening()) {
      receiveWhileOpening(message, nowNs);
    } else if (message instanceof Report report) {
      receiveReport(report, nowNs);
    } else if (message instanceof Request request) {
      receiveRequest(request, nowNs);
    } else if (message instanceof Cancellation cancellation) {
      listener.cancel(cancellation.requestNumber());
    } else if (message instanceof PeerError error) {
      receiveError(error, nowNs);
    } else if (message instanceof Invalid invalid) {
      receiveInvalid(invalid, nowNs);
    } else if (!(message instanceof Keepalive)) {
      receiveUnknown(message instanceof Unexpected other ? other.type() : MessageType.OPEN, nowNs);
    }
  }

  private void receiveWhileOpening(PcepMessage message, long nowNs) {
    if (message instanceof Open open && state == State.OPEN_WAIT) {
      receiveOpen(open, nowNs);
    } else if (message instanceof Keepalive && state == State.KEEP_WAIT) {
      enter(peer().stateful() ? State.SYNCHRONIZING : State.UP, nowNs);
    } else if (message instanceof PeerError error) {
      receiveProposal(error, nowNs);
    } else if (message instanceof Invalid invalid
        && invalid.error().equals(PcepError.MALFORMED_OBJECT)) {
      fail(invalid.error(), invalid.why());
    } else {
      fail(PcepError.INVALID_OPEN, "it did not begin with an Open and a Keepalive");
    }
  }

  private void receiveOpen(Open open, long nowNs) {
    if (!open.segmentRouting()) {
      fail(PcepError.MISMATCHED_SETUP_TYPE, "it does not offer SR-MPLS");
    } else if (open.maxSegments() == Open.UNSTATED) {
      fail(PcepError.SR_CAPABILITY_MISSING, "it offers SR-MPLS, but gives no MSD");
    } else if (open.maxSegments() == 0) {
      fail(PcepError.MSD_IS_ZERO, "its MSD is 0");
    } else {
      peer = open;
      send(PcepEncoder.keepalive(), nowNs);
      enter(State.KEEP_WAIT, nowNs);
    }
  }

  /** A PCC may refuse our timers and propose others, which we take once. */
  private void receiveProposal(PeerError error, long nowNs) {
    Open proposal = error.proposal();
    if (!error.error().equals(PcepError.NEGOTIABLE_OPEN) || proposal == null) {
      connection.fault("it sent " + error.error());
      disconnected("it refused our Open with " + error.error());
    } else if (tookProposal || proposal.keepaliveSeconds() == 0) {
      fail(PcepError.UNACCEPTABLE_PROPOSAL, "no timers could be agreed");
    } else {
      tookProposal = true;
      keepaliveSeconds = proposal.keepaliveSeconds();
      enteredNs = nowNs;
      send(PcepEncoder.open(keepaliveSeconds, proposal.deadSeconds(), sessionId), nowNs);
    }
  }

  private void receiveRequest(Request request, long nowNs) {
    for (Metric metric : request.attributes().metrics()) {
      if (metric.type() == Metric.SID_DEPTH
          && metric.bound()
          && metric.value() > peer().maxSegments()) {
        String why = "a request allows more segments than the session's MSD";
        refuse(request, PcepError.MSD_EXCEEDS_SESSION, why, nowNs);
        return;
      }
    }
    listener.request(request);
  }

  private void receiveReport(Report report, long nowNs) {
    if (!peer().stateful()) {
      fail(PcepError.NOT_STATEFUL, "it sent a report, though its Open is not stateful");
    } else if (report.plspId() == 0) {
      if (state == State.SYNCHRONIZING) {
        enter(State.UP, nowNs);
      }
    } else {
      if (report.delegated() && !peer().updatable()) {
        connection.fault("it delegated a path, though its Open allows no updates");
        send(PcepEncoder.notDelegable(report.plspId()), nowNs);
      }
      unanswered.answer(report.plspId(), report.srpId(), nowNs);
      if (report.removed() ? report.instance() == 0 : !report.delegated()) {
        forget(report.plspId());
      }
      listener.report(report);
    }
  }

  private void receiveError(PeerError error, long nowNs) {
    connection.fault("it sent " + error.error());
    for (long srpId : error.srpIds()) {
      Integer plspId = unanswered.lspOf(srpId);
      if (plspId != null) {
        unanswered.answer(plspId, srpId, nowNs);
        listener.updateRefused(plspId, error.error());
      }
    }
  }

  private void receiveInvalid(Invalid invalid, long nowNs) {
    refuse(invalid, nowNs);
    PcepError error = invalid.error();
    boolean isReport = error.equals(PcepError.LSP_MISSING) || error.equals(PcepError.ERO_MISSING);
    if (isReport && state == State.SYNCHRONIZING) {
      // RFC 8231, section 5.6.
      send(PcepEncoder.error(PcepError.REPORT_NOT_PROCESSED, null), nowNs);
      close("its state could not be synchronised: " + invalid.why());
    } else if (error.equals(PcepError.UNKNOWN_REQUEST) && isOneTooMany(unknownRequestsNs, nowNs)) {
      end(PcepEncoder.close(UNKNOWN_REQUESTS), "it sent too many requests with the number 0");
    }
  }

  private void receiveUnknown(int type, long nowNs) {

    String why = "it sent an unexpected message, of type " + type;
    refuse(new Invalid(PcepError.CAPABILITY_NOT_SUPPORTED, null, why), nowNs);
    if (isOneTooMany(unknownMessagesNs, nowNs)) {
      end(PcepEncoder.close(UNKNOWN_MESSAGES), "it sent too many unexpected messages");
    }
  }

  /** Notes the time of a fault, among those of its kind in the last minute. */
  private static boolean isOneTooMany(Deque<Long> timesNs, long nowNs) {
    timesNs.removeIf(atNs -> nowNs - atNs >= TimeUnit.MINUTES.toNanos(1));
    timesNs.add(nowNs);
    return timesNs.size() >= MAX_UNKNOWN_A_MINUTE;
  }

  private void refuse(Invalid invalid, long nowNs) {
    connection.fault(invalid.why());
    send(PcepEncoder.error(invalid.error(), invalid.request()), nowNs);
  }

  private void fail(PcepError error, String why) {
    connection.fault(why);
    end(PcepEncoder.error(error, null), why);
  }

  private void enter(State next, long nowNs) {
    state = next;
    enteredNs = nowNs;
    connection.enter(next, "");
  }

  private void send(ByteBuf message, long nowNs) {
    if (state != State.CLOSED) {
      lastSentNs = nowNs;
      connection.send(message);
    }
  }

  private void end(@Nullable ByteBuf lastWord, String why) {
    if (state != State.CLOSED) {
      state = State.CLOSED;
      if (lastWord != null) {
        connection.send(lastWord);
      }
      connection.enter(State.CLOSED, why);
    }
  }
}
