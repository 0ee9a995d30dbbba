package io.altpath.daemon.wire.bgp;

import com.google.common.primitives.Bytes;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Writes the few messages that a receiver sends. */
final class BgpEncoder {
  static final int MARKER_BYTES = 16;
  static final int HEADER_BYTES = 19;

  static final int OPEN = 1;
  static final int UPDATE = 2;
  static final int NOTIFICATION = 3;
  static final int KEEPALIVE = 4;
  static final int ROUTE_REFRESH = 5;

  /** The multiprotocol capability for AFI 16388 and SAFI 71. */
  static final String LINK_STATE_CAPABILITY = "010440040047";

  /** Stands in the OPEN for an AS number of four bytes (RFC 6793). */
  private static final int AS_TRANS = 23_456;

  private BgpEncoder() {}

  /** Graceful restart is offered for no family, which only asks for End-of-RIB (RFC 4724). */
  static byte[] open(long as, int identifier, int holdSeconds) {
    HexFormat hex = HexFormat.of();
    String extendedMessages = "0600";
    String gracefulRestart = "40020000";
    String fourByteAs = "4104" + hex.toHexDigits((int) as);
    byte[] capabilities =
        hex.parseHex(LINK_STATE_CAPABILITY + extendedMessages + gracefulRestart + fourByteAs);
    return message(
        OPEN,
        ByteBuffer.allocate(12 + capabilities.length)
            .put((byte) BgpOpen.VERSION)
            .putShort((short) (as > 0xFFFF ? AS_TRANS : as))
            .putShort((short) holdSeconds)
            .putInt(identifier)
            .put((byte) (2 + capabilities.length))
            .put((byte) BgpOpen.CAPABILITIES)
            .put((byte) capabilities.length)
            .put(capabilities)
            .array());
  }

  static byte[] keepalive() {
    return message(KEEPALIVE, new byte[0]);
  }

  /** An UPDATE with nothing but an empty MP_UNREACH_NLRI. */
  static byte[] endOfRib() {
    return message(UPDATE, HexFormat.of().parseHex("00000006800f03400447"));
  }

  static byte[] notification(Notification error) {
    byte[] codes = {(byte) error.code(), (byte) error.subcode()};
    return message(NOTIFICATION, Bytes.concat(codes, HexFormat.of().parseHex(error.data())));
  }

  static byte[] message(int type, byte[] body) {
    int length = HEADER_BYTES + body.length;
    ByteBuffer out = ByteBuffer.allocate(length).putLong(-1).putLong(-1);
    return out.putShort((short) length).put((byte) type).put(body).array();
  }
}
