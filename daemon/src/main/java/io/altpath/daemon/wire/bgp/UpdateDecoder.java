package io.altpath.daemon.wire.bgp;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads an UPDATE, and limits what a fault costs by RFC 7606 and RFC 9552 section 8.2.2. */
final class UpdateDecoder {
  private static final int ORIGIN = 1;
  private static final int AS_PATH = 2;
  private static final int MULTI_EXIT_DISC = 4;
  private static final int LOCAL_PREF = 5;
  private static final int COMMUNITIES = 8;
  private static final int ORIGINATOR_ID = 9;
  private static final int CLUSTER_LIST = 10;
  private static final int MP_REACH_NLRI = 14;
  private static final int MP_UNREACH_NLRI = 15;
  private static final int EXTENDED_COMMUNITIES = 16;
  private static final int LINK_STATE = 29;

  private static final int OPTIONAL = 0x80;
  private static final int TRANSITIVE = 0x40;
  private static final int EXTENDED_LENGTH = 0x10;
  private static final long LINK_STATE_FAMILY = 0x4004_47;

  /** None, IPv4, IPv6, or IPv6 with a link-local address. */
  private static final Set<Integer> NEXT_HOP_BYTES = Set.of(0, 4, 16, 32);

  private static final Notification MALFORMED_LIST = new Notification(Notification.UPDATE, 1, "");

  private final int asBytes;
  private final boolean internal;
  private final BitSet seen = new BitSet();
  private final List<Nlri> withdrawn = new ArrayList<>(1);
  private final List<Nlri> announced = new ArrayList<>(1);
  private final List<String> faults = new ArrayList<>(1);
  private LinkStateAttribute attribute = LinkStateAttribute.NONE;
  private boolean withdrawsNothing;
  private @Nullable String attributeFault;
  private @Nullable String pathFault;
  private @Nullable Notification reset;

  private UpdateDecoder(int asBytes, boolean internal) {
    this.asBytes = asBytes;
    this.internal = internal;
  }

  /**
   * Never refuses: the result names the faults.
   *
   * @param internal whether the peer is in our AS
   */
  static LinkStateUpdate decode(Octets body, int asBytes, boolean internal) {
    UpdateDecoder decoder = new UpdateDecoder(asBytes, internal);
    try {
      body.counted(2, "the list of withdrawn routes");
      decoder.readAttributes(body.counted(2, "the list of attributes"));
    } catch (MalformedBgpException e) {
      decoder.giveUp(MALFORMED_LIST, e.getMessage());
    }
    return decoder.finish();
  }

  private void readAttributes(Octets in) throws MalformedBgpException {
    while (in.hasRemaining()) {
      Octets start = in.duplicate();
      int flags = (int) in.number(1, "an attribute");
      int lengthBytes = (flags & EXTENDED_LENGTH) == 0 ? 1 : 2;
      int code = 0;
      Octets value;
      try {
        code = (int) in.number(1, "an attribute");
        value = in.counted(lengthBytes, "an attribute");
      } catch (MalformedBgpException e) {

        if (hasNlris(code)) {
          throw e;
        }
        pathFault = e.getMessage();
        return;
      }
      if (!seen.get(code)) {
        seen.set(code);
        try {
          read(code, flags, value);
        } catch (MalformedBgpException e) {
          Octets whole = start.take(start.remaining() - in.remaining(), "an attribute");
          noteFault(code, whole, e.getMessage());
        }
      } else if (hasNlris(code)) {
        throw new MalformedBgpException("attribute " + code + " comes twice");
      }
    }
  }

  private void read(int code, int flags, Octets value) throws MalformedBgpException {
    if (hasNlris(code)) {
      readNlris(code, value);
    } else if (code == LINK_STATE) {
      attribute = LinkStateAttributeDecoder.decode(value);
    } else if (!isWellFormed(code, value)) {
      throw new MalformedBgpException("attribute " + code + " is malformed");
    }
    if (!hasItsFlags(code, flags & (OPTIONAL | TRANSITIVE))) {
      throw new MalformedBgpException("attribute " + code + " has the wrong flags");
    }
  }

  private void noteFault(int code, Octets wholeAttribute, @Nullable String why) {
    if (hasNlris(code)) {
      giveUp(Notification.badAttribute(wholeAttribute.rest()), why);
    } else if (code == LINK_STATE) {
      attributeFault = why;
    } else {
      pathFault = why;
    }
  }

