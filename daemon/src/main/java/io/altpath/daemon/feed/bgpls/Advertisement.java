package io.altpath.daemon.feed.bgpls;

import io.altpath.daemon.wire.bgp.LinkStateAttribute;
import io.altpath.daemon.wire.bgp.Nlri;
import io.altpath.daemon.wire.bgp.TeAttributes;

/** A BGP-LS route. */
record Advertisement(Nlri nlri, LinkStateAttribute attribute) {
  /** Estimates the heap that it takes in the RIB and in the database that is made of that. */
  long heapBytes() {
    TeAttributes te = attribute.te();
    LinkStateAttribute.OfNode node = attribute.node();
    int numbers = te.unreservedMbps().size() + te.groups().size() + te.srlgs().size();
    int records = attribute.link().sids().size() + node.srgb().size() + node.areas().size();
    return (nlri.subject() instanceof Nlri.Reachability ? 600 : 1100)
        + 2L * (nlri.key().length() + node.name().length())
        + 32L * numbers
        + 128L * records;
  }
}
