package io.altpath.daemon.wire.pcep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Collectors;

/** A PCC's messages in hex, written without the product's codec. */
public final class PccMessages {
  public static final String KEEPALIVE = message(2);
  public static final String END_OF_SYNC = message(10, object(32, "00000000"), ero());
  public static final int DELEGATE = 0x09;
  public static final int REMOVE = 0x04;
  public static final int UP = 0x10;
  public static final int ACTIVE = 0x20;
  public static final int IGP = 1;
  public static final int TE = 2;
  public static final int HOPS = 3;
  public static final int SID_DEPTH = 11;
  public static final int DELAY = 12;
  public static final int LOSS = 14;

  static final String STATEFUL = tlv(16, "00000001");
  private static final String SR_SETUP = tlv(28, "00000001");

  private PccMessages() {}

  public static String open(int msd) {
    return openWith(STATEFUL, tlv(34, "0000000101000000" + tlv(26, "%08x".formatted(msd))));
  }

  static String openWith(String... tlvs) {
    return message(1, object(1, "201e7800" + String.join("", tlvs)));
  }

  /** Node N has the address 10.255.0.N. */
  public static String request(int number, int from, int to, String... attributes) {
    return message(3, rp(number), ends(from, to), String.join("", attributes));
  }

  public static String report(
      int srpId, int plspId, int flags, int from, int to, String ero, String... attributes) {
    String identifiers = tlv(18, address(from) + "00000000" + address(from) + address(to));
    String name =
        tlv(17, HexFormat.of().formatHex(("p" + plspId).getBytes(StandardCharsets.UTF_8)));
    return message(
        10,
        srp(srpId),
        object(32, "%08x".formatted(plspId << 12 | flags) + identifiers + name),
        ero,
        String.join("", attributes));
  }

  /** Gives a {@link #report} an LSP ID. */
  public static String instance(int lspId, String report) {
    return report.replaceFirst("(00120010.{8})0000", "$1%04x".formatted(lspId));
  }

  public static String rp(int number) {
    return required(2, "00000080%08x".formatted(number) + SR_SETUP);
  }

  public static String srp(int id) {
    return object(33, "00000000%08x".formatted(id) + SR_SETUP);
  }

  static String ends(int from, int to) {
    return required(4, address(from) + address(to));
  }

  public static String ero(int... labels) {
    return object(
        7,
        Arrays.stream(labels)
            .mapToObj(label -> "24080009%08x".formatted(label << 12))
            .collect(Collectors.joining()));
  }

  public static String bound(int type, float value) {
    return metric(1, type, value);
  }

  public static String minimise(int type) {
    return metric(0, type, 0);
  }

  public static String metric(int flags, int type, float value) {
    return required(6, "0000%02x%02x%08x".formatted(flags, type, Float.floatToIntBits(value)));
  }

  public static String bandwidth(float bytesASecond) {
    return required(5, "%08x".formatted(Float.floatToIntBits(bytesASecond)));
  }

  public static String affinities(int excludeAny, int includeAny, int includeAll) {
    return required(9, "%08x%08x%08x04040000".formatted(excludeAny, includeAny, includeAll));
  }

  public static String error(int type, int value) {
    return object(13, "0000%02x%02x".formatted(type, value));
  }

  /** Clears an object's P flag. */
  public static String optional(String object) {
    return object.substring(0, 3) + "0" + object.substring(4);
  }

  public static String message(int type, String... objects) {
    String body = String.join("", objects);
    return "20%02x%04x".formatted(type, 4 + body.length() / 2) + body;
  }

  public static String object(int objectClass, String body) {
    return "%02x10%04x".formatted(objectClass, 4 + body.length() / 2) + body;
  }

  public static String required(int objectClass, String body) {
    return "%02x12%04x".formatted(objectClass, 4 + body.length() / 2) + body;
  }

  static String tlv(int type, String value) {
    return "%04x%04x".formatted(type, value.length() / 2) + value + "0".repeat(-value.length() & 7);
  }

  /** Puts a PCE's message in a few words, such as "update 7 [24001, 24002]". */
  public static String summary(ByteBuf message) {
    String[] types = {
      "", "open", "keepalive", "", "reply", "notification", "error", "close", "", "", "", "update"
    };
    StringBuilder text = new StringBuilder(types[message.getByte(1)]);
    assertTrue(message.getByte(1) != 6 || message.getByte(4) == 13, "pathd would drop this error");
    assertEquals(
        message.readableBytes(), message.getUnsignedShort(2), ByteBufUtil.hexDump(message));
    for (int at = 4; at < message.readableBytes(); at += message.getUnsignedShort(at + 2)) {
      ByteBuf body = message.slice(at + 4, message.getUnsignedShort(at + 2) - 4);
      text.append(
          switch (message.getByte(at)) {
            case 2 -> " " + body.getInt(4);
            case 3 -> " no path" + (body.readableBytes() > 4 ? " " + body.getInt(8) : "");
            case 6 ->
                " metric "
                    + body.getByte(3)
                    + ((body.getByte(2) & 1) == 1 ? "<=" : "=")
                    + body.getFloat(4);
            case 7 -> " " + labels(body);
            case 12, 13 -> " " + body.getByte(2) + "/" + body.getByte(3);
            case 15 -> " " + body.getByte(3);
            case 32 ->
                " " + (body.getInt(0) >>> 12) + ((body.getInt(0) & 1) == 0 ? " returned" : "");
            default -> "";
          });
    }
    // An error about a request must come alone first, and is the same both times.
    return text.toString().replaceAll("^error (\\S+) (\\d+) \\1$", "error $2 $1");
  }

  private static String labels(ByteBuf ero) {
    int[] labels = new int[ero.readableBytes() / 8];
    for (int i = 0; i < labels.length; i++) {
      assertEquals(0x24080009, ero.getInt(8 * i));
      labels[i] = ero.getInt(8 * i + 4) >>> 12;
    }
    return Arrays.toString(labels);
  }

  private static String address(int node) {
    return "0aff00%02x".formatted(node);
  }
}
