package io.altpath.daemon.wire.bgp;

import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;

/**
 * What a peer says of itself in its OPEN.
 *
 * @param capabilities their codes, apart from multiprotocol ones for other families
 * @param hasOtherParameters whether it has optional parameters that are not capabilities
 */
record BgpOpen(
    int version,
    long as,
    int holdSeconds,
    int identifier,
    Set<Integer> capabilities,
    boolean hasOtherParameters) {
  static final int VERSION = 4;
  static final int CAPABILITIES = 2;

  static final int MULTIPROTOCOL = 1;
  static final int GRACEFUL_RESTART = 64;
  static final int FOUR_BYTE_AS = 65;

  private static final long LINK_STATE = 0x4004_0047;
  private static final long WITHOUT_RESERVED = 0xFFFF_00FFL;

  /** Announces lengths of two bytes (RFC 9072). */
  private static final byte EXTENDED = (byte) 255;

  private static final String WHAT = "the OPEN";

  static BgpOpen decode(ByteBuffer body) throws MalformedBgpException {
    int version = (int) Octets.number(body, 1, WHAT);
    long as = Octets.number(body, 2, WHAT);
    int holdSeconds = (int) Octets.number(body, 2, WHAT);
    int identifier = (int) Octets.number(body, 4, WHAT);
    int lengthBytes = 1;
    if (body.remaining() > 1 && body.get(body.position() + 1) == EXTENDED) {
      Octets.take(body, 2, WHAT);
      lengthBytes = 2;
    }
    ByteBuffer parameters = Octets.counted(body, lengthBytes, WHAT);
    if (body.hasRemaining()) {
      throw new MalformedBgpException("the OPEN goes on after its parameters");
    }
    Set<Integer> capabilities = new HashSet<>();
    boolean others = false;
    while (parameters.hasRemaining()) {
      boolean known = parameters.get() == CAPABILITIES;
      ByteBuffer list = Octets.counted(parameters, lengthBytes, WHAT);
      others |= !known;
      while (known && list.hasRemaining()) {
        int code = list.get() & 0xFF;
        ByteBuffer value = Octets.counted(list, 1, WHAT);
        if (code == FOUR_BYTE_AS) {
          as = Octets.number(value, 4, WHAT);
        }
        if (code != MULTIPROTOCOL
            || (Octets.number(value, 4, WHAT) & WITHOUT_RESERVED) == LINK_STATE) {
          capabilities.add(code);
        }
      }
    }
    return new BgpOpen(version, as, holdSeconds, identifier, capabilities, others);
  }
}
