package io.altpath.daemon.wire.pcep;

import com.google.common.primitives.ImmutableIntArray;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a PCC says. A message with several requests or reports gives one of these for each. */
public sealed interface PcepMessage {
  /**
   * An Open message.
   *
   * @param updatable whether the PCC lets a PCE update its LSPs
   * @param segmentRouting whether it names SR-MPLS among its path setup types
   * @param maxSegments its MSD, {@link #UNLIMITED}, or {@link #UNSTATED}
   */
  record Open(
      int keepaliveSeconds,
      int deadSeconds,
      boolean stateful,
      boolean updatable,
      boolean segmentRouting,
      int maxSegments)
      implements PcepMessage {
    public static final int UNLIMITED = Integer.MAX_VALUE;
    static final int UNSTATED = -1;
  }

  /** A Keepalive message. */
  record Keepalive() implements PcepMessage {}

  /**
   * The RP object that identifies a request.
   *
   * @param flags as sent
   */
  record RequestId(long number, int flags) {}

  /**
   * One request of a PCReq, for an SR-MPLS path.
   *
   * @param plspId that of its LSP object, or 0 if it has none
   */
  record Request(RequestId id, int plspId, EndPoints ends, PathAttributes attributes)
      implements PcepMessage {}

  /**
   * One state report of a PCRpt (RFC 8231, section 6.1).
   *
   * @param srpId the last update that it answers, or 0
   * @param plspId 0 marks the end of synchronisation
   * @param instance the LSP ID, which tells the old path from the new in make-before-break
   * @param name empty if not given, as it need be only in the first report
   * @param ends null likewise
   * @param labels its ERO, with {@link #NO_LABEL} for a hop that is no MPLS label
   * @param errorCode that of its LSP-ERROR-CODE TLV, or 0
   */
  record Report(
      long srpId,
      int plspId,
      int instance,
      boolean delegated,
      boolean removed,
      boolean administrativelyUp,
      OperationalState state,
      boolean segmentRouting,
      String name,
      @Nullable EndPoints ends,
      ImmutableIntArray labels,
      PathAttributes attributes,
      int errorCode)
      implements PcepMessage {
    public static final int NO_LABEL = -1;
  }

  /** The O field of an LSP object, in the order of its codes. */
  enum OperationalState {
    DOWN,
    UP,
    ACTIVE,
    GOING_DOWN,
    GOING_UP,
    UNKNOWN
  }

  /** A PCNtf that takes back a request. */
  record Cancellation(long requestNumber) implements PcepMessage {}

  /**
   * One error of a PCErr.
   *
   * @param srpIds the updates that it refuses
   * @param proposal the Open that the PCC would accept from us
   */
  record PeerError(PcepError error, List<Long> srpIds, @Nullable Open proposal)
      implements PcepMessage {}

  /** A Close message. */
  record Close(int reason) implements PcepMessage {}

  /** A message of a type that no PCC sends, or that we do not know. */
  record Unexpected(int type) implements PcepMessage {}

  /** A request, report or Open that is well formed, but must be answered with an error. */
  record Invalid(PcepError error, @Nullable RequestId request, String why) implements PcepMessage {}
}
