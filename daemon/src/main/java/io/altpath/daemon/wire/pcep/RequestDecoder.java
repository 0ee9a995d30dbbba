package io.altpath.daemon.wire.pcep;

import io.altpath.daemon.wire.pcep.PcepMessage.Invalid;
import io.altpath.daemon.wire.pcep.PcepMessage.Request;
import io.altpath.daemon.wire.pcep.PcepMessage.RequestId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the requests of a PCReq (RFC 5440, section 6.4). */
final class RequestDecoder {
  private static final int BIDIRECTIONAL = 0x10;

  private RequestDecoder() {}

  static List<PcepMessage> decode(List<PcepObject> objects) {
    int[] starts =
        IntStream.range(0, objects.size()).filter(i -> objects.get(i).is(ObjectClass.RP)).toArray();
    if (starts.length == 0) {
      return List.of(new Invalid(PcepError.RP_MISSING, null, "a request has no RP object"));
    }
    // What comes before the first request, such as an SVEC, bears on them all.
    boolean tied = objects.subList(0, starts[0]).stream().anyMatch(PcepObject::required);
    List<PcepMessage> requests = new ArrayList<>();
    for (int i = 0; i < starts.length; i++) {
      int end = i + 1 < starts.length ? starts[i + 1] : objects.size();
      requests.add(request(objects.subList(starts[i], end), tied));
    }
    return requests;
  }

  private static PcepMessage request(List<PcepObject> objects, boolean tied) {
    PcepObject rp = objects.get(0);
    RequestId id = new RequestId(rp.body().getUnsignedInt(4), rp.body().getInt(0));
    PcepObject ends = PcepObject.first(ObjectClass.END_POINTS, objects);
    if (id.number() == 0) {
      return new Invalid(PcepError.UNKNOWN_REQUEST, id, "a request has the number 0");
    } else if (ends == null) {
      return new Invalid(PcepError.END_POINTS_MISSING, id, "a request has no END-POINTS");
    } else if (!rp.required() || !ends.required()) {
      return new Invalid(PcepError.P_FLAG_NOT_SET, id, "an RP or END-POINTS lacks the P flag");
    } else if (!Tlvs.after(8, rp.body()).saySegmentRouting()) {
      return new Invalid(PcepError.UNSUPPORTED_SETUP_TYPE, id, "a request is not for SR-MPLS");
    } else if (tied) {
      return new Invalid(
          PcepError.UNSUPPORTED_OBJECT_CLASS, id, "requests are to be computed together");
    } else if ((id.flags() & BIDIRECTIONAL) != 0) {
      return new Invalid(PcepError.UNSUPPORTED_PARAMETER, id, "a request is for both directions");
    }
    EndPoints points = endPoints(ends);
    if (points == null) {
      return new Invalid(
          PcepError.UNSUPPORTED_OBJECT_TYPE, id, "a request has END-POINTS of type " + ends.type());
    }
    PcepObject lsp = PcepObject.first(ObjectClass.LSP, objects);
    return new Request(
        id,
        lsp == null ? 0 : lsp.body().getInt(0) >>> 12,
        points,
        AttributeDecoder.decode(objects, false));
  }

  /** Returns null unless the object holds two addresses. */
  static @Nullable EndPoints endPoints(PcepObject ends) {
    int length = ends.type() == 1 ? 4 : 16;
    return ends.type() == 1 || ends.type() == 2
        ? new EndPoints(ends.address(0, length), ends.address(length, length))
        : null;
  }
}
