package io.altpath.daemon.wire.pcep;

import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/** The TLVs that end an object (RFC 5440, section 7.1). */
record Tlvs(ByteBuf bytes) {
  static final int NO_PATH_VECTOR = 1;
  static final int STATEFUL_CAPABILITY = 16;
  static final int SYMBOLIC_PATH_NAME = 17;
  static final int IPV4_LSP_IDENTIFIERS = 18;
  static final int IPV6_LSP_IDENTIFIERS = 19;
  static final int LSP_ERROR_CODE = 20;
  static final int SR_CAPABILITY = 26;
  static final int PATH_SETUP_TYPE = 28;
  static final int PATH_SETUP_TYPE_CAPABILITY = 34;

  /** The path setup type of SR-MPLS. */
  static final int SEGMENT_ROUTING = 1;

  /** Takes what follows a fixed part of some length. */
  static Tlvs after(int offset, ByteBuf body) {
    return new Tlvs(body.slice(offset, body.readableBytes() - offset));
  }

  static int padded(int length) {
    return (length + 3) & ~3;
  }

  /** Returns the value of the first TLV of a type. */
  @Nullable ByteBuf find(int type) {
    int at = 0;
    while (at < bytes.readableBytes()) {
      ByteBuf value = bytes.slice(at + 4, bytes.getUnsignedShort(at + 2));
      if (bytes.getUnsignedShort(at) == type) {
        return value;
      }
      at += 4 + padded(value.readableBytes());
    }
    return null;
  }

  /** Whether they name the setup type SR-MPLS. To name none means RSVP-TE (RFC 8408). */
  boolean saySegmentRouting() {
    ByteBuf type = find(PATH_SETUP_TYPE);
    return type != null && type.getByte(3) == SEGMENT_ROUTING;
  }
}
