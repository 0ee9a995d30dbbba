package io.altpath.daemon.feed.bgpls;

import io.altpath.daemon.wire.bgp.NodeDescriptor;

/** An IGP that BGP-LS tells of. Of several, the first is taken. */
enum ExportedIgp {
  ISIS,
  OSPF,
  OSPFV3;

  static ExportedIgp of(NodeDescriptor node) {
    return switch (node.protocol()) {
      case ISIS_LEVEL_1, ISIS_LEVEL_2 -> ISIS;
      case OSPF_V2 -> OSPF;
      case OSPF_V3 -> OSPFV3;
    };
  }
}
