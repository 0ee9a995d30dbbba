package io.altpath.daemon.wire.pcep;

import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.wire.pcep.PathAttributes.Lspa;
import io.altpath.daemon.wire.pcep.PathAttributes.Metric;
import io.altpath.daemon.wire.pcep.PcepMessage.Report;
import io.altpath.daemon.wire.pcep.PcepMessage.Request;
import io.altpath.daemon.wire.pcep.PcepMessage.RequestId;
import io.netty.buffer.ByteBuf;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the messages that a PCE sends. Each holds one path at most, and every hop has a label:
 * anything else aborts FRR's pathd.
 */
public final class PcepEncoder {
  // Flags of a NO-PATH-VECTOR TLV.
  public static final int UNKNOWN_DESTINATION = 0x02;
  public static final int UNKNOWN_SOURCE = 0x04;

  /** The flag of an RP object that asks for the objective function, or says that it follows. */
  private static final int SUPPLY_OBJECTIVE = 0x80;

  private PcepEncoder() {}

  static ByteBuf open(int keepaliveSeconds, int deadSeconds, int sessionId) {
    // RFC 8664 has a PCE set X, and an MSD of 0.
    int capability = PcepDecoder.UNLIMITED_DEPTH << 8;
    int nested = Tlvs.SR_CAPABILITY << 16 | 4;
    return new PcepWriter(MessageType.OPEN)
        .object(ObjectClass.OPEN)
        .octets(PcepDecoder.VERSION << 5, keepaliveSeconds, deadSeconds, sessionId)
        .tlv(Tlvs.STATEFUL_CAPABILITY, PcepDecoder.UPDATE_CAPABILITY)
        .tlv(Tlvs.SR_CAPABILITY, capability)
        .tlv(Tlvs.PATH_SETUP_TYPE_CAPABILITY, 1, Tlvs.SEGMENT_ROUTING << 24, nested, capability)
        .finish();
  }

  static ByteBuf keepalive() {
    return new PcepWriter(MessageType.KEEPALIVE).finish();
  }

  static ByteBuf close(int reason) {
    return new PcepWriter(MessageType.CLOSE).object(ObjectClass.CLOSE).words(reason).finish();
  }

  /** Says that the PCC has more state than we keep (RFC 8231, section 5.6). */
  static ByteBuf resourceLimitExceeded() {
    return new PcepWriter(MessageType.NOTIFICATION)
        .object(ObjectClass.NOTIFICATION)
        .octets(0, 0, 4, 1)
        .finish();
  }

  /**
   * An error about a request is given twice: alone, and then after the request's RP object. FRR's
   * pathd drops a PCErr that begins with an RP, and every message that it has read along with it.
   */
  public static ByteBuf error(PcepError error, @Nullable RequestId request) {
    PcepWriter message = new PcepWriter(MessageType.ERROR);
    message.object(ObjectClass.PCEP_ERROR).octets(0, 0, error.type(), error.value());
    if (request != null) {
      message.object(ObjectClass.RP).words(request.flags(), (int) request.number());
      message.object(ObjectClass.PCEP_ERROR).octets(0, 0, error.type(), error.value());
    }
    return message.finish();
  }

  /** Refuses the delegation of an LSP, which it names (RFC 8231, section 8.5). */
  static ByteBuf notDelegable(int plspId) {
    PcepError error = PcepError.NOT_DELEGABLE;
    return new PcepWriter(MessageType.ERROR)
        .object(ObjectClass.PCEP_ERROR)
        .octets(0, 0, error.type(), error.value())
        .object(ObjectClass.LSP)
        .words(plspId << 12)
        .finish();
  }

  /** Answers a request with a path, and with those of its figures that were asked for. */
  static ByteBuf reply(Request request, ImmutableIntArray labels, List<Metric> metrics) {
    int objective = request.id().flags() & SUPPLY_OBJECTIVE;
    PcepWriter message = replyTo(request, objective);
    addEro(message, labels);
    if (objective != 0) {
      message.object(ObjectClass.OF).words(AttributeDecoder.MINIMUM_COST << 16);
    }
    for (Metric metric : metrics) {
      int flags = (metric.bound() ? Metric.B_FLAG : 0) | (metric.computed() ? Metric.C_FLAG : 0);
      message
          .object(ObjectClass.METRIC, metric.required())
          .octets(0, 0, flags, metric.type())
          .words(Float.floatToIntBits(metric.value()));
    }
    return message.finish();
  }

  static ByteBuf noPath(Request request, int unknownEnds) {
    PcepWriter message = replyTo(request, 0).object(ObjectClass.NO_PATH).words(0);
    if (unknownEnds != 0) {
      message.tlv(Tlvs.NO_PATH_VECTOR, unknownEnds);
    }
    return message.finish();
  }

  /**
   * Gives an LSP a path, or none. It repeats the LSP's affinities and bandwidth, since a PCC may
   * reset what an update leaves out.
   *
   * @param keepDelegation false to hand the LSP back
   */
  static ByteBuf update(long srpId, Report lsp, boolean keepDelegation, ImmutableIntArray labels) {
    PcepWriter message =
        new PcepWriter(MessageType.UPDATE).object(ObjectClass.SRP).words(0, (int) srpId);
    if (lsp.segmentRouting()) {
      message.tlv(Tlvs.PATH_SETUP_TYPE, Tlvs.SEGMENT_ROUTING);
    }
    int flags =
        (keepDelegation ? ReportDecoder.DELEGATE : 0)
            | (lsp.administrativelyUp() ? ReportDecoder.ADMINISTRATIVE : 0);
    message.object(ObjectClass.LSP).words(lsp.plspId() << 12 | flags);
    addEro(message, labels);
    Lspa lspa = lsp.attributes().lspa();
    if (lspa != null && keepDelegation) {
      message
          .object(ObjectClass.LSPA)
          .words(
              lspa.excludeAny(), lspa.includeAny(), lspa.includeAll(), lspa.prioritiesAndFlags());
    }
    if (lsp.attributes().bandwidth() > 0 && keepDelegation) {
      message
          .object(ObjectClass.BANDWIDTH)
          .words(Float.floatToIntBits(lsp.attributes().bandwidth()));
    }
    return message.finish();
  }

  /** The priority stays 0, which says that we take no account of it (RFC 5440, section 7.4.1). */
  private static PcepWriter replyTo(Request request, int flags) {
    PcepWriter message =
        new PcepWriter(MessageType.REPLY)
            .object(ObjectClass.RP, true)
            .words(flags, (int) request.id().number())
            .tlv(Tlvs.PATH_SETUP_TYPE, Tlvs.SEGMENT_ROUTING);
    return request.plspId() == 0
        ? message
        : message.object(ObjectClass.LSP).words(request.plspId() << 12);
  }

  private static void addEro(PcepWriter message, ImmutableIntArray labels) {
    message.object(ObjectClass.ERO);
    for (int i = 0; i < labels.length(); i++) {
      message
          .octets(ReportDecoder.SR_SUBOBJECT, 8, 0, ReportDecoder.NO_NAI | ReportDecoder.MPLS_LABEL)
          .words(labels.get(i) << 12);
    }
  }
}
