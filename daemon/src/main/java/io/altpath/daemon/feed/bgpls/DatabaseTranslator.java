package io.altpath.daemon.feed.bgpls;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import io.altpath.daemon.model.igp.IgpArea;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpRouter;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.model.igp.Pseudonode;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.daemon.wire.bgp.LinkStateAttribute;
import io.altpath.daemon.wire.bgp.Nlri;
import io.altpath.daemon.wire.bgp.NodeDescriptor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Turns BGP-LS routes into the database of their IGP. It translates again only the routers that
 * have changed. For one thread.
 */
final class DatabaseTranslator {
  /** Keeps an area's nodes together, and the areas in the order that a database has them. */
  static final Comparator<NodeDescriptor> NODE_ORDER =
      Comparator.comparing(NodeDescriptor::protocol)
          .thenComparingLong(NodeDescriptor::instance)
          .thenComparingLong(NodeDescriptor::area)
          .thenComparingLong(NodeDescriptor::router)
          .thenComparingLong(NodeDescriptor::pseudonode);

  private record AreaKey(NodeDescriptor.Protocol protocol, long instance, long area) {}

  private final Optional<ExportedIgp> wanted;
  private final Map<NodeDescriptor, List<Advertisement>> nodes = new TreeMap<>(NODE_ORDER);
  private final Map<NodeDescriptor, IgpRouter> routers = new HashMap<>();
  private RouterIds ids = new RouterIds(Map.of());

  DatabaseTranslator(Optional<ExportedIgp> wanted) {
    this.wanted = wanted;
  }

  /** Takes all that some nodes advertise now, and returns the whole database. */
  LinkStateDatabase translate(Map<NodeDescriptor, List<Advertisement>> changed, Warnings warnings) {
    changed.forEach(
        (node, advertised) -> {
          routers.remove(node);
          nodes.compute(node, (key, old) -> advertised.isEmpty() ? null : advertised);
        });
    RouterIds named = ids.after(nodes, warnings);
    if (!named.equals(ids)) {
      ids = named;
      routers.clear();
    }
    // The same link in two IGPs would pass for two, and their metrics do not add up.
    ExportedIgp igp =
        wanted
            .or(() -> nodes.keySet().stream().findFirst().map(ExportedIgp::of))
            .orElse(ExportedIgp.ISIS);
    Map<AreaKey, List<IgpRouter>> members = new LinkedHashMap<>();
    ListMultimap<AreaKey, Pseudonode> lans = ArrayListMultimap.create();
    Map<String, List<IgpPrefix>> externals = new HashMap<>();
    nodes.forEach(
        (node, advertised) -> {
          AreaKey area = new AreaKey(node.protocol(), node.instance(), node.area());
          if (ExportedIgp.of(node) != igp) {
            warnings.count(
                "node", "of " + EnumWords.of(ExportedIgp.of(node)) + " left out; see bgpls.igp");
          } else if (node.isLan()) {
            lans.put(area, lan(node, advertised));
          } else {
            IgpRouter router = router(node, advertised, warnings);
            if (router != null) {
              members.computeIfAbsent(area, key -> new ArrayList<>()).add(router);
            } else {
              addExternals(node, advertised, externals);
            }
          }
        });
    List<IgpArea> areas = new ArrayList<>();
    members.forEach((key, inArea) -> areas.add(area(key, inArea, lans.get(key))));
    return new LinkStateDatabase(
        igp == ExportedIgp.ISIS ? LinkStateDatabase.Protocol.ISIS : LinkStateDatabase.Protocol.OSPF,
        "",
        areas,
        externals);
  }

  private @Nullable IgpRouter router(
      NodeDescriptor node, List<Advertisement> advertised, Warnings warnings) {
    IgpRouter router =
        routers.computeIfAbsent(
            node, key -> new RouterTranslator(node, advertised, ids).translate());
    for (Advertisement each : advertised) {
      if (each.nlri().subject() instanceof Nlri.HalfLink) {
        if (router == null) {
          warnings.count("link direction", "left out, for want of a Node NLRI");
        } else if (each.attribute().link().igpMetric() == LinkStateAttribute.ABSENT) {
          warnings.count("link direction", "left out, for want of an IGP metric");
        }
      }
    }
    return router;
  }

  /** OSPF's AS-external prefixes belong to no area, so their node has no NLRI of its own. */
  private void addExternals(
      NodeDescriptor node, List<Advertisement> advertised, Map<String, List<IgpPrefix>> externals) {
    for (IgpPrefix prefix : RouterTranslator.prefixes(advertised)) {
      if (prefix.type().isExternal()) {
        externals.computeIfAbsent(ids.of(node), id -> new ArrayList<>()).add(prefix);
      }
    }
  }

  private Pseudonode lan(NodeDescriptor node, List<Advertisement> advertised) {
    Set<String> attached = new TreeSet<>();
    for (Advertisement each : advertised) {
      if (each.nlri().subject() instanceof Nlri.HalfLink link && !link.remote().isLan()) {
        attached.add(ids.of(link.remote()));
      }
    }
    List<IgpPrefix> prefixes = RouterTranslator.prefixes(advertised);
    return new Pseudonode(
        ids.of(node), prefixes.isEmpty() ? null : prefixes.get(0).prefix(), attached);
  }

  private static IgpArea area(AreaKey key, List<IgpRouter> routers, List<Pseudonode> lans) {
    String id =
        switch (key.protocol) {
          case ISIS_LEVEL_1 -> "level-1";
          case ISIS_LEVEL_2 -> "level-2";
          case OSPF_V2, OSPF_V3 -> NodeDescriptor.dotted(key.area);
        };
    boolean backbone = key.protocol == NodeDescriptor.Protocol.ISIS_LEVEL_2 || key.area == 0;
    return new IgpArea(
        key.instance == 0 ? id : id + " of instance " + Long.toUnsignedString(key.instance),
        backbone ? IgpArea.Kind.BACKBONE : IgpArea.Kind.NORMAL,
        routers,
        lans);
  }
}
