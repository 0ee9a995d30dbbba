package io.altpath.daemon.model.igp;

import com.google.common.collect.Iterables;
import io.altpath.daemon.model.igp.IgpAdjacency.Port;
import io.altpath.daemon.model.igp.IgpLink.Direction;
import io.altpath.daemon.support.input.InputLimits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

  /** The ends of each id in any area so far. */
  private final Map<String, List<String>> endsById;

  private final Set<String> ids = new HashSet<>();
  private final Map<String, IgpRouter> routers = new HashMap<>();
  private final List<IgpLink> links = new ArrayList<>();
  private final List<Direction> unpaired = new ArrayList<>();

  private AdjacencyPairing(Map<String, List<String>> endsById) {
    this.endsById = endsById;
  }

  /** Returns the links of each area, in the order of the areas. */
  public static List<AreaLinks> pair(LinkStateDatabase database) {
    Map<String, List<String>> endsById = new HashMap<>();
    return database.areas().stream()
        .map(area -> new AdjacencyPairing(endsById).pair(area))
        .toList();
  }

  private AreaLinks pair(IgpArea area) {
    area.routers().forEach(router -> routers.put(router.id(), router));
    area.routers().stream().sorted(BY_SYSTEM_ID).forEach(this::pairNeighbours);
    area.pseudonodes().stream().sorted(Comparator.comparing(Pseudonode::id)).forEach(this::pairLan);
    return new AreaLinks(area, links, unpaired);
  }

  private void pairNeighbours(IgpRouter near) {
    List<IgpRouter> neighbours = new ArrayList<>();
    for (IgpAdjacency adjacency : near.adjacencies()) {
      IgpRouter far = routers.get(adjacency.neighbour());
      if (far == null || adjacency.kind() == IgpAdjacency.Kind.LAN) {
        continue;
      }
      if (adjacency.kind() == IgpAdjacency.Kind.VIRTUAL) {
        if (!towards(far, near.id(), IgpAdjacency.Kind.VIRTUAL).isEmpty()) {
          unpaired.add(new Direction(near, far, adjacency, adjacency.local()));
        }
      } else if (far.systemId() > near.systemId()) {
        neighbours.add(far);
      }
    }
    neighbours.sort(BY_SYSTEM_ID);
    for (int i = 0; i < neighbours.size(); i++) {
      if (i == 0 || BY_SYSTEM_ID.compare(neighbours.get(i - 1), neighbours.get(i)) != 0) {
        pairParallel(near, neighbours.get(i));
      }
    }
  }

  private void pairParallel(IgpRouter near, IgpRouter far) {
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
          add(
              new Direction(near, far, one, either(one.local(), other.remote())),
              new Direction(far, near, other, either(other.local(), one.remote())),
              null);
        }
      }
    }
    out.forEach(each -> unpaired.add(new Direction(near, far, each, each.local())));
    back.forEach(each -> unpaired.add(new Direction(far, near, each, each.local())));
  }

  private void pairLan(Pseudonode lan) {
    List<IgpRouter> members =
        lan.routers().stream()
            .flatMap(id -> Stream.ofNullable(routers.get(id)))
            .sorted(BY_SYSTEM_ID)
            .toList();
    List<List<IgpAdjacency>> attachments =
        members.stream().map(each -> towards(each, lan.id(), IgpAdjacency.Kind.LAN)).toList();
    for (int i = 0; i < members.size(); i++) {
      for (int j = i + 1; j < members.size(); j++) {
        for (IgpAdjacency one : attachments.get(i)) {
          for (IgpAdjacency other : attachments.get(j)) {
            add(
                new Direction(members.get(i), members.get(j), one, one.local()),
                new Direction(members.get(j), members.get(i), other, other.local()),
                lan);
          }
        }
      }
    }
  }

  private void add(Direction forward, Direction back, @Nullable Pseudonode lan) {
    InputLimits.requireAtMost(links.size() + 1L, InputLimits.LINKS, "links");
    String stem = name(forward) + "-" + name(back);
    if (lan != null && forward.port().equals(Port.UNKNOWN) && back.port().equals(Port.UNKNOWN)) {
      // Or it would pass for a point-to-point link that joins the same routers in another level.
      stem += "#lan";
    }
    List<String> ends = List.of(forward.from().id(), forward.to().id());
    String id = stem;
    for (int n = 2; !endsById.computeIfAbsent(id, key -> ends).equals(ends) || !ids.add(id); n++) {
      id = stem + "#" + n;
    }
    links.add(new IgpLink(id, forward, back, lan));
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
    return own.equals(Port.UNKNOWN) ? hearsay : own;
  }

  private static String name(Direction direction) {
    Port port = direction.port();
    if (!port.addresses().isEmpty()) {
      return port.addresses().get(0);
    }
    return direction.from().id() + (port.index() == 0 ? "" : "#" + port.index());
  }
}
