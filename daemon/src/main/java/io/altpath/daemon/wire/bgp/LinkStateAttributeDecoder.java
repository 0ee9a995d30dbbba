package io.altpath.daemon.wire.bgp;

import static io.altpath.daemon.wire.bgp.LinkStateAttribute.ABSENT;

import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.wire.bgp.LinkStateAttribute.AdjacencySid;
import io.altpath.daemon.wire.bgp.LinkStateAttribute.LabelRange;
import io.altpath.daemon.wire.bgp.LinkStateAttribute.OfLink;
import io.altpath.daemon.wire.bgp.LinkStateAttribute.OfNode;
import io.altpath.daemon.wire.bgp.LinkStateAttribute.OfPrefix;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Reads the BGP-LS attribute. A bad TLV refuses all of it: left out alone, it would look unsent.
 */
final class LinkStateAttributeDecoder {
  private static final int LINK_IDS = 258;
  private static final int MULTI_TOPOLOGY = 263;
  private static final int NODE_MSD = 266;
  private static final int LINK_MSD = 267;
  private static final int NODE_FLAGS = 1024;
  private static final int NODE_NAME = 1026;
  private static final int ISIS_AREA = 1027;
  private static final int LOCAL_ROUTER_ID = 1028;
  private static final int SR_CAPABILITIES = 1034;
  private static final int IGP_METRIC = 1095;
  private static final int ADJACENCY_SID = 1099;
  private static final int LAN_ADJACENCY_SID = 1100;
  private static final int END_X_SID = 1106;
  private static final int ISIS_LAN_END_X_SID = 1107;
  private static final int OSPF_LAN_END_X_SID = 1108;
  private static final int APPLICATION_SPECIFIC = 1122;
  private static final int IGP_FLAGS = 1152;
  private static final int PREFIX_METRIC = 1155;
  private static final int PREFIX_SID = 1158;
  private static final int RANGE = 1159;
  private static final int PREFIX_FLAGS = 1170;
  private static final int ENDPOINT_BEHAVIOR = 1250;

  private static final int BASE_MPLS_IMPOSITION = 1;
  private static final int SR_POLICY_APPLICATION = 0x40;
  private static final int UP_DOWN_FLAG = 0x80;
  private static final int NO_UNICAST_FLAG = 0x40;

  /** Of a Prefix-SID in any IGP. An index has neither. */
  private static final int VALUE_AND_LOCAL_FLAGS = 0x0C;

  // An entry of the Multi-Topology TLV (RFC 5120, section 7.1).
  private static final int OVERLOAD_AND_TOPOLOGY = 0x8FFF;
  private static final int OVERLOADED_IN_IPV6 = 0x8002;

  private static final int LABEL_BYTES = 3;
  private static final int MAX_NAME_BYTES = 255;

  private final List<String> areas = new ArrayList<>();
  private final List<LabelRange> srgb = new ArrayList<>();
  private final List<AdjacencySid> sids = new ArrayList<>();
  private final TeAttributeDecoder legacy = new TeAttributeDecoder();
  private final Map<Audience, TeAttributeDecoder> specific = new EnumMap<>(Audience.class);
  private int nodeFlags = OfNode.FORWARDS;
  private boolean ipv6Overloaded;
  private String name = "";
  private String routerId = "";
  private int msd = ABSENT;
  private long igpMetric = ABSENT;
  private long localId;
  private long remoteId;
  private long prefixMetric = ABSENT;
  private int igpFlags;
  private boolean startsRange;
  private int prefixFlags = ABSENT;
  private long sidIndex = ABSENT;
  private int sidFlags;
  private int behavior = ABSENT;

  /** Whom application-specific attributes are for (RFC 9294). */
  private enum Audience {
    SR_POLICY,
    ALL,
    OTHERS
  }

  private LinkStateAttributeDecoder() {}

  static LinkStateAttribute decode(Octets in) throws MalformedBgpException {
    LinkStateAttributeDecoder decoder = new LinkStateAttributeDecoder();
    while (in.hasRemaining()) {
      decoder.read(LinkStateTlv.next(in));
    }
    return decoder.result();
  }

