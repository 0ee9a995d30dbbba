package io.altpath.daemon.wire.pcep;

import io.netty.buffer.ByteBuf;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One object of a message (RFC 5440, section 7.2).
 *
 * @param code its class as sent, which names an unknown one
 * @param required its P flag
 * @param body a view of the message, so that reading past the object's end throws
 */
record PcepObject(int code, int type, boolean required, ByteBuf body) {
  static final int HEADER_BYTES = 4;
  static final int P_FLAG = 0x02;

  /** Cuts the body of a message into its objects. */
  static List<PcepObject> split(ByteBuf message) {
    List<PcepObject> objects = new ArrayList<>();
    while (message.isReadable()) {
      int code = message.readUnsignedByte();
      int flags = message.readUnsignedByte();
      int length = message.readUnsignedShort();
      if (length < HEADER_BYTES || length % 4 != 0) {
        throw new MalformedPcepException(
            "an object of class " + code + " has the length " + length);
      }
      objects.add(
          new PcepObject(
              code, flags >> 4, (flags & P_FLAG) != 0, message.readSlice(length - HEADER_BYTES)));
    }
    return objects;
  }

  static @Nullable PcepObject first(ObjectClass wanted, List<PcepObject> objects) {
    for (PcepObject object : objects) {
      if (object.is(wanted)) {
        return object;
      }
    }
    return null;
  }

  boolean is(ObjectClass wanted) {
    return code == wanted.code;
  }

  InetAddress address(int offset, int length) {
    return address(body, offset, length);
  }

  static InetAddress address(ByteBuf bytes, int offset, int length) {
    byte[] address = new byte[length];
    bytes.getBytes(offset, address);
    try {
      return InetAddress.getByAddress(address);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException("no address has " + length + " bytes", e);
    }
  }
}
