package io.altpath.bench.load;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Random;

/**
 * What a BGP-LS speaker sends for an IS-IS ring with random chords: an UPDATE for each node, each
 * node SID and each direction of a link, with TE figures and a label.
 */
final class SpeakerStream {
  private static final HexFormat HEX = HexFormat.of();
  private static final String FAMILY = "400447";
  private static final int FIRST_ROUTER_ID = (10 << 24) + 1;
  private static final int FIRST_INTERFACE = 11 << 24;
  private static final String TEN_GIGABITS = HEX.toHexDigits(Float.floatToIntBits(1.25e9f));

  private static final String TOML =
      """
      [bgpls]
      local_as = 65000
      router_id = '192.0.2.100'
      peer.speaker = { address = '127.0.0.1:PORT', as = 65000 }
      """;

  private final int nodes;
  private final int[] farEnds;

  SpeakerStream(int nodes, int links) {
    this.nodes = nodes;
    this.farEnds = new int[links];
    Random random = new Random(1);
    for (int link = 0; link < links; link++) {
      farEnds[link] = (link + 1 + (link < nodes ? 0 : random.nextInt(nodes - 1))) % nodes;
    }
  }

  /** The configuration of a daemon that connects to a speaker on loopback. */
  static String toml(int port) {
    return TOML.replace("PORT", String.valueOf(port));
  }

  /** Returns the number of a link, which the daemon names after its interfaces. */
  static int linkOf(String id) {
    InetAddress first = InetAddresses.forString(id.substring(0, id.indexOf('-')));
    return (InetAddresses.coerceToInteger(first) - FIRST_INTERFACE) / 2;
  }

  /** An OPEN in AS 65000 with no hold time, and a KEEPALIVE. */
  static byte[] opening() {
    return HEX.parseHex(
        message(1, "04fde80000c0000201" + "080206" + "010440040047") + message(4, ""));
  }

  /** The whole network, and End-of-RIB. */
  byte[] dump() {
    Random random = new Random(2);
    StringBuilder stream = new StringBuilder();
    for (int node = 0; node < nodes; node++) {
      String id = HEX.toHexDigits(FIRST_ROUTER_ID + node);
      String name = HEX.formatHex(("r" + node).getBytes(StandardCharsets.UTF_8));
      String srgb = tlv(1034, "8000001f40" + tlv(1161, "003e80"));
      stream.append(
          announce(nlri(1, node, ""), tlv(266, "010a") + tlv(1026, name) + tlv(1028, id) + srgb));
      String sid = tlv(1158, "40000000" + HEX.toHexDigits(node));
      stream.append(announce(nlri(3, node, tlv(265, "20" + id)), tlv(1155, "00000000") + sid));
    }
    for (int arc = 0; arc < 2 * farEnds.length; arc++) {
      stream.append(announceDirection(arc, random));
    }
    return HEX.parseHex(stream.append(withdraw("")));
  }

  byte[] withdrawal(int link) {
    return HEX.parseHex(withdraw(direction(2 * link) + direction(2 * link + 1)));
  }

  /** A link that comes back, with new figures. */
  byte[] restoration(int link) {
    Random random = new Random(link);
    return HEX.parseHex(
        announceDirection(2 * link, random) + announceDirection(2 * link + 1, random));
  }

  private String announceDirection(int arc, Random random) {
    return announce(
        direction(arc),
        tlv(1088, "00000001")
            + tlv(1089, TEN_GIGABITS)
            + tlv(1090, TEN_GIGABITS)
            + tlv(1091, TEN_GIGABITS.repeat(8))
            + tlv(1092, HEX.toHexDigits(1 + random.nextInt(100)))
            + tlv(1095, HEX.toHexDigits(1 + random.nextInt(100), 6))
            + tlv(1099, "30000000" + HEX.toHexDigits(100_000 + arc, 6))
            + tlv(1114, HEX.toHexDigits(100 + random.nextInt(10_000))));
  }

  private String direction(int arc) {
    return nlri(
        2,
        tail(arc),
        descriptor(257, tail(arc ^ 1))
            + tlv(259, HEX.toHexDigits(FIRST_INTERFACE + arc))
            + tlv(260, HEX.toHexDigits(FIRST_INTERFACE + (arc ^ 1))));
  }

  private int tail(int arc) {
    return arc % 2 == 0 ? arc / 2 % nodes : farEnds[arc / 2];
  }

  private static String nlri(int type, int node, String rest) {
    return tlv(type, "02" + "00".repeat(8) + descriptor(256, node) + rest);
  }

  private static String descriptor(int type, int node) {
    return tlv(type, tlv(512, "0000fde8") + tlv(515, HEX.toHexDigits(node + 1L, 12)));
  }

  private static String announce(String nlri, String tlvs) {
    String reach = tlv(0x900e, FAMILY + "04c000020100" + nlri);
    return message(2, tlv(0, reach + "40010100" + "400200" + "40050400000064" + tlv(0x901d, tlvs)));
  }

  private static String withdraw(String nlris) {
    return message(2, tlv(0, tlv(0x900f, FAMILY + nlris)));
  }

  private static String message(int type, String body) {
    return "ff".repeat(16)
        + HEX.toHexDigits(19 + body.length() / 2, 4)
        + HEX.toHexDigits(type, 2)
        + body;
  }

  private static String tlv(int type, String value) {
    return HEX.toHexDigits(type, 4) + HEX.toHexDigits(value.length() / 2, 4) + value;
  }
}
