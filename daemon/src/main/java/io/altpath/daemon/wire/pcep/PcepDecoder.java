package io.altpath.daemon.wire.pcep;

import io.altpath.daemon.wire.pcep.PcepMessage.Cancellation;
import io.altpath.daemon.wire.pcep.PcepMessage.Close;
import io.altpath.daemon.wire.pcep.PcepMessage.Invalid;
import io.altpath.daemon.wire.pcep.PcepMessage.Keepalive;
import io.altpath.daemon.wire.pcep.PcepMessage.Open;
import io.altpath.daemon.wire.pcep.PcepMessage.PeerError;
import io.altpath.daemon.wire.pcep.PcepMessage.Unexpected;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the messages that a PCC sends. It knows nothing of sessions. */
public final class PcepDecoder {
  static final int VERSION = 1;
  static final int HEADER_BYTES = 4;
  static final int UPDATE_CAPABILITY = 0x01;
  static final int UNLIMITED_DEPTH = 0x01;

  /** Notification-type 1 and value 1. */
  private static final int PCC_CANCELS = 0x0101;

  private PcepDecoder() {}

  /**
   * Takes one message from a stream, or takes nothing and returns null if it has not all arrived.
   *
   * @throws MalformedPcepException if its lengths do not add up
   */
  public static @Nullable List<PcepMessage> read(ByteBuf stream) {
    if (stream.readableBytes() < HEADER_BYTES) {
      return null;
    }
    int start = stream.readerIndex();
    int version = stream.getUnsignedByte(start) >> 5;
    int type = stream.getUnsignedByte(start + 1);
    int length = stream.getUnsignedShort(start + 2);
    if (version != VERSION || length < HEADER_BYTES) {
      throw new MalformedPcepException(
          "a header has the version " + version + " and the length " + length);
    }
    if (stream.readableBytes() < length) {
      return null;
    }
    try {
      return decode(type, stream.readSlice(length).skipBytes(HEADER_BYTES));
    } catch (IndexOutOfBoundsException pastTheEnd) {
      throw new MalformedPcepException("a part of a message of type " + type + " is cut short");
    }
  }

  private static List<PcepMessage> decode(int type, ByteBuf body) {
    return switch (type) {
      case MessageType.OPEN -> List.of(open(PcepObject.split(body)));
      case MessageType.KEEPALIVE -> List.of(new Keepalive());
      case MessageType.REQUEST -> RequestDecoder.decode(PcepObject.split(body));
      case MessageType.REPORT -> ReportDecoder.decode(PcepObject.split(body));
      case MessageType.NOTIFICATION -> cancellations(PcepObject.split(body));
      case MessageType.ERROR -> errors(PcepObject.split(body));
      case MessageType.CLOSE -> List.of(close(PcepObject.split(body)));
      default -> List.of(new Unexpected(type));
    };
  }

  private static PcepMessage open(List<PcepObject> objects) {
    if (objects.size() != 1
        || !objects.get(0).is(ObjectClass.OPEN)
        || objects.get(0).body().getUnsignedByte(0) >> 5 != VERSION) {
      return new Invalid(
          PcepError.INVALID_OPEN, null, "an Open needs one OPEN object of version 1");
    }
    ByteBuf body = objects.get(0).body();
    ByteBuf setupTypes = Tlvs.after(4, body).find(Tlvs.PATH_SETUP_TYPE_CAPABILITY);
    return setupTypes == null || hasItsList(setupTypes)
        ? open(body)
        : new Invalid(PcepError.MALFORMED_OBJECT, null, "its list of setup types is malformed");
  }

  /** RFC 8408, section 3. */
  private static boolean hasItsList(ByteBuf setupTypes) {
    int room = setupTypes.readableBytes() - 4;
    return room > 0 && setupTypes.getByte(3) != 0 && setupTypes.getUnsignedByte(3) <= room;
  }

  private static Open open(ByteBuf body) {
    Tlvs tlvs = Tlvs.after(4, body);
    ByteBuf stateful = tlvs.find(Tlvs.STATEFUL_CAPABILITY);
    // Before RFC 8664 this stood at the top level, where IOS XR still puts it.
    ByteBuf capability = tlvs.find(Tlvs.SR_CAPABILITY);
    boolean segmentRouting = capability != null;
    ByteBuf setupTypes = tlvs.find(Tlvs.PATH_SETUP_TYPE_CAPABILITY);
    if (setupTypes != null) {
      int count = setupTypes.getUnsignedByte(3);
      segmentRouting = setupTypes.bytesBefore(4, count, (byte) Tlvs.SEGMENT_ROUTING) >= 0;
      int listEnd = Math.min(4 + Tlvs.padded(count), setupTypes.readableBytes());
      ByteBuf nested = Tlvs.after(listEnd, setupTypes).find(Tlvs.SR_CAPABILITY);
      capability = nested == null ? capability : nested;
    }
    return new Open(
        body.getUnsignedByte(1),
        body.getUnsignedByte(2),
        stateful != null,
        stateful != null && (stateful.getInt(0) & UPDATE_CAPABILITY) != 0,
        segmentRouting,
        capability == null ? Open.UNSTATED : maxSegments(capability));
  }

  private static int maxSegments(ByteBuf capability) {
    return (capability.getByte(2) & UNLIMITED_DEPTH) != 0
        ? Open.UNLIMITED
        : capability.getUnsignedByte(3);
  }

  /** The RFC puts the requests before the notification, and FRR after it. */
  private static List<PcepMessage> cancellations(List<PcepObject> objects) {
    boolean cancels =
        objects.stream()
            .anyMatch(
                each ->
                    each.is(ObjectClass.NOTIFICATION) && each.body().getShort(2) == PCC_CANCELS);
    return objects.stream()
        .filter(each -> cancels && each.is(ObjectClass.RP))
        .<PcepMessage>map(each -> new Cancellation(each.body().getUnsignedInt(4)))
        .toList();
  }

  /** The RFC puts the SRP objects before their error, and FRR after it. */
  private static List<PcepMessage> errors(List<PcepObject> objects) {
    PcepObject open = PcepObject.first(ObjectClass.OPEN, objects);
    Open proposal = open == null ? null : open(open.body());
    List<PcepMessage> errors = new ArrayList<>();
    List<Long> srpIds = new ArrayList<>();
    PcepError last = null;
    for (PcepObject object : objects) {
      if (object.is(ObjectClass.SRP)) {
        srpIds.add(object.body().getUnsignedInt(4));
      } else if (object.is(ObjectClass.PCEP_ERROR)) {
        last = new PcepError(object.body().getUnsignedByte(2), object.body().getUnsignedByte(3));
        errors.add(new PeerError(last, List.copyOf(srpIds), proposal));
        srpIds.clear();
      }
    }
    if (last == null) {
      throw new MalformedPcepException("a PCErr names no error");
    }
    if (!srpIds.isEmpty()) {
      srpIds.addAll(((PeerError) errors.remove(errors.size() - 1)).srpIds());
      errors.add(new PeerError(last, List.copyOf(srpIds), proposal));
    }
    return errors;
  }

  private static Close close(List<PcepObject> objects) {
    PcepObject close = PcepObject.first(ObjectClass.CLOSE, objects);
    return new Close(close == null ? 0 : close.body().getUnsignedByte(3));
  }
}
