package io.altpath.daemon.wire.pcep;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.wire.pcep.PcepMessage.Invalid;
import io.altpath.daemon.wire.pcep.PcepMessage.OperationalState;
import io.altpath.daemon.wire.pcep.PcepMessage.Report;
import io.netty.buffer.ByteBuf;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the state reports of a PCRpt (RFC 8231, section 6.1). */
final class ReportDecoder {
  // Flags of an LSP object.
  static final int DELEGATE = 0x01;
  static final int REMOVE = 0x04;
  static final int ADMINISTRATIVE = 0x08;

  // An SR-ERO subobject, and its flags (RFC 8664, section 4.3.1).
  static final int SR_SUBOBJECT = 36;
  static final int MPLS_LABEL = 0x01;
  static final int NO_SID = 0x04;
  static final int NO_NAI = 0x08;

  private static final List<OperationalState> STATES = List.of(OperationalState.values());

  private ReportDecoder() {}

  static List<PcepMessage> decode(List<PcepObject> objects) {
    List<PcepMessage> reports = new ArrayList<>();
    int start = 0;
    for (int i = 1; i < objects.size(); i++) {
      if (objects.get(i).is(ObjectClass.SRP)
          || (objects.get(i).is(ObjectClass.LSP) && !objects.get(i - 1).is(ObjectClass.SRP))) {
        reports.add(report(objects.subList(start, i)));
        start = i;
      }
    }
    reports.add(report(objects.subList(start, objects.size())));
    return reports;
  }

  private static PcepMessage report(List<PcepObject> objects) {
    PcepObject lsp = PcepObject.first(ObjectClass.LSP, objects);
    if (lsp == null) {
      return new Invalid(PcepError.LSP_MISSING, null, "a report has no LSP object");
    }
    int word = lsp.body().getInt(0);
    int plspId = word >>> 12;
    boolean removed = (word & REMOVE) != 0;
    PcepObject ero = PcepObject.first(ObjectClass.ERO, objects);
    // An end of synchronisation or a removal is clear enough without one.
    if (ero == null && plspId != 0 && !removed) {
      return new Invalid(PcepError.ERO_MISSING, null, "a report has no ERO");
    }
    ImmutableIntArray labels = ero == null ? ImmutableIntArray.of() : labels(ero.body());
    PcepObject srp = PcepObject.first(ObjectClass.SRP, objects);
    Tlvs tlvs = Tlvs.after(4, lsp.body());
    ByteBuf name = tlvs.find(Tlvs.SYMBOLIC_PATH_NAME);
    ByteBuf error = tlvs.find(Tlvs.LSP_ERROR_CODE);
    ByteBuf ipv4 = tlvs.find(Tlvs.IPV4_LSP_IDENTIFIERS);
    ByteBuf identifiers = ipv4 != null ? ipv4 : tlvs.find(Tlvs.IPV6_LSP_IDENTIFIERS);
    int addressBytes = ipv4 != null ? 4 : 16;
    return new Report(
        srp == null ? 0 : srp.body().getUnsignedInt(4),
        plspId,
        identifiers == null ? 0 : identifiers.getUnsignedShort(addressBytes),
        (word & DELEGATE) != 0,
        removed,
        (word & ADMINISTRATIVE) != 0,
        STATES.get(Math.min((word >> 4) & 7, STATES.size() - 1)),
        (srp != null && Tlvs.after(8, srp.body()).saySegmentRouting())
            || (!labels.isEmpty() && labels.get(0) != Report.NO_LABEL),
        name == null ? "" : name(name),
        endPoints(identifiers, addressBytes, objects),
        labels,
        AttributeDecoder.decode(objects, true),
        error == null ? 0 : error.getInt(0));
  }

  /** Cisco ends a name with a NUL. */
  private static String name(ByteBuf value) {
    int length = Math.min(value.readableBytes(), InputLimits.ID_BYTES);
    return CharMatcher.is('\0').trimTrailingFrom(value.toString(0, length, StandardCharsets.UTF_8));
  }

  private static @Nullable EndPoints endPoints(
      @Nullable ByteBuf identifiers, int addressBytes, List<PcepObject> objects) {
    if (identifiers != null) {
      InetAddress source = PcepObject.address(identifiers, 0, addressBytes);
      if (!source.isAnyLocalAddress()) {
        return new EndPoints(
            source, PcepObject.address(identifiers, 2 * addressBytes + 4, addressBytes));
      }
    }
    PcepObject ends = PcepObject.first(ObjectClass.END_POINTS, objects);
    return ends == null ? null : RequestDecoder.endPoints(ends);
  }

  private static ImmutableIntArray labels(ByteBuf ero) {
    ImmutableIntArray.Builder labels = ImmutableIntArray.builder();
    while (ero.isReadable()) {
      int type = ero.readUnsignedByte() & 0x7F;
      int length = ero.readUnsignedByte();
      if (length < 4) {
        throw new MalformedPcepException("a hop of an ERO has the length " + length);
      }
      ByteBuf hop = ero.readSlice(length - 2);
      boolean isLabel =
          type == SR_SUBOBJECT && (hop.getShort(0) & (MPLS_LABEL | NO_SID)) == MPLS_LABEL;
      labels.add(isLabel ? hop.getInt(2) >>> 12 : Report.NO_LABEL);
    }
    return labels.build().trimmed();
  }
}
