package io.altpath.daemon.wire.bgp;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads fields from the front of a buffer, and refuses to read past its end. */
final class Octets {
  private Octets() {}

  static ByteBuffer take(ByteBuffer in, int length, String what) throws MalformedBgpException {
    require(in, length, what);
    ByteBuffer part = in.slice(in.position(), length);
    in.position(in.position() + length);
    return part;
  }

  /** Takes a field whose length stands before it, in so many bytes. */
  static ByteBuffer counted(ByteBuffer in, int lengthBytes, String what)
      throws MalformedBgpException {
    return take(in, (int) number(in, lengthBytes, what), what);
  }

  static long number(ByteBuffer in, int length, String what) throws MalformedBgpException {
    require(in, length, what);
    long value = 0;
    for (int i = 0; i < length; i++) {
      value = (value << Byte.SIZE) | (in.get() & 0xFF);
    }
    return value;
  }

  static byte[] rest(ByteBuffer in) {
    byte[] bytes = new byte[in.remaining()];
    in.get(bytes);
    return bytes;
  }

  /** Returns an address of 4 or 16 bytes, or null for an IPv4-mapped one, which is neither. */
  static @Nullable InetAddress address(byte[] bytes) {
    try {
      InetAddress address = InetAddress.getByAddress(bytes);
      return address instanceof Inet4Address && bytes.length != 4 ? null : address;
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(e);
    }
  }

  private static void require(ByteBuffer in, int length, String what) throws MalformedBgpException {
    if (in.remaining() < length) {
      throw new MalformedBgpException(what + " is cut short");
    }
  }
}
