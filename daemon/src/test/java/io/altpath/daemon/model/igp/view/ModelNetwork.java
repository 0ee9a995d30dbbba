package io.altpath.daemon.model.igp.view;

import com.google.common.collect.Sets;
import com.google.common.primitives.Longs;
import io.altpath.daemon.model.igp.AdjacencyPairing;
import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpAdjacency.Port;
import io.altpath.daemon.model.igp.IgpArea;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpPrefix.RouteType;
import io.altpath.daemon.model.igp.IgpRouter;
import io.altpath.daemon.model.igp.IgpRouter.Flag;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.model.igp.LinkStateDatabase.Protocol;
import io.altpath.daemon.model.igp.SegmentRouting;
import io.altpath.daemon.model.igp.TeFigures;
import io.altpath.daemon.support.net.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * A small network with every router's table, worked out plainly and with knowledge of everything.
 * Area 0 is the backbone. It also gives the part of that which each router's database holds.
 */
final class ModelNetwork {
  static final int AREAS = 3;
  private static final long FAR = 1L << 40;

  /** A link, with its metric from a and from b. */
  record Wire(int a, int b, int area, int out, int back) {}

  /** A prefix that a router advertises. An external's area is -1. */
  record Owner(int router, int area, Prefix prefix, RouteType type, int metric) {}

  /** A route. Its key is compared in order, and ends with the cost. No next hops: it delivers. */
  record Entry(List<Long> key, Set<Integer> next, Set<Integer> areas) {
    long cost() {
      return key.get(key.size() - 1);
    }
  }

  final Protocol protocol;
  final int size;
  final List<Wire> wires;
  final Set<Integer> overloaded;
  final List<Owner> owners;

  /**
   * Whether a border router has a route that its summaries do not show: an equal one in a second
   * area, or a prefix of its own that OSPF reaches more cheaply elsewhere.
   */
  boolean concealsRoutes;

  private final long[][][] distance;
  private final Map<Object, Entry[]> tables = new HashMap<>();
  private final List<Summary> summaries = new ArrayList<>();

  /** The destination is a prefix, or the number of an AS boundary router. */
  private record Summary(int router, int area, Object destination, long metric) {}

  ModelNetwork(
      Protocol protocol, int size, List<Wire> wires, Set<Integer> overloaded, List<Owner> owners) {
    this.protocol = protocol;
    this.size = size;
    this.wires = wires;
    this.overloaded = overloaded;
    this.owners = owners;
    distance = new long[AREAS][][];
    Arrays.setAll(distance, this::floydWarshall);
    for (Prefix prefix : owners.stream().map(Owner::prefix).distinct().toList()) {
      tables.put(prefix, protocol == Protocol.OSPF ? ospf(prefix) : isis(prefix));
    }
  }

  static String name(int router) {
    return "r" + router;
  }

  boolean isIn(int router, int area) {
    return wires.stream()
        .anyMatch(wire -> wire.area == area && (wire.a == router || wire.b == router));
  }

  Set<Integer> neighbours(int router) {
    Set<Integer> found = new TreeSet<>();
    wires.stream()
        .filter(wire -> wire.a == router || wire.b == router)
        .forEach(wire -> found.add(wire.a + wire.b - router));
    return found;
  }

  /** Returns a router's longest match, or null. */
  Entry route(int router, Prefix address) {
    Entry found =
        owners.stream()
            .map(Owner::prefix)
            .filter(prefix -> prefix.contains(address) && tables.get(prefix)[router] != null)
            .max(Comparator.comparingInt(Prefix::length))
            .map(prefix -> tables.get(prefix)[router])
            .orElse(null);
    if (found == null && protocol == Protocol.ISIS && !isIn(router, 0)) {
      for (int border = 0; border < size; border++) {
        for (int area = 1; area < AREAS && isBorder(border); area++) {
          found = better(found, towards(router, area, border, 0, 9));
        }
      }
    }
    return found;
  }

