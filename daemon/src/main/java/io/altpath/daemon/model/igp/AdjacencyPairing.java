package io.altpath.daemon.model.igp;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import io.altpath.daemon.model.igp.IgpAdjacency.Port;
import io.altpath.daemon.model.igp.IgpLink.Direction;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.storage.Alignment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Pairs adjacencies into links, and names those. The result does not depend on the order of the
 * database.
 *
 * <p>A link is named after the interfaces at its ends: "10.0.12.1-10.0.12.2", with "ROUTER#INDEX"
 * for an unnumbered one, and the router alone where nothing is known. Parallel links that this does
 * not tell apart get "#2" and so on, in the order of their metrics.
 */
public final class AdjacencyPairing {
  private static final Comparator<IgpRouter> BY_SYSTEM_ID =
      Comparator.comparingLong(IgpRouter::systemId);

  private static final Comparator<IgpAdjacency> PARALLEL_ORDER =
      Comparator.comparingLong((IgpAdjacency each) -> each.local().index())
          .thenComparing(each -> String.join(" ", each.local().addresses()))
          .thenComparingLong(IgpAdjacency::metric)
          .thenComparing(each -> each.te().toString());

  private enum Match {
    CONFIRMED,
    POSSIBLE,
    REFUTED
  }

  /** A router's links, each with the id that it gets unless another link has that. */
  private record Neighbours(List<IgpLink> links, List<Direction> unpaired) {}

  /** A LAN's links, and the routers that they were made from. */
  private record Mesh(List<IgpRouter> members, List<IgpLink> links) {}

  /** What is kept of an area from one database to the next. */
  private static final class PairedArea {
    private final Map<String, IgpRouter> byId = new HashMap<>();
    private List<IgpRouter> routers = List.of();

    /** For each of the routers, its links to those of higher system ids. */
    private List<Neighbours> neighbours = List.of();

    private Map<Pseudonode, Mesh> lans = Map.of();

    AreaLinks next(IgpArea area) {
      pairRouters(area.routers());
      List<IgpLink> links = new ArrayList<>();
      List<Direction> unpaired = new ArrayList<>();
      neighbours.forEach(
          each -> {
            add(each.links, links);
            unpaired.addAll(each.unpaired);
          });
      Map<Pseudonode, Mesh> meshes = new HashMap<>();
      for (Pseudonode lan :
          area.pseudonodes().stream().sorted(Comparator.comparing(Pseudonode::id)).toList()) {
        Mesh mesh = mesh(lan, byId, lans.get(lan));
        meshes.put(lan, mesh);
        add(mesh.links, links);
      }
      lans = meshes;
      return new AreaLinks(area, links, unpaired);
    }

    /** Pairs again the routers that have changed, and those that one of them lists or did list. */
    private void pairRouters(List<IgpRouter> listed) {
      List<IgpRouter> ordered = new ArrayList<>(listed);
      ordered.sort(BY_SYSTEM_ID);
      boolean wereDistinct = byId.size() == routers.size();
      Alignment<IgpRouter> change = Alignment.of(routers, ordered);
      change.removed().forEach(router -> byId.remove(router.id()));
      change.added().forEach(router -> byId.put(router.id(), router));
      if (!wereDistinct || byId.size() != ordered.size()) {
        // Of two routers with one id, the last counts.
        byId.clear();
        listed.forEach(router -> byId.put(router.id(), router));
        neighbours = ordered.stream().map(near -> pairNeighbours(near, byId)).toList();
      } else {
        Set<String> affected = new HashSet<>();
        for (IgpRouter router : change.changed()) {
          router.adjacencies().forEach(adjacency -> affected.add(adjacency.neighbour()));
        }
        List<Neighbours> found =
            new ArrayList<>(change.map(neighbours, near -> pairNeighbours(near, byId)));
        IntStream.range(0, ordered.size())
            .filter(
                i -> change.earlier(i) != Alignment.NONE && affected.contains(ordered.get(i).id()))
            .forEach(i -> found.set(i, pairAgain(ordered.get(i), found.get(i))));
        neighbours = found;
      }
      routers = ordered;
    }

    /**
     * Pairs a router that has not changed. Its links to others that have not stay the same objects.
     */
    private Neighbours pairAgain(IgpRouter near, Neighbours known) {
      IdentityHashMap<IgpAdjacency, IgpLink> kept = new IdentityHashMap<>();
      known.links.forEach(link -> kept.put(link.forward().adjacency(), link));
      Neighbours found = pairNeighbours(near, byId);
      found.links.replaceAll(link -> reused(kept.get(link.forward().adjacency()), link));
      return found;
    }

