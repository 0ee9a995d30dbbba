package io.altpath.daemon.files.lsdb;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.net.IpAddresses;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;

/**
 * Decodes an extended link LSA from the hex that FRR 8.4 gives in JSON, as its text has an error in
 * place of each adjacency SID. The layout is in RFC 7684 section 3.1 and RFC 8665 section 6.
 */
final class ExtendedLinkBytes {
  private static final int EXTENDED_LINK_TLV = 1;
  private static final int FIRST_SUB_TLV = 16;
  private static final int ADJACENCY_SID = 2;
  private static final int LAN_ADJACENCY_SID = 3;

  private ExtendedLinkBytes() {}

  /** Whether an adjacency SID's flags say that it is a label, and not a backup. */
  static boolean isPrimaryLabel(long flags) {
    return (flags & 0xC0) == 0x40;
  }

  /** Reads as far as the bytes go: FRR cuts them short. */
  static Optional<LsaBody> decode(String hex) {
    ByteBuffer lsa;
    try {
      lsa = ByteBuffer.wrap(HexFormat.of().parseHex(hex, 0, hex.length() & ~1));
    } catch (IllegalArgumentException e) {
      throw new BadInputException("opaqueData is not hexadecimal", e);
    }
    if (lsa.limit() < FIRST_SUB_TLV || lsa.getShort(0) != EXTENDED_LINK_TLV) {
      return Optional.empty();
    }
    Map<String, Integer> labels = new HashMap<>();
    for (int at = FIRST_SUB_TLV;
        at + 4 <= lsa.limit();
        at += 4 + ((lsa.getChar(at + 2) + 3) & ~3)) {
      int type = lsa.getChar(at);
      int length = lsa.getChar(at + 2);
      boolean lan = type == LAN_ADJACENCY_SID && length == 11;
      if ((lan || (type == ADJACENCY_SID && length == 7))
          && at + 4 + length <= lsa.limit()
          && isPrimaryLabel(lsa.get(at + 4))) {
        int label = lsa.getInt(at + length) & IpAddresses.MAX_LABEL;
        if (ReplyText.isLabel(label)) {
          labels.putIfAbsent(lan ? ReplyText.dotted(lsa.getInt(at + 8)) : "", label);
        }
      }
    }
    return Optional.of(
        new LsaBody.ExtendedLinkLsa(
            ReplyText.dotted(lsa.getInt(8)),
            OspfJson.port(Integer.toUnsignedLong(lsa.getInt(12))),
            labels));
  }
}
