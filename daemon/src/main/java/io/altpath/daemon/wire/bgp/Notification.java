package io.altpath.daemon.wire.bgp;

import com.google.common.collect.ImmutableMap;
import io.altpath.daemon.support.input.SafeText;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;

/**
 * The error that ends a session (RFC 4271 section 4.5).
 *
 * @param data in hex
 */
public record Notification(int code, int subcode, String data) {
  public static final Notification SHUTDOWN = new Notification(6, 2, "");
  public static final Notification OUT_OF_RESOURCES = new Notification(6, 8, "");

  static final int HEADER = 1;
  static final int OPEN = 2;
  static final int UPDATE = 3;
  static final int HOLD_TIMER = 4;
  static final int STATE_MACHINE = 5;
  static final int CEASE = 6;

  private static final Map<String, String> NAMES =
      ImmutableMap.<String, String>builder()
          .put("1", "bad message header")
          .put("2", "bad OPEN")
          .put("2/1", "unsupported version")
          .put("2/2", "bad peer AS")
          .put("2/3", "bad BGP identifier")
          .put("2/6", "unacceptable hold time")
          .put("2/7", "unsupported capability")
          .put("3", "bad UPDATE")
          .put("4", "hold timer expired")
          .put("5", "unexpected message")
          .put("6", "cease")
          .put("6/2", "administrative shutdown")
          .put("6/3", "peer de-configured")
          .put("6/4", "administrative reset")
          .put("6/5", "connection rejected")
          .put("6/6", "configuration change")
          .put("6/7", "connection collision")
          .put("6/8", "out of resources")
          .buildOrThrow();

  /** What fits a message of 4,096 bytes, which any peer takes. */
  private static final int MAX_DATA_BYTES = 4096 - BgpEncoder.HEADER_BYTES - 2;

  /** An Optional Attribute Error, which quotes the attribute (RFC 4271, section 6.3). */
  static Notification badAttribute(byte[] attribute) {
    int length = Math.min(attribute.length, MAX_DATA_BYTES);
    return new Notification(UPDATE, 9, HexFormat.of().formatHex(attribute, 0, length));
  }

  static Notification decode(Octets body) {
    byte[] bytes = body.rest();
    return new Notification(
        bytes[0] & 0xFF, bytes[1] & 0xFF, HexFormat.of().formatHex(bytes, 2, bytes.length));
  }

  /** Says what it means, with the operator's own words for a shutdown (RFC 9003). */
  String describe() {
    String number = code + "/" + subcode;
    String name = NAMES.getOrDefault(number, NAMES.getOrDefault(String.valueOf(code), "error"));
    byte[] bytes = HexFormat.of().parseHex(data);
    boolean hasWords =
        code == CEASE
            && (subcode == 2 || subcode == 4)
            && bytes.length > 1
            && (bytes[0] & 0xFF) == bytes.length - 1;
    return name
        + " ("
        + number
        + ")"
        + (hasWords
            ? ": " + SafeText.quote(new String(bytes, 1, bytes.length - 1, StandardCharsets.UTF_8))
            : "");
  }
}