  private void read(LinkStateTlv tlv) throws MalformedBgpException {
    switch (tlv.type()) {
      case NODE_FLAGS -> nodeFlags = (int) tlv.number(1);
      case MULTI_TOPOLOGY -> {
        while (tlv.remaining() >= 2) {
          ipv6Overloaded |= (tlv.number(2) & OVERLOAD_AND_TOPOLOGY) == OVERLOADED_IN_IPV6;
        }
      }
      case NODE_NAME -> {
        tlv.require(tlv.remaining() <= MAX_NAME_BYTES);
        name = new String(tlv.value().rest(), StandardCharsets.UTF_8).trim();
      }
      case ISIS_AREA -> areas.add(HexFormat.of().formatHex(tlv.value().rest()));
      case LOCAL_ROUTER_ID -> {
        String id = tlv.wholeAddress(4);
        routerId = routerId.isEmpty() ? id : routerId;
      }
      case NODE_MSD, LINK_MSD -> readMsd(tlv);
      case SR_CAPABILITIES -> readSrgb(tlv);
      case LINK_IDS -> {
        localId = tlv.number(4);
        remoteId = tlv.whole(4, 4);
      }
      // RFC 9552 leaves one byte only six bits, but FRR uses all eight.
      case IGP_METRIC -> igpMetric = tlv.whole(1, 3);
      case ADJACENCY_SID, LAN_ADJACENCY_SID -> readLabel(tlv);
      case END_X_SID -> readEndX(tlv, 0);
      case ISIS_LAN_END_X_SID -> readEndX(tlv, 6);
      case OSPF_LAN_END_X_SID -> readEndX(tlv, 4);
      case APPLICATION_SPECIFIC -> readSpecific(tlv);
      case IGP_FLAGS -> igpFlags = (int) tlv.number(1);
      case RANGE -> startsRange = true;
      case PREFIX_METRIC -> prefixMetric = tlv.whole(4, 4);
      case PREFIX_FLAGS -> prefixFlags = tlv.remaining() == 0 ? 0 : (int) tlv.number(1);
      case PREFIX_SID -> readPrefixSid(tlv);
      case ENDPOINT_BEHAVIOR -> {
        long fields = tlv.whole(4, 4);
        behavior = (fields & 0xFF) == 0 ? (int) (fields >> 16) : ABSENT;
      }
      default -> legacy.read(tlv);
    }
  }

  private void readMsd(LinkStateTlv tlv) throws MalformedBgpException {
    while (tlv.remaining() > 0) {
      long type = tlv.number(1);
      int depth = (int) tlv.number(1);
      if (type == BASE_MPLS_IMPOSITION) {
        msd = depth;
      }
    }
  }

  private void readSrgb(LinkStateTlv tlv) throws MalformedBgpException {
    tlv.number(2);
    srgb.clear();
    while (tlv.remaining() > 0) {
      int size = (int) tlv.number(3);
      long first = LinkStateTlv.next(tlv.value()).whole(LABEL_BYTES, 4);
      srgb.add(new LabelRange((int) first & IpAddresses.MAX_LABEL, size));
    }
  }

  private void readLabel(LinkStateTlv tlv) throws MalformedBgpException {
    int flags = (int) tlv.number(1);
    tlv.number(3);
    // Only the length says whether the neighbour is an OSPF router id or a system id.
    long neighbour = tlv.type() == ADJACENCY_SID ? ABSENT : tlv.number(tlv.remaining() > 8 ? 6 : 4);
    boolean isLabel = tlv.remaining() == LABEL_BYTES;
    int label = (int) tlv.whole(LABEL_BYTES, 4) & IpAddresses.MAX_LABEL;
    if (isLabel && label >= IpAddresses.MIN_LABEL) {
      sids.add(new AdjacencySid(neighbour, flags, label, ""));
    }
  }

