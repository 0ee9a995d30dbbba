package io.altpath.daemon.model.igp.view;

import com.google.common.base.Preconditions;
import com.google.common.collect.ImmutableListMultimap;
import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpArea;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpPrefix.RouteType;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Prefix;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Collects plain nodes and links into a {@link ForwardingView}. Add the nodes first. */
public final class PlainViewBuilder {
  private final Map<String, Integer> indices = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final List<List<Prefix>> prefixes = new ArrayList<>();
  private final BitSet noTransit = new BitSet();
  private final List<AreaGraph.Edge> edges = new ArrayList<>();

  PlainViewBuilder() {}

  /** Adds a node, which advertises its prefixes at metric 0. */
  public PlainViewBuilder node(String id, boolean overloaded, List<Prefix> advertised) {
    Preconditions.checkArgument(indices.putIfAbsent(id, names.size()) == null, "%s twice", id);
    noTransit.set(names.size(), overloaded);
    names.add(id);
    prefixes.add(List.copyOf(advertised));
    return this;
  }

  /** Adds one direction of a link. At IS-IS's highest metric it carries nothing (RFC 5305). */
  public PlainViewBuilder direction(String link, String from, String to, long igpMetric) {
    if (igpMetric != IgpAdjacency.MAX_ISIS_METRIC) {
      edges.add(
          new AreaGraph.Edge(index(from), index(to), igpMetric, new Hop(link, from, to), null));
    }
    return this;
  }

  /** Returns the view, which takes over what was collected: add nothing afterwards. */
  public ForwardingView build() {
    return view(edges);
  }

  private ForwardingView view(List<AreaGraph.Edge> present) {
    AreaGraph area = new AreaGraph(IgpArea.Kind.BACKBONE, names.size(), present, noTransit);
    return new ForwardingView(
        indices,
        family -> domain(area, family),
        null,
        lost -> view(present.stream().filter(edge -> !lost.contains(edge.hop().link())).toList()));
  }

  private RoutingDomain domain(AreaGraph area, AddressFamily family) {
    List<PrefixTable.Origin> origins = new ArrayList<>();
    for (int node = 0; node < names.size(); node++) {
      for (Prefix prefix : prefixes.get(node)) {
        if (prefix.family() == family) {
          origins.add(
              new PrefixTable.Origin(node, area, new IgpPrefix(prefix, RouteType.INTRA_AREA, 0)));
        }
      }
    }
    return new RoutingDomain(
        LinkStateDatabase.Protocol.OSPF,
        names,
        ForwardingView.ABSENT,
        List.of(area),
        new PrefixTable(origins),
        new BitSet(),
        ImmutableListMultimap.of(),
        Map.of(),
        false);
  }

  private int index(String node) {
    return Objects.requireNonNull(indices.get(node), node);
  }
}