    @SuppressWarnings("ReferenceEquality") // A router that is merely equal gets new links.
    private static IgpLink reused(@Nullable IgpLink old, IgpLink link) {
      return old != null
              && old.back().from() == link.back().from()
              && old.back().adjacency() == link.back().adjacency()
          ? old
          : link;
    }
  }

  /** The link that last had an id, and the index of its area. */
  private record Claim(IgpLink link, int area) {}

  private Map<String, PairedArea> byArea = Map.of();

  /** The links of all areas before any is numbered, and their ids. */
  private List<IgpLink> unnumbered = List.of();

  private final Multiset<String> ids = HashMultiset.create();

  /** Returns the links of each area, in the order of the areas. */
  public static List<AreaLinks> pair(LinkStateDatabase database) {
    return new AdjacencyPairing().next(database);
  }

  /**
   * Likewise, but pairs again only around the routers that are not the very objects of the last
   * database. For one thread.
   */
  public List<AreaLinks> next(LinkStateDatabase database) {
    Map<String, PairedArea> paired = new HashMap<>();
    List<AreaLinks> areas = new ArrayList<>();
    List<IgpLink> all = new ArrayList<>();
    for (IgpArea area : database.areas()) {
      PairedArea now = Objects.requireNonNullElseGet(byArea.get(area.id()), PairedArea::new);
      AreaLinks links = now.next(area);
      paired.put(area.id(), now);
      areas.add(links);
      all.addAll(links.links());
    }
    Alignment<IgpLink> change = Alignment.of(unnumbered, all);
    change.removed().forEach(link -> ids.remove(link.id()));
    change.added().forEach(link -> ids.add(link.id()));
    unnumbered = all;
    byArea = paired;
    return ids.size() == ids.elementSet().size() ? List.copyOf(areas) : numbered(areas);
  }

  private static void add(List<IgpLink> more, List<IgpLink> links) {
    InputLimits.requireAtMost((long) links.size() + more.size(), InputLimits.LINKS, "links");
    links.addAll(more);
  }

  private List<AreaLinks> numbered(List<AreaLinks> areas) {
    Map<String, Claim> claims = Maps.newHashMapWithExpectedSize(ids.size());
    List<AreaLinks> numbered = new ArrayList<>();
    for (AreaLinks each : areas) {
      List<IgpLink> links = new ArrayList<>(each.links());
      links.replaceAll(link -> claim(link, numbered.size(), claims));
      numbered.add(new AreaLinks(each.area(), links, each.unpaired()));
    }
    return List.copyOf(numbered);
  }

  private static Neighbours pairNeighbours(IgpRouter near, Map<String, IgpRouter> routers) {
    Neighbours found = new Neighbours(new ArrayList<>(), new ArrayList<>());
    List<IgpRouter> neighbours = new ArrayList<>();
    for (IgpAdjacency adjacency : near.adjacencies()) {
      IgpRouter far = routers.get(adjacency.neighbour());
      if (far == null || adjacency.kind() == IgpAdjacency.Kind.LAN) {
        continue;
      }
      if (adjacency.kind() == IgpAdjacency.Kind.VIRTUAL) {
        if (!towards(far, near.id(), IgpAdjacency.Kind.VIRTUAL).isEmpty()) {
          found.unpaired.add(new Direction(near, far, adjacency, adjacency.local()));
        }
      } else if (far.systemId() > near.systemId()) {
        neighbours.add(far);
      }
    }
    neighbours.sort(BY_SYSTEM_ID);
    for (int i = 0; i < neighbours.size(); i++) {
      if (i == 0 || BY_SYSTEM_ID.compare(neighbours.get(i - 1), neighbours.get(i)) != 0) {
        pairParallel(near, neighbours.get(i), found);
      }
    }
    return found;
  }

  private static void pairParallel(IgpRouter near, IgpRouter far, Neighbours paired) {
    List<IgpAdjacency> out = towards(near, far.id(), IgpAdjacency.Kind.POINT_TO_POINT);
    List<IgpAdjacency> back = towards(far, near.id(), IgpAdjacency.Kind.POINT_TO_POINT);
    if (back.isEmpty()) {
      return;
    }
    for (Match wanted : List.of(Match.CONFIRMED, Match.POSSIBLE)) {
      if (wanted == Match.POSSIBLE && out.size() != back.size()) {
        break; // Only their order could pair them, and one is missing.
      }
      for (Iterator<IgpAdjacency> rest = out.iterator(); rest.hasNext(); ) {
        IgpAdjacency one = rest.next();
        int found = Iterables.indexOf(back, other -> match(one, other) == wanted);
        if (found >= 0) {
          rest.remove();
          IgpAdjacency other = back.remove(found);
          paired.links.add(
              link(
                  new Direction(near, far, one, either(one.local(), other.remote())),
                  new Direction(far, near, other, either(other.local(), one.remote())),
                  null));
        }
      }
    }
    out.forEach(each -> paired.unpaired.add(new Direction(near, far, each, each.local())));
    back.forEach(each -> paired.unpaired.add(new Direction(far, near, each, each.local())));
  }