  LinkStateDatabase database(int self) {
    List<IgpArea> areas = new ArrayList<>();
    for (int area = 0; area < AREAS; area++) {
      List<IgpRouter> routers = new ArrayList<>();
      for (int router = 0; router < size && isIn(self, area); router++) {
        if (isIn(router, area)) {
          routers.add(advertisement(router, area));
        }
      }
      if (!routers.isEmpty()) {
        areas.add(
            new IgpArea(
                "" + area,
                area == 0 ? IgpArea.Kind.BACKBONE : IgpArea.Kind.NORMAL,
                routers,
                List.of()));
      }
    }
    Map<String, List<IgpPrefix>> externals = new HashMap<>();
    for (Owner owner : owners) {
      if (owner.area < 0) {
        externals
            .computeIfAbsent(name(owner.router), id -> new ArrayList<>())
            .add(new IgpPrefix(owner.prefix, owner.type, owner.metric));
      }
    }
    return new LinkStateDatabase(protocol, name(self), areas, externals);
  }

  ForwardingView view(int self) {
    LinkStateDatabase database = database(self);
    return ForwardingView.of(database, AdjacencyPairing.pair(database));
  }

  private IgpRouter advertisement(int router, int area) {
    List<IgpAdjacency> adjacencies = new ArrayList<>();
    for (Wire wire : wires) {
      if (wire.area == area && (wire.a == router || wire.b == router)) {
        adjacencies.add(
            new IgpAdjacency(
                IgpAdjacency.Kind.POINT_TO_POINT,
                name(wire.a + wire.b - router),
                wire.a == router ? wire.out : wire.back,
                IgpAdjacency.ABSENT,
                Port.UNKNOWN,
                Port.UNKNOWN,
                null,
                TeFigures.NONE,
                Map.of(),
                Map.of()));
      }
    }
    List<IgpPrefix> prefixes = new ArrayList<>();
    for (Owner owner : owners) {
      if (owner.router == router && (owner.area == area || protocol == Protocol.ISIS)) {
        prefixes.add(new IgpPrefix(owner.prefix, RouteType.INTRA_AREA, owner.metric));
      }
    }
    Map<String, Long> asbrs = new HashMap<>();
    for (Summary summary : summaries) {
      if (summary.router == router && summary.area == area) {
        if (summary.destination instanceof Prefix prefix) {
          prefixes.add(new IgpPrefix(prefix, RouteType.INTER_AREA, summary.metric));
        } else {
          asbrs.put(name((Integer) summary.destination), summary.metric);
        }
      }
    }
    Set<Flag> flags = EnumSet.of(Flag.IPV4);
    if (isBorder(router) && (area > 0 || protocol == Protocol.OSPF)) {
      flags.add(Flag.BORDER);
    }
    if (overloaded.contains(router)) {
      flags.add(Flag.OVERLOADED);
    }
    return new IgpRouter(
        name(router),
        router,
        "",
        flags,
        List.of(),
        adjacencies,
        prefixes,
        asbrs,
        SegmentRouting.NONE);
  }

  private boolean isBorder(int router) {
    return isIn(router, 0) && (isIn(router, 1) || isIn(router, 2));
  }

  private long[][] floydWarshall(int area) {
    long[][] d = new long[size][size];
    for (int i = 0; i < size; i++) {
      Arrays.fill(d[i], FAR);
      d[i][i] = 0;
    }
    for (Wire wire : wires) {
      if (wire.area == area) {
        d[wire.a][wire.b] = Math.min(d[wire.a][wire.b], wire.out);
        d[wire.b][wire.a] = Math.min(d[wire.b][wire.a], wire.back);
      }
    }
    for (int k = 0; k < size; k++) {
      for (int i = 0; i < size && !overloaded.contains(k); i++) {
        for (int j = 0; j < size; j++) {
          d[i][j] = Math.min(d[i][j], d[i][k] + d[k][j]);
        }
      }
    }
    return d;
  }

  private Entry towards(int from, int area, int to, long metric, long... rank) {
    long[][] d = distance[area];
    if (from == to || d[from][to] >= FAR) {
      return null;
    }
    Set<Integer> next = new TreeSet<>();
    for (Wire wire : wires) {
      int far = wire.a + wire.b - from;
      if (wire.area == area
          && (wire.a == from || wire.b == from)
          && (far == to || !overloaded.contains(far))
          && (wire.a == from ? wire.out : wire.back) + d[far][to] == d[from][to]) {
        next.add(far);
      }
    }
    List<Long> key = new ArrayList<>(Longs.asList(rank));
    key.add(d[from][to] + metric);
    return new Entry(key, next, Set.of(area));
  }