  private void readEndX(LinkStateTlv tlv, int neighbourBytes) throws MalformedBgpException {
    tlv.number(2);
    int flags = (int) tlv.number(1);
    long algorithm = tlv.number(1);
    tlv.number(2);
    long neighbour = neighbourBytes == 0 ? ABSENT : tlv.number(neighbourBytes);
    String sid = tlv.address(16);
    if (algorithm == 0 && !sid.isEmpty()) {
      sids.add(new AdjacencySid(neighbour, flags, ABSENT, sid));
    }
  }

  private void readPrefixSid(LinkStateTlv tlv) throws MalformedBgpException {
    int flags = (int) tlv.number(1);
    long algorithm = tlv.number(1);
    tlv.number(2);
    boolean isIndex = tlv.remaining() != LABEL_BYTES && (flags & VALUE_AND_LOCAL_FLAGS) == 0;
    long sid = tlv.whole(LABEL_BYTES, 4);
    if (isIndex && algorithm == 0 && sidIndex == ABSENT) {
      sidIndex = sid;
      sidFlags = flags;
    }
  }

  private void readSpecific(LinkStateTlv tlv) throws MalformedBgpException {
    int standardBytes = (int) tlv.number(1);
    int maskBytes = standardBytes + (int) tlv.number(1);
    tlv.number(2);
    Octets masks = tlv.value().take(maskBytes, "an application mask");
    Audience audience = maskBytes == 0 ? Audience.ALL : Audience.OTHERS;
    if (standardBytes > 0 && (masks.peek(0) & SR_POLICY_APPLICATION) != 0) {
      audience = Audience.SR_POLICY;
    }
    TeAttributeDecoder te = specific.computeIfAbsent(audience, key -> new TeAttributeDecoder());
    while (tlv.remaining() > 0) {
      te.read(LinkStateTlv.next(tlv.value()));
    }
  }

  /** What is meant for SR policies comes first. A delay is a fact, whomever it is meant for. */
  private TeAttributes te() {
    if (specific.isEmpty()) {
      return legacy.result();
    }
    TeAttributeDecoder te = new TeAttributeDecoder();
    Optional.ofNullable(specific.get(Audience.SR_POLICY)).ifPresent(te::fillFrom);
    Optional.ofNullable(specific.get(Audience.ALL)).ifPresent(te::fillFrom);
    te.fillFrom(legacy);
    Optional.ofNullable(specific.get(Audience.OTHERS)).ifPresent(te::fillDelayFrom);
    return te.result();
  }

  /** A mapping server's range is a route only if it has a metric (RFC 9085, section 2.3.5). */
  private OfPrefix prefix() {
    boolean onlyMapped = startsRange && prefixMetric == ABSENT && igpMetric == ABSENT;
    return new OfPrefix(
        prefixMetric,
        (igpFlags & UP_DOWN_FLAG) != 0,
        prefixFlags,
        sidIndex,
        sidFlags,
        !onlyMapped && (igpFlags & NO_UNICAST_FLAG) == 0);
  }

  /** Most parts of an attribute are empty, and need no memory of their own. */
  private LinkStateAttribute result() {
    boolean ofNode =
        nodeFlags != OfNode.FORWARDS
            || ipv6Overloaded
            || msd != ABSENT
            || !(name.isEmpty() && routerId.isEmpty() && areas.isEmpty() && srgb.isEmpty());
    boolean ofLink = igpMetric != ABSENT || localId != 0 || remoteId != 0 || !sids.isEmpty();
    boolean ofPrefix =
        prefixMetric != ABSENT
            || igpFlags != 0
            || startsRange
            || prefixFlags != ABSENT
            || sidIndex != ABSENT;
    return new LinkStateAttribute(
        ofNode
            ? new OfNode(
                nodeFlags,
                ipv6Overloaded,
                name,
                routerId,
                List.copyOf(areas),
                List.copyOf(srgb),
                msd)
            : OfNode.NONE,
        ofLink ? new OfLink(igpMetric, localId, remoteId, List.copyOf(sids)) : OfLink.NONE,
        te(),
        ofPrefix ? prefix() : OfPrefix.NONE,
        behavior);
  }
}
