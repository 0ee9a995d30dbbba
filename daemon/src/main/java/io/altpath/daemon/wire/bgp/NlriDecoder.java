package io.altpath.daemon.wire.bgp;

import io.altpath.daemon.support.net.Prefix;
import io.altpath.daemon.wire.bgp.NodeDescriptor.Protocol;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads one link-state NLRI. */
final class NlriDecoder {
  private static final int NODE = 1;
  private static final int LINK = 2;
  private static final int IPV4_PREFIX = 3;
  private static final int IPV6_PREFIX = 4;
  private static final int SRV6_SID = 6;

  private static final int LOCAL_NODE = 256;
  private static final int REMOTE_NODE = 257;
  private static final int LINK_IDS = 258;
  private static final int IPV4_INTERFACE = 259;
  private static final int IPV4_NEIGHBOUR = 260;
  private static final int IPV6_INTERFACE = 261;
  private static final int IPV6_NEIGHBOUR = 262;
  private static final int MULTI_TOPOLOGY = 263;
  private static final int OSPF_ROUTE_TYPE = 264;
  private static final int REACHABILITY = 265;
  private static final int OSPF_AREA = 514;
  private static final int IGP_ROUTER_ID = 515;
  private static final int SID_INFORMATION = 518;

  private static final Map<Long, Protocol> PROTOCOLS =
      Map.of(
          1L, Protocol.ISIS_LEVEL_1,
          2L, Protocol.ISIS_LEVEL_2,
          3L, Protocol.OSPF_V2,
          6L, Protocol.OSPF_V3);

  private final Protocol protocol;
  private final long instance;
  private final List<LinkStateTlv> tlvs;

  private NlriDecoder(Protocol protocol, long instance, List<LinkStateTlv> tlvs) {
    this.protocol = protocol;
    this.instance = instance;
    this.tlvs = tlvs;
  }

  /** Returns null for what is of no use here, such as BGP peerings and static routes. */
  static @Nullable Nlri decode(int type, Octets in) throws MalformedBgpException {
    if (type < NODE || (type > IPV6_PREFIX && type != SRV6_SID)) {
      return null;
    }
    String key = (char) type + in.peekText();
    Protocol protocol = PROTOCOLS.get(in.number(1, "its header"));
    if (protocol == null) {
      return null;
    }
    NlriDecoder decoder = new NlriDecoder(protocol, in.number(8, "its header"), ordered(in, 0));
    NodeDescriptor node = decoder.node(LOCAL_NODE);
    Nlri.Subject subject =
        switch (type) {
          case NODE -> new Nlri.Node();
          case LINK -> decoder.link();
          case IPV4_PREFIX -> decoder.reachability(4);
          case IPV6_PREFIX -> decoder.reachability(16);
          default -> decoder.sid();
        };
    LinkStateTlv topology = find(decoder.tlvs, MULTI_TOPOLOGY);
    int topologyId = topology == null ? 0 : (int) topology.number(2) & 0xFFF;
    return subject == null ? null : new Nlri(key, node, topologyId, subject);
  }

  private NodeDescriptor node(int type) throws MalformedBgpException {
    List<LinkStateTlv> parts = ordered(required(tlvs, type).value(), 1);
    LinkStateTlv area = find(parts, OSPF_AREA);
    LinkStateTlv id = required(parts, IGP_ROUTER_ID);
    long router = id.number(protocol.isIsis() ? 6 : 4);
    id.require(id.remaining() == 0 || id.remaining() == (protocol.isIsis() ? 1 : 4));
    return new NodeDescriptor(
        protocol,
        instance,
        area == null || protocol.isIsis() ? NodeDescriptor.NO_AREA : area.whole(4, 4),
        router,
        id.number(id.remaining()));
  }

  private Nlri.HalfLink link() throws MalformedBgpException {
    LinkStateTlv ids = find(tlvs, LINK_IDS);
    return new Nlri.HalfLink(
        node(REMOTE_NODE),
        ids == null ? 0 : ids.number(4),
        ids == null ? 0 : ids.whole(4, 4),
        addresses(IPV4_INTERFACE, IPV6_INTERFACE),
        addresses(IPV4_NEIGHBOUR, IPV6_NEIGHBOUR));
  }

  private List<String> addresses(int ipv4Type, int ipv6Type) throws MalformedBgpException {
    List<String> addresses = new ArrayList<>(2);
    for (LinkStateTlv tlv : tlvs) {
      if (tlv.type() == ipv4Type || tlv.type() == ipv6Type) {
        String address = tlv.wholeAddress(tlv.type() == ipv4Type ? 4 : 16);
        if (!address.isEmpty()) {
          addresses.add(address);
        }
      }
    }
    return List.copyOf(addresses);
  }

  private Nlri.@Nullable Reachability reachability(int addressBytes) throws MalformedBgpException {
    LinkStateTlv tlv = required(tlvs, REACHABILITY);
    int length = (int) tlv.number(1);
    int used = (length + Byte.SIZE - 1) / Byte.SIZE;
    tlv.require(tlv.remaining() >= used && tlv.remaining() <= addressBytes);
    byte[] bytes = Arrays.copyOf(tlv.value().take(used, "a prefix").rest(), addressBytes);
    InetAddress address = Octets.address(bytes);
    LinkStateTlv routeType = find(tlvs, OSPF_ROUTE_TYPE);
    return address == null
        ? null
        : new Nlri.Reachability(
            Prefix.covering(address, length), routeType == null ? 0 : (int) routeType.whole(1, 1));
  }

  private Nlri.@Nullable Srv6Sid sid() throws MalformedBgpException {
    String sid = required(tlvs, SID_INFORMATION).wholeAddress(16);
    return sid.isEmpty() ? null : new Nlri.Srv6Sid(sid);
  }

  /** Reads TLVs whose types must rise by at least so much, or one thing could have two keys. */
  private static List<LinkStateTlv> ordered(Octets in, int step) throws MalformedBgpException {
    List<LinkStateTlv> tlvs = LinkStateTlv.all(in);
    for (int i = 1; i < tlvs.size(); i++) {
      if (tlvs.get(i).type() < tlvs.get(i - 1).type() + step) {
        throw new MalformedBgpException(
            "TLV " + tlvs.get(i).type() + " comes after TLV " + tlvs.get(i - 1).type());
      }
    }
    return tlvs;
  }

  private static LinkStateTlv required(List<LinkStateTlv> tlvs, int type)
      throws MalformedBgpException {
    LinkStateTlv found = find(tlvs, type);
    if (found == null) {
      throw new MalformedBgpException("TLV " + type + " is missing");
    }
    return found;
  }

  private static @Nullable LinkStateTlv find(List<LinkStateTlv> tlvs, int type) {
    for (LinkStateTlv tlv : tlvs) {
      if (tlv.type() == type) {
        return tlv;
      }
    }
    return null;
  }
}
