package io.altpath.daemon.files.lsdb;

import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpAdjacency.Port;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.TeFigures;
import io.altpath.daemon.support.net.Prefix;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What an OSPF LSA says. */
sealed interface LsaBody {
  /**
   * A router LSA.
   *
   * @param takesExternals false in a stub area or NSSA
   */
  record RouterLsa(
      boolean border, boolean takesExternals, List<RouterLink> links, List<IgpPrefix> stubs)
      implements LsaBody {}

  /**
   * An adjacency in a router LSA.
   *
   * @param neighbour a router id, or the address of a LAN's designated router
   */
  record RouterLink(
      IgpAdjacency.Kind kind, String neighbour, Port local, @Nullable Prefix subnet, long metric) {}

  /** A network LSA. */
  record NetworkLsa(Prefix prefix, Set<String> routers) implements LsaBody {}

  /** A summary, AS-external or NSSA LSA. */
  record PrefixLsa(IgpPrefix prefix) implements LsaBody {}

  /** A summary of the way to an AS boundary router. */
  record AsbrLsa(long metric) implements LsaBody {}

  /** An opaque LSA about one link. */
  sealed interface LinkLsa extends LsaBody {
    String neighbour();

    Port local();
  }

  /** A TE LSA (RFC 3630). */
  record TeLsa(String neighbour, Port local, Port remote, TeFigures te) implements LinkLsa {}

  /**
   * An extended link LSA (RFC 7684).
   *
   * @param labels by the neighbour on a LAN, or under "" for the link's own or its designated
   *     router
   */
  record ExtendedLinkLsa(String neighbour, Port local, Map<String, Integer> labels)
      implements LinkLsa {}

  /** A router information LSA (RFC 7770). */
  record RouterInformationLsa(List<LabelBlock> srgb, OptionalInt msd) implements LsaBody {}

  /** An extended prefix LSA that holds a node SID. */
  record NodeSidLsa(Prefix prefix, long index) implements LsaBody {}
}
