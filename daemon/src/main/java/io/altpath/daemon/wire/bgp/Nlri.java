package io.altpath.daemon.wire.bgp;

import io.altpath.daemon.support.net.Prefix;
import java.util.List;

/**
 * What a BGP-LS route is about (RFC 9552 section 5.2).
 *
 * @param key its bytes, one in each character. Those alone say whether two are the same
 * @param node the one that advertises it
 * @param topology the multi-topology id, which is 0 for the standard one
 */
public record Nlri(String key, NodeDescriptor node, int topology, Subject subject) {
  /** The node itself, or something that it advertises. */
  public sealed interface Subject {}

  /** The node itself. */
  public record Node() implements Subject {}

  /** One direction of a link. An interface id that is not known is 0. */
  public record HalfLink(
      NodeDescriptor remote,
      long localId,
      long remoteId,
      List<String> localAddresses,
      List<String> remoteAddresses)
      implements Subject {}

  /** A prefix, with OSPF's route type or else 0. */
  public record Reachability(Prefix prefix, int ospfRouteType) implements Subject {}

  /** An SRv6 SID of the node (RFC 9514). */
  public record Srv6Sid(String sid) implements Subject {}

  /** Names it for people. */
  public String describe() {
    if (subject instanceof HalfLink link) {
      return "the link from " + node.igpId() + " to " + link.remote.igpId();
    } else if (subject instanceof Reachability reachability) {
      return "prefix " + reachability.prefix + " of " + node.igpId();
    } else if (subject instanceof Srv6Sid sid) {
      return "SID " + sid.sid + " of " + node.igpId();
    }
    return "node " + node.igpId();
  }
}