  private static int compare(Entry one, Entry other) {
    return Arrays.compare(Longs.toArray(one.key), Longs.toArray(other.key));
  }

  private Entry better(Entry one, Entry other) {
    if (one == null || other == null || compare(one, other) != 0) {
      return other == null || (one != null && compare(one, other) < 0) ? one : other;
    }
    concealsRoutes |= !one.areas.equals(other.areas);
    return new Entry(
        one.key,
        Set.copyOf(Sets.union(one.next, other.next)),
        Set.copyOf(Sets.union(one.areas, other.areas)));
  }

  private Entry[] isis(Prefix prefix) {
    Entry[] table = new Entry[size];
    for (Owner owner : owners) {
      for (int router = 0; router < size && owner.prefix.equals(prefix); router++) {
        for (int area = 0; area < AREAS; area++) {
          table[router] =
              better(
                  table[router],
                  towards(router, area, owner.router, owner.metric, area == 0 ? 1 : 0));
        }
      }
    }
    return delivering(table, prefix);
  }

  private Entry[] ospf(Prefix prefix) {
    List<Owner> all = owners.stream().filter(owner -> owner.prefix.equals(prefix)).toList();
    Entry[] table = new Entry[size];
    for (Owner owner : all) {
      for (int router = 0; router < size && owner.area >= 0; router++) {
        Entry own = new Entry(List.of(0L, (long) owner.metric), Set.of(), Set.of(owner.area));
        table[router] =
            better(
                table[router],
                router == owner.router
                    ? own
                    : towards(router, owner.area, owner.router, owner.metric, 0));
      }
    }
    concealsRoutes |=
        all.stream()
            .anyMatch(each -> each.area >= 0 && !table[each.router].areas.contains(each.area));
    summarise(prefix, table, 1);
    for (Owner owner : all) {
      for (int router = 0; router < size && owner.area < 0; router++) {
        Entry asbr = toAsbr(owner.router)[router];
        if (asbr != null) {
          List<Long> key =
              owner.type == RouteType.EXTERNAL_1
                  ? List.of(2L, asbr.key.get(0), asbr.cost() + owner.metric)
                  : List.of(3L, (long) owner.metric, asbr.key.get(0), asbr.cost());
          table[router] = better(table[router], new Entry(key, asbr.next, asbr.areas));
        }
      }
    }
    return delivering(table, prefix);
  }

  private Entry[] toAsbr(int asbr) {
    if (!tables.containsKey(asbr)) {
      Entry[] table = new Entry[size];
      for (int router = 0; router < size; router++) {
        for (int area = 0; area < AREAS; area++) {
          Entry entry = towards(router, area, asbr, 0, area == 0 ? 1 : 0);
          if (entry != null && (table[router] == null || compare(entry, table[router]) <= 0)) {
            table[router] = entry;
          }
        }
      }
      summarise(asbr, table, 1);
      table[asbr] = null;
      tables.put(asbr, table);
    }
    return tables.get(asbr);
  }

  /** Border routers tell the backbone of their routes, and then the other areas. */
  private void summarise(Object destination, Entry[] table, long rank) {
    for (int area = 0; area < AREAS; area++) {
      List<Summary> added = new ArrayList<>();
      for (int border = 0; border < size; border++) {
        Entry route = table[border];
        if (isBorder(border)
            && isIn(border, area)
            && route != null
            && !route.areas.contains(area)
            && !destination.equals(border)) {
          added.add(new Summary(border, area, destination, route.cost()));
        }
      }
      summaries.addAll(added);
      for (int router = 0; router < size; router++) {
        boolean listens = table[router] == null && (area == 0 || !isBorder(router));
        for (Summary summary : listens ? added : List.<Summary>of()) {
          table[router] =
              better(table[router], towards(router, area, summary.router, summary.metric, rank));
        }
      }
    }
  }

  private Entry[] delivering(Entry[] table, Prefix prefix) {
    owners.stream()
        .filter(owner -> owner.prefix.equals(prefix))
        .forEach(owner -> table[owner.router] = new Entry(List.of(0L), Set.of(), Set.of()));
    return table;
  }
}
