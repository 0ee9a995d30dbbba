package io.altpath.daemon.policy.steering;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.net.InetAddresses;
import io.altpath.daemon.files.lsdb.SavedLab;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.Overlay;
import io.altpath.daemon.model.TopologyRecord;
import io.altpath.daemon.model.graph.LeavingArcs;
import io.altpath.daemon.model.igp.AdjacencyPairing;
import io.altpath.daemon.model.igp.AreaLinks;
import io.altpath.daemon.model.igp.IgpTopology;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.daemon.model.igp.view.Hop;
import io.altpath.daemon.model.igp.view.NodeSidRouting;
import io.altpath.daemon.policy.EncodedPath;
import io.altpath.daemon.policy.Encoding;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PrefixCoverage;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.graph.Network;
import io.altpath.qos.Cost;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;

/** Follows what is pushed as the routers of a saved lab would, with its areas, LANs and SRGBs. */
class SegmentEncoderTest {
  private static final TrafficClass MANY =
      TrafficClass.builder().cost(Cost.METRIC).paths(12).build();

  private LinkState state;
  private ForwardingView igp;
  private int nodeSegments;

  @Test
  void labelsKeepPacketsOnTheirPath() {
    for (SavedLab lab : SavedLab.values()) {
      checkAllPaths(lab, Encoding.MPLS);
    }
  }

  @Test
  void srv6SidsKeepPacketsOnTheirPath() {
    checkAllPaths(SavedLab.ISIS_10, Encoding.SRV6);
  }

  private void checkAllPaths(SavedLab lab, Encoding encoding) {
    load(lab.database());
    Snapshot snapshot = Snapshot.hypothetical(state, state.network(), 0, igp);
    Policy policy =
        new Policy("p", List.of(Prefix.parse("10.99.0.0/16")), Set.of(), "", "default", encoding);
    TunnelViews views = new TunnelViews();
    nodeSegments = 0;
    for (int from = 0; from < state.network().nodes().size(); from++) {
      for (Route route : new Solver().routes(state.network(), MANY, from)) {
        PolicyContext context =
            new PolicyContext(
                policy, snapshot, null, MANY, from, route.destination(), List.of(), null);
        for (Path path : route.paths()) {
          SegmentEncoder encoder = new SegmentEncoder(context, new HashMap<>(), views);
          if (encoder.whyIneligible(path) == null) {
            EncodedPath pushed =
                encoder.encode(
                    path, new SteeredWay(path, Set.of(), 0, 0, false), PrefixCoverage.WHOLE);
            assertEquals(path.linkIds(), follow(path.arc(0), pushed), lab.name());
          }
        }
      }
    }
    assertTrue(nodeSegments > 0, lab.name());
  }

  /** Adds what FRR does not advertise: a SID that decapsulates, and an address on every link. */
  private void load(LinkStateDatabase database) {
    List<AreaLinks> areas = AdjacencyPairing.pair(database);
    igp = ForwardingView.of(database, areas);
    TopologyRecord read = new IgpTopology(IgpTopology.DEFAULT_CLASS_TYPE).of(database, areas);
    Overlay<LinkDirection> address = LinkDirection.builder().addresses(List.of("fd99::1")).build();
    state =
        LinkState.of(
                new TopologyRecord(
                    Lists.transform(
                        read.nodes(),
                        node -> NodeRecord.builder("").srv6Sid("fd99::d").build().over(node)),
                    Lists.transform(
                        read.links(), link -> link.map((tail, each) -> address.over(each)))))
            .after(List.of(), igp);
  }

  private List<String> follow(int firstArc, EncodedPath pushed) {
    Network network = state.network();
    List<String> links = new ArrayList<>(List.of(network.linkId(Network.linkOf(firstArc))));
    int at = network.head(firstArc);
    for (int label : pushed.labels()) {
      List<LabelBlock> srgb = state.node(at).srgb();
      at =
          step(
              at,
              arc ->
                  state
                          .link(Network.linkOf(arc))
                          .leaving(network.nodeId(network.tail(arc)))
                          .label()
                          .orElse(-1)
                      == label,
              node ->
                  node.sidIndex().isPresent()
                          && LabelBlock.label(srgb, node.sidIndex().getAsLong()).orElse(-1) == label
                      ? node.id()
                      : "",
              links);
    }
    NodeSidRouting srv6 = igp.nodeSids(AddressFamily.IPV6);
    for (int i = 0; i < pushed.sids().size() - 1; i++) {
      String sid = InetAddresses.toAddrString(pushed.sids().get(i));
      at =
          step(
              at,
              arc -> state.segments().sid(arc).equals(sid),
              node -> srv6.endSid(node.id()).equals(sid) ? sid : "",
              links);
    }
    return links;
  }

  /**
   * Follows one segment, which is that of an arc, or else of the node that has an address for it.
   */
  private int step(
      int from, IntPredicate isOfArc, Function<NodeRecord, String> addressOf, List<String> links) {
    Network network = state.network();
    for (int arc : LeavingArcs.in(network).of(from)) {
      if (isOfArc.test(arc)) {
        links.add(network.linkId(Network.linkOf(arc)));
        return network.head(arc);
      }
    }
    NodeRecord end =
        Iterables.getOnlyElement(
            Iterables.filter(state.topology().nodes(), node -> !addressOf.apply(node).isEmpty()));
    Prefix address = Prefix.of(IpAddresses.parse(addressOf.apply(end)));
    for (String router = network.nodeId(from); !router.equals(end.id()); nodeSegments++) {
      Hop hop = Iterables.getOnlyElement(igp.route(router, address).nextHops());
      links.add(hop.link());
      router = hop.to();
    }
    return network.nodeIndex(end.id());
  }
}
