package io.altpath.daemon.wire.bgp;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A run of bytes that is read from the front, and refuses to be read past its end. */
final class Octets {
  private final byte[] bytes;
  private final int end;
  private int position;

  private Octets(byte[] bytes, int start, int end) {
    this.bytes = bytes;
    this.position = start;
    this.end = end;
  }

  /** Views what remains of a buffer on the heap. */
  static Octets of(ByteBuffer buffer) {
    int offset = buffer.arrayOffset();
    return new Octets(buffer.array(), offset + buffer.position(), offset + buffer.limit());
  }

  int remaining() {
    return end - position;
  }

  boolean hasRemaining() {
    return position < end;
  }

  /** Returns a byte that remains, without reading it. */
  int peek(int offset) {
    return bytes[position + Objects.checkIndex(offset, remaining())] & 0xFF;
  }

  /** Returns all that remains, a byte in each character, without reading it. */
  String peekText() {
    return new String(bytes, position, remaining(), StandardCharsets.ISO_8859_1);
  }

  /** Returns a view of the same bytes, which stays where this one is now. */
  Octets duplicate() {
    return new Octets(bytes, position, end);
  }

  Octets take(int length, String what) throws MalformedBgpException {
    require(length, what);
    position += length;
    return new Octets(bytes, position - length, position);
  }

  /** Takes a field whose length stands before it, in so many bytes. */
  Octets counted(int lengthBytes, String what) throws MalformedBgpException {
    return take((int) number(lengthBytes, what), what);
  }

  long number(int length, String what) throws MalformedBgpException {
    require(length, what);
    long value = 0;
    for (int i = position; i < position + length; i++) {
      value = (value << Byte.SIZE) | (bytes[i] & 0xFF);
    }
    position += length;
    return value;
  }

  byte[] rest() {
    int start = position;
    position = end;
    return Arrays.copyOfRange(bytes, start, end);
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

  private void require(int length, String what) throws MalformedBgpException {
    if (end - position < length) {
      throw new MalformedBgpException(what + " is cut short");
    }
  }
}
