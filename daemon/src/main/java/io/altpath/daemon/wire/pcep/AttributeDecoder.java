package io.altpath.daemon.wire.pcep;

import com.google.common.collect.Iterables;
import io.altpath.daemon.wire.pcep.PathAttributes.Lspa;
import io.altpath.daemon.wire.pcep.PathAttributes.Metric;
import io.altpath.daemon.wire.pcep.PathAttributes.Unsupported;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the constraints among the objects of one request or report. */
final class AttributeDecoder {
  /** The objective function "minimum cost path" (RFC 5541). */
  static final int MINIMUM_COST = 1;

  // The types of a BANDWIDTH object: what an LSP asks for, and what it has now.
  private static final int REQUESTED = 1;
  private static final int EXISTING = 2;

  /** The E flag in the last word of an LSPA object (RFC 9488). */
  private static final int ENFORCE_PROTECTION = 0x0200;

  /** The types that tie paths together: disjoint (RFC 8800) and bidirectional (RFC 9059). */
  private static final Set<Integer> CONSTRAINING_ASSOCIATIONS = Set.of(2, 4, 5);

  private static final Set<ObjectClass> OF_ONE_TYPE =
      Set.of(ObjectClass.LSPA, ObjectClass.METRIC, ObjectClass.OF);

  private final boolean inReport;
  private final List<Metric> metrics = new ArrayList<>();
  private final List<Unsupported> unsupported = new ArrayList<>();
  private final Set<Integer> metricKinds = new HashSet<>();
  private float bandwidth;
  private boolean bandwidthIsRequested;
  private @Nullable Lspa lspa;

  private AttributeDecoder(boolean inReport) {
    this.inReport = inReport;
  }

  static PathAttributes decode(List<PcepObject> objects, boolean inReport) {
    AttributeDecoder decoder = new AttributeDecoder(inReport);
    (inReport ? intended(objects) : objects).forEach(decoder::add);
    return new PathAttributes(
        decoder.bandwidth,
        decoder.lspa,
        List.copyOf(decoder.metrics),
        List.copyOf(decoder.unsupported));
  }

  /**
   * Leaves out a report's actual figures, which stand before its RRO. They count only in place of
   * intended ones, after it, that are not given (RFC 8231, section 6.1).
   */
  private static List<PcepObject> intended(List<PcepObject> objects) {
    int rro = Iterables.indexOf(objects, each -> each.is(ObjectClass.RRO));
    if (rro < 0) {
      return objects;
    }
    List<PcepObject> after = objects.subList(rro, objects.size());
    List<PcepObject> kept = new ArrayList<>(objects.subList(0, rro));
    for (ObjectClass figure : List.of(ObjectClass.BANDWIDTH, ObjectClass.METRIC)) {
      if (after.stream().anyMatch(each -> each.is(figure) && each.type() == REQUESTED)) {
        kept.removeIf(each -> each.is(figure));
      }
    }
    kept.addAll(after);
    return kept;
  }

  private void add(PcepObject object) {
    ByteBuf body = object.body();
    ObjectClass objectClass = ObjectClass.of(object.code());
    if (OF_ONE_TYPE.contains(objectClass) && object.type() != 1) {
      String what = "an object of class " + object.code() + " and type " + object.type();
      refuse(what, object.required(), PcepError.UNKNOWN_OBJECT_TYPE);
      return;
    }
    switch (objectClass) {
      case RP, SRP, LSP, END_POINTS, ERO, RRO -> {}
      case BANDWIDTH -> addBandwidth(object);
      case LSPA -> addLspa(object);
      case METRIC ->
          addMetric(
              new Metric(
                  body.getUnsignedByte(3),
                  body.getFloat(4),
                  (body.getByte(2) & Metric.B_FLAG) != 0,
                  (body.getByte(2) & Metric.C_FLAG) != 0,
                  object.required()));
      case OF -> {
        if (body.getUnsignedShort(0) != MINIMUM_COST) {
          String what = "objective function " + body.getUnsignedShort(0);
          refuse(what, object.required(), PcepError.UNSUPPORTED_PARAMETER);
        }
      }
      case IRO -> refuseShape(object, body.isReadable(), "hops to include");
      case XRO -> refuseShape(object, body.readableBytes() > 4, "hops to exclude");
      case ASSOCIATION ->
          refuseShape(
              object,
              CONSTRAINING_ASSOCIATIONS.contains(body.getUnsignedShort(4)),
              "an association with other paths");
      case UNKNOWN ->
          refuse(
              "an object of class " + object.code(),
              object.required(),
              PcepError.UNKNOWN_OBJECT_CLASS);
      default ->
          refuse(
              "an object of class " + object.code(),
              object.required(),
              PcepError.UNSUPPORTED_OBJECT_CLASS);
    }
  }

  /** Of a request's bounds on one metric, or its objectives, the first counts (RFC 5440, 7.8). */
  private void addMetric(Metric metric) {
    if (inReport || metricKinds.add(2 * metric.type() + (metric.bound() ? 1 : 0))) {
      metrics.add(metric);
    }
  }

  private void addBandwidth(PcepObject object) {
    bandwidthIsRequested |= object.type() == REQUESTED;
    if (object.type() == REQUESTED
        || (object.type() == EXISTING && inReport && !bandwidthIsRequested)) {
      bandwidth = object.body().getFloat(0);
    } else if (object.type() != EXISTING) {
      String what = "a bandwidth of type " + object.type();
      refuse(what, object.required(), PcepError.UNSUPPORTED_OBJECT_TYPE);
    }
  }

  private void addLspa(PcepObject object) {
    ByteBuf body = object.body();
    lspa = new Lspa(body.getInt(0), body.getInt(4), body.getInt(8), body.getInt(12));
    if ((lspa.prioritiesAndFlags() & ENFORCE_PROTECTION) != 0) {
      refuse(
          "a choice of protected or unprotected links",
          object.required() || inReport,
          PcepError.UNSUPPORTED_PARAMETER);
    }
  }

  /**
   * A report need not set P flags at all, and what bears on a path's shape is never a mere wish.
   */
  private void refuseShape(PcepObject object, boolean constrains, String what) {
    if (constrains) {
      refuse(what, object.required() || inReport, PcepError.UNSUPPORTED_OBJECT_CLASS);
    }
  }

  private void refuse(String what, boolean required, PcepError error) {
    unsupported.add(new Unsupported(what, required, error));
  }
}
