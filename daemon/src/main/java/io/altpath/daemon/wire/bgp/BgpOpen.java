package io.altpath.daemon.wire.bgp;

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
  private static final int EXTENDED = 255;

  private static final String WHAT = "the OPEN";

  static BgpOpen decode(Octets body) throws MalformedBgpException {
    int version = (int) body.number(1, WHAT);
    long as = body.number(2, WHAT);
    int holdSeconds = (int) body.number(2, WHAT);
    int identifier = (int) body.number(4, WHAT);
    int lengthBytes = 1;
    if (body.remaining() > 1 && body.peek(1) == EXTENDED) {
      body.take(2, WHAT);
      lengthBytes = 2;
    }
    Octets parameters = body.counted(lengthBytes, WHAT);
    if (body.hasRemaining()) {
      throw new MalformedBgpException("the OPEN goes on after its parameters");
    }
    Set<Integer> capabilities = new HashSet<>();
    boolean others = false;
    while (parameters.hasRemaining()) {
      boolean known = parameters.number(1, WHAT) == CAPABILITIES;
      Octets list = parameters.counted(lengthBytes, WHAT);
      others |= !known;
      while (known && list.hasRemaining()) {
        int code = (int) list.number(1, WHAT);
        Octets value = list.counted(1, WHAT);
        if (code == FOUR_BYTE_AS) {
          as = value.number(4, WHAT);
        }
        if (code != MULTIPROTOCOL || (value.number(4, WHAT) & WITHOUT_RESERVED) == LINK_STATE) {
          capabilities.add(code);
        }
      }
    }
    return new BgpOpen(version, as, holdSeconds, identifier, capabilities, others);
  }
}