  private static Mesh mesh(Pseudonode lan, Map<String, IgpRouter> routers, @Nullable Mesh known) {
    List<IgpRouter> members =
        lan.routers().stream()
            .flatMap(id -> Stream.ofNullable(routers.get(id)))
            .sorted(BY_SYSTEM_ID)
            .toList();
    if (known != null && Alignment.of(known.members, members).isUnchanged()) {
      return known;
    }
    List<IgpLink> links = new ArrayList<>();
    List<List<IgpAdjacency>> attachments =
        members.stream().map(each -> towards(each, lan.id(), IgpAdjacency.Kind.LAN)).toList();
    for (int i = 0; i < members.size(); i++) {
      for (int j = i + 1; j < members.size(); j++) {
        for (IgpAdjacency one : attachments.get(i)) {
          for (IgpAdjacency other : attachments.get(j)) {
            InputLimits.requireAtMost(links.size() + 1L, InputLimits.LINKS, "links");
            links.add(
                link(
                    new Direction(members.get(i), members.get(j), one, one.local()),
                    new Direction(members.get(j), members.get(i), other, other.local()),
                    lan));
          }
        }
      }
    }
    return new Mesh(members, links);
  }

  private static IgpLink link(Direction forward, Direction back, @Nullable Pseudonode lan) {
    String stem = name(forward) + "-" + name(back);
    if (lan != null && forward.port().equals(Port.UNKNOWN) && back.port().equals(Port.UNKNOWN)) {
      // Or it would pass for a point-to-point link that joins the same routers in another level.
      stem += "#lan";
    }
    return new IgpLink(stem, forward, back, lan);
  }

  /** Numbers a link whose id another has in this area, or in any area between other routers. */
  private static IgpLink claim(IgpLink link, int area, Map<String, Claim> claims) {
    Claim own = new Claim(link, area);
    String id = link.id();
    for (int n = 2; ; n++) {
      Claim other = claims.putIfAbsent(id, own);
      if (other == null || (other.area != area && hasSameEnds(other.link, link))) {
        claims.put(id, own);
        return n == 2 ? link : new IgpLink(id, link.forward(), link.back(), link.lan());
      }
      id = link.id() + "#" + n;
    }
  }

  private static boolean hasSameEnds(IgpLink one, IgpLink other) {
    return one.forward().from().id().equals(other.forward().from().id())
        && one.forward().to().id().equals(other.forward().to().id());
  }

  private static List<IgpAdjacency> towards(IgpRouter router, String id, IgpAdjacency.Kind kind) {
    List<IgpAdjacency> found = new ArrayList<>(1);
    for (IgpAdjacency adjacency : router.adjacencies()) {
      if (adjacency.kind() == kind && adjacency.neighbour().equals(id)) {
        found.add(adjacency);
      }
    }
    found.sort(PARALLEL_ORDER);
    return found;
  }

  private static Match match(IgpAdjacency one, IgpAdjacency other) {
    Match out = leadsTo(one, other);
    Match back = leadsTo(other, one);
    return out == Match.POSSIBLE || back == Match.REFUTED ? back : out;
  }

  /** Judges by what one adjacency says of its far end. */
  private static Match leadsTo(IgpAdjacency one, IgpAdjacency other) {
    Port expected = one.remote();
    Port actual = other.local();
    if (one.subnet() != null && other.subnet() != null) {
      return verdict(
          one.subnet().contains(other.subnet()) || other.subnet().contains(one.subnet()));
    }
    if (expected.index() != 0 && actual.index() != 0) {
      return verdict(expected.index() == actual.index());
    }
    if (expected.addresses().isEmpty() || actual.addresses().isEmpty()) {
      return Match.POSSIBLE;
    }
    return verdict(!Collections.disjoint(expected.addresses(), actual.addresses()));
  }

  private static Match verdict(boolean same) {
    return same ? Match.CONFIRMED : Match.REFUTED;
  }

  /** A router without TE gives no address, but its neighbour may give it. */
  private static Port either(Port own, Port hearsay) {
    return own.index() == 0 && own.addresses().isEmpty() ? hearsay : own;
  }

  private static String name(Direction direction) {
    Port port = direction.port();
    if (!port.addresses().isEmpty()) {
      return port.addresses().get(0);
    }
    return direction.from().id() + (port.index() == 0 ? "" : "#" + port.index());
  }
}
