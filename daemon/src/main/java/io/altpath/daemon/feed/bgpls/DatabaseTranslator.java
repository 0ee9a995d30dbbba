package io.altpath.daemon.feed.bgpls;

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
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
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
  /**
   * What a router's routes come to.
   *
   * @param router null for want of a Node NLRI
   * @param leftOut how many of its directions of links are not used
   */
  private record Translated(@Nullable IgpRouter router, int leftOut) {}

  private record AreaKey(NodeDescriptor.Protocol protocol, long instance, long area) {
    boolean contains(NodeDescriptor node) {
      return protocol == node.protocol() && instance == node.instance() && area == node.area();
    }
  }

  /** The routers and LANs of one area. */
  private record Members(AreaKey area, List<IgpRouter> routers, List<Pseudonode> lans) {}

  private final Optional<ExportedIgp> wanted;
  private final Map<NodeDescriptor, List<Advertisement>> nodes = new TreeMap<>();
  private final Map<NodeDescriptor, String> statedIds = new TreeMap<>();
  private final Map<NodeDescriptor, Translated> routers = new HashMap<>();
  private final Map<NodeDescriptor, Pseudonode> lans = new HashMap<>();
  private RouterIds ids = new RouterIds(Map.of());
  private List<String> idWarnings = List.of();

  DatabaseTranslator(Optional<ExportedIgp> wanted) {
    this.wanted = wanted;
  }

  /** Takes all that some nodes advertise now, and returns the whole database. */
  LinkStateDatabase translate(Map<NodeDescriptor, List<Advertisement>> changed, Warnings warnings) {
    take(changed);
    idWarnings.forEach(warnings::add);
    // The same link in two IGPs would pass for two, and their metrics do not add up.
    ExportedIgp igp =
        wanted
            .or(() -> nodes.keySet().stream().findFirst().map(ExportedIgp::of))
            .orElse(ExportedIgp.ISIS);
    Deque<Members> areas = new ArrayDeque<>();
    Map<String, List<IgpPrefix>> externals = new HashMap<>();
    nodes.forEach(
        (node, advertised) -> {
          if (areas.isEmpty() || !areas.getLast().area.contains(node)) {
            AreaKey area = new AreaKey(node.protocol(), node.instance(), node.area());
            areas.add(new Members(area, new ArrayList<>(), new ArrayList<>()));
          }
          if (ExportedIgp.of(node) != igp) {
            warnings.count(
                "node", "of " + EnumWords.of(ExportedIgp.of(node)) + " left out; see bgpls.igp");
          } else if (node.isLan()) {
            areas.getLast().lans.add(lans.computeIfAbsent(node, key -> lan(node, advertised)));
          } else {
            IgpRouter router = router(node, advertised, warnings);
            if (router != null) {
              areas.getLast().routers.add(router);
            } else {
              addExternals(node, advertised, externals);
            }
          }
        });
    return new LinkStateDatabase(
        igp == ExportedIgp.ISIS ? LinkStateDatabase.Protocol.ISIS : LinkStateDatabase.Protocol.OSPF,
        "",
        areas.stream()
            .filter(each -> !each.routers.isEmpty())
            .map(each -> area(each.area, each.routers, each.lans))
            .toList(),
        externals);
  }

  private void take(Map<NodeDescriptor, List<Advertisement>> changed) {
    boolean renamed = false;
    for (Map.Entry<NodeDescriptor, List<Advertisement>> each : changed.entrySet()) {
      NodeDescriptor node = each.getKey();
      routers.remove(node);
      lans.remove(node);
      if (each.getValue().isEmpty()) {
        nodes.remove(node);
        renamed |= statedIds.remove(node) != null;
      } else {
        nodes.put(node, each.getValue());
        String id = RouterIds.stated(node, each.getValue());
        renamed |= !id.equals(statedIds.put(node, id));
      }
    }
    if (renamed) {
      Warnings warnings = new Warnings();
      RouterIds named = ids.after(statedIds, warnings);
      idWarnings = warnings.lines();
      if (!named.equals(ids)) {
        ids = named;
        lans.clear();
        routers.replaceAll(this::translateAgain);
      }
    }
  }

  private @Nullable IgpRouter router(
      NodeDescriptor node, List<Advertisement> advertised, Warnings warnings) {
    Translated known = routers.get(node);
    if (known == null) {
      known = translateRouter(node, advertised);
      routers.put(node, known);
    }
    for (int i = 0; i < known.leftOut; i++) {
      warnings.count(
          "link direction",
          known.router == null
              ? "left out, for want of a Node NLRI"
              : "left out, for want of an IGP metric");
    }
    return known.router;
  }

  /** One that comes out the same stays the very object, by which all later steps know it. */
  private Translated translateAgain(NodeDescriptor node, Translated known) {
    Translated again = translateRouter(node, nodes.getOrDefault(node, List.of()));
    return again.equals(known) ? known : again;
  }

  private Translated translateRouter(NodeDescriptor node, List<Advertisement> advertised) {
    IgpRouter router = new RouterTranslator(node, advertised, ids).translate();
    int leftOut = 0;
    for (Advertisement each : advertised) {
      if (each.nlri().subject() instanceof Nlri.HalfLink
          && (router == null || each.attribute().link().igpMetric() == LinkStateAttribute.ABSENT)) {
        leftOut++;
      }
    }
    return new Translated(router, leftOut);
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