  private void readNlris(int code, Octets in) throws MalformedBgpException {
    if (in.number(3, "the address family") != LINK_STATE_FAMILY) {
      return;
    }
    if (code == MP_REACH_NLRI) {
      int length = in.counted(1, "the next hop").remaining();
      if (!NEXT_HOP_BYTES.contains(length)) {
        throw new MalformedBgpException("the next hop cannot have " + length + " bytes");
      }
      in.take(1, "the next hop");
    } else {
      withdrawsNothing = !in.hasRemaining();
    }
    while (in.hasRemaining()) {
      int type = (int) in.number(2, "an NLRI");
      Octets value = in.counted(2, "an NLRI");
      try {
        Nlri nlri = NlriDecoder.decode(type, value);
        if (nlri != null) {
          (code == MP_REACH_NLRI ? announced : withdrawn).add(nlri);
        }
      } catch (MalformedBgpException e) {
        faults.add("an NLRI of type " + type + " is discarded: " + e.getMessage());
      }
    }
  }

  private boolean isWellFormed(int code, Octets value) throws MalformedBgpException {
    int length = value.remaining();
    return switch (code) {
      case ORIGIN -> length == 1 && value.peek(0) <= 2;
      case AS_PATH -> isAsPath(value);
      case MULTI_EXIT_DISC -> length == 4;
      case LOCAL_PREF, ORIGINATOR_ID -> !internal || length == 4;
      case COMMUNITIES -> length > 0 && length % 4 == 0;
      case CLUSTER_LIST -> !internal || (length > 0 && length % 4 == 0);
      case EXTENDED_COMMUNITIES -> length > 0 && length % 8 == 0;
      default -> true;
    };
  }

  /** RFC 7606, section 3 (c). Routers differ on whether the BGP-LS attribute is transitive. */
  private boolean hasItsFlags(int code, int flags) {
    return switch (code) {
      case ORIGIN, AS_PATH -> flags == TRANSITIVE;
      case LOCAL_PREF -> !internal || flags == TRANSITIVE;
      case MULTI_EXIT_DISC, MP_REACH_NLRI, MP_UNREACH_NLRI -> flags == OPTIONAL;
      case ORIGINATOR_ID, CLUSTER_LIST -> !internal || flags == OPTIONAL;
      case COMMUNITIES, EXTENDED_COMMUNITIES -> flags == (OPTIONAL | TRANSITIVE);
      default -> true;
    };
  }

  private boolean isAsPath(Octets in) throws MalformedBgpException {
    while (in.hasRemaining()) {
      long segmentType = in.number(1, "the AS_PATH");
      int count = (int) in.number(1, "the AS_PATH");
      if (segmentType < 1 || segmentType > 4 || count == 0) {
        return false;
      }
      in.take(count * asBytes, "the AS_PATH");
    }
    return true;
  }

  private void giveUp(Notification notification, @Nullable String why) {
    reset = notification;
    faults.add("an UPDATE cannot be taken apart: " + why);
  }

  private LinkStateUpdate finish() {
    if (pathFault == null && !announced.isEmpty() && !(seen.get(ORIGIN) && seen.get(AS_PATH))) {
      pathFault = "ORIGIN or AS_PATH is missing";
    }
    if (reset == null && pathFault != null && !seen.get(MP_REACH_NLRI)) {
      // The fault may hide routes that it announces (RFC 7606, section 5.2).
      giveUp(MALFORMED_LIST, pathFault);
    } else if (reset == null && pathFault != null) {
      faults.add(subject() + " is taken as withdrawn: " + pathFault);
    } else if (reset == null && attributeFault != null) {
      faults.add("the attribute of " + subject() + " is discarded: " + attributeFault);
    }
    if (reset != null || pathFault != null) {
      withdrawn.addAll(announced);
      announced.clear();
    }
    boolean endOfRib = withdrawsNothing && !seen.get(MP_REACH_NLRI) && faults.isEmpty();
    return new LinkStateUpdate(withdrawn, announced, attribute, endOfRib, faults, reset);
  }

  private String subject() {
    if (announced.isEmpty()) {
      return "an UPDATE";
    }
    int others = announced.size() - 1;
    return announced.get(0).describe() + (others == 0 ? "" : " (and " + others + " more)");
  }

  private static boolean hasNlris(int code) {
    return code == MP_REACH_NLRI || code == MP_UNREACH_NLRI;
  }
}
