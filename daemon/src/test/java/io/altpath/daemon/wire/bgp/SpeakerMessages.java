package io.altpath.daemon.wire.bgp;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;

/** What a BGP-LS speaker in AS 65000 sends, in hex. IS-IS system N has the router id 10.255.0.N. */
public final class SpeakerMessages {
  public static final HexFormat HEX = HexFormat.of();
  public static final String KEEPALIVE = message(4, "");
  public static final String OPEN = open(65000, 90, "0aff0001", "010440040047" + "41040000fde8");
  public static final String END_OF_RIB = withdraw();

  /** ORIGIN and an empty AS_PATH. */
  public static final String PATH = attribute(1, "00") + attribute(2, "");

  private SpeakerMessages() {}

  /** Returns what FRR's bgpd sent for a lab of four routers: "isis", "ospf" or "srv6". */
  public static List<String> recorded(String lab) {
    try {
      return Resources.readLines(
          Resources.getResource(SpeakerMessages.class, "bgpd-10.7.1-" + lab + ".hex"),
          StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static ByteBuffer bytes(String... hex) {
    return ByteBuffer.wrap(HEX.parseHex(String.join("", hex)));
  }

  public static LinkStateUpdate decode(String update) {
    return UpdateDecoder.decode(Octets.of(bytes(update.substring(38))), 4, true);
  }

  public static String message(int type, String body) {
    return "ff".repeat(16) + "%04x%02x".formatted(19 + body.length() / 2, type) + body;
  }

  public static String open(int as, int holdSeconds, String identifier, String capabilities) {
    int length = capabilities.length() / 2;
    return message(
        1,
        "04%04x%04x%s%02x02%02x".formatted(as, holdSeconds, identifier, length + 2, length)
            + capabilities);
  }

  public static String update(String attributes) {
    return message(2, tlv(0, attributes));
  }

  public static String attribute(int code, String value) {
    return tlv((code == 1 || code == 2 ? 0x5000 : 0x9000) | code, value);
  }

  public static String reach(String nlris) {
    return attribute(14, "400447040aff000100" + nlris);
  }

  public static String announce(String nlris, String... tlvs) {
    return update(
        PATH + reach(nlris) + (tlvs.length == 0 ? "" : attribute(29, String.join("", tlvs))));
  }

  public static String withdraw(String... nlris) {
    return update(attribute(15, "400447" + String.join("", nlris)));
  }

  public static String tlv(int type, String value) {
    return "%04x%04x".formatted(type, value.length() / 2) + value;
  }

  /** Makes an NLRI of IS-IS level 2 for an id of 6 or 7 bytes, and otherwise of OSPF's area 0. */
  public static String nlri(int type, String igpId, String descriptors) {
    return tlv(
        type,
        (isIsis(igpId) ? "02" : "03") + "00".repeat(8) + descriptor(256, igpId) + descriptors);
  }

  public static String system(int number) {
    return "%012x".formatted(number);
  }

  public static String node(String igpId) {
    return nlri(1, igpId, "");
  }

  public static String link(String from, String to, String... descriptors) {
    return nlri(2, from, descriptor(257, to) + String.join("", descriptors));
  }

  /** One direction of the link 10.0.XY.0/24 between systems X and Y. */
  public static String link(int from, int to) {
    int subnet = 10 * Math.min(from, to) + Math.max(from, to);
    return link(
        system(from),
        system(to),
        tlv(259, "0a00%02x%02x".formatted(subnet, from)),
        tlv(260, "0a00%02x%02x".formatted(subnet, to)));
  }

  public static String router(int number, String... tlvs) {
    return announce(
        node(system(number)), tlv(1028, "0aff00%02x".formatted(number)) + String.join("", tlvs));
  }

  public static String metric(int metric) {
    return tlv(1095, "%06x".formatted(metric));
  }

  /** Announces both directions of a link. */
  public static String cable(int one, int other) {
    return announce(link(one, other) + link(other, one), metric(10));
  }

  /** Overwrites a few bytes of a message after its header. */
  public static String damage(String message, Random random) {
    byte[] bytes = HEX.parseHex(message);
    for (int i = random.nextInt(3); i >= 0 && bytes.length > 19; i--) {
      int value = random.nextBoolean() ? random.nextInt(256) : random.nextInt(10) - 1;
      bytes[19 + random.nextInt(bytes.length - 19)] = (byte) value;
    }
    return HEX.formatHex(bytes);
  }

  private static String descriptor(int type, String igpId) {
    return tlv(type, (isIsis(igpId) ? "" : tlv(514, "00000000")) + tlv(515, igpId));
  }

  private static boolean isIsis(String igpId) {
    return igpId.length() == 12 || igpId.length() == 14;
  }
}
