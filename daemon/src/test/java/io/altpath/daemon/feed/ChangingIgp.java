package io.altpath.daemon.feed;

import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpAdjacency.Kind;
import io.altpath.daemon.model.igp.IgpAdjacency.Port;
import io.altpath.daemon.model.igp.IgpArea;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpPrefix.RouteType;
import io.altpath.daemon.model.igp.IgpRouter;
import io.altpath.daemon.model.igp.IgpRouter.Flag;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.model.igp.LinkStateDatabase.Protocol;
import io.altpath.daemon.model.igp.Pseudonode;
import io.altpath.daemon.model.igp.SegmentRouting;
import io.altpath.daemon.model.igp.TeFigures;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A small database that changes at random, often on one side of a link alone. As with a real
 * source, a router that has not changed stays the same object.
 */
final class ChangingIgp {
  static final int ROUTERS = 16;
  private static final int SUBNETS = 24;

  /** What one router says in one area. */
  private final class Advertiser {
    final int router;
    final Set<Flag> flags = EnumSet.of(Flag.IPV4, Flag.IPV6);
    final List<IgpAdjacency> adjacencies = new ArrayList<>();
    final Set<IgpPrefix> prefixes = new LinkedHashSet<>();
    boolean present = true;
    int sidIndex;
    int srgbSize = 100;
    IgpRouter built;

    Advertiser(int router) {
      this.router = router;
      this.sidIndex = router;
    }

    IgpRouter build() {
      if (built == null) {
        SegmentRouting sids =
            new SegmentRouting(
                List.of(new LabelBlock(16_000, srgbSize)),
                srv6 ? OptionalLong.empty() : OptionalLong.of(sidIndex),
                OptionalInt.empty(),
                List.of(),
                srv6 && srgbSize > ROUTERS / 2 ? List.of("fc00::" + (router + 1)) : List.of(),
                List.of());
        built =
            new IgpRouter(
                name(router),
                router,
                "",
                flags,
                List.of("49.0001"),
                adjacencies,
                List.copyOf(prefixes),
                Map.of(),
                sids);
      }
      return built;
    }
  }

  private final Random random;
  private final Protocol protocol;
  private final boolean srv6;
  private final boolean unnumbered;
  private final String self;
  private final Advertiser[][] areas;
  private final Set<String> lan = new TreeSet<>();
  private final Map<String, List<IgpPrefix>> externals = new TreeMap<>();
  private int ports;

  ChangingIgp(Random random) {
    this.random = random;
    protocol = random.nextInt(3) == 0 ? Protocol.OSPF : Protocol.ISIS;
    srv6 = random.nextInt(4) == 0;
    unnumbered = random.nextBoolean();
    self = random.nextBoolean() ? name(0) : "";
    areas = new Advertiser[1 + random.nextInt(2)][ROUTERS];
    for (Advertiser[] area : areas) {
      Arrays.setAll(area, Advertiser::new);
    }
    for (int router = 0; router < ROUTERS && areas.length > 1; router++) {
      areas[1][router].present = router < ROUTERS / 2;
    }
    for (int i = 0; i < ROUTERS; i++) {
      addLink(random.nextInt(areas.length));
    }
  }

  static String name(int router) {
    return "r" + router;
  }

  AddressFamily family() {
    return srv6 ? AddressFamily.IPV6 : AddressFamily.IPV4;
  }

  LinkStateDatabase database() {
    List<IgpArea> all = new ArrayList<>();
    for (Advertiser[] area : areas) {
      all.add(
          new IgpArea(
              "area " + all.size(),
              all.isEmpty() ? IgpArea.Kind.BACKBONE : IgpArea.Kind.NORMAL,
              Stream.of(area).filter(each -> each.present).map(Advertiser::build).toList(),
              all.isEmpty()
                  ? List.of(
                      new Pseudonode(
                          "lan", protocol == Protocol.OSPF ? subnet(SUBNETS) : null, lan))
                  : List.of()));
    }
    return new LinkStateDatabase(protocol, self, all, externals);
  }

  void change() {
    int area = random.nextInt(areas.length);
    int router = random.nextInt(ROUTERS);
    switch (random.nextInt(20)) {
      case 0, 1, 2, 3 -> addLink(area);
      case 4, 5, 6 -> removeAdjacency(area, router, true);
      case 7, 8 -> removeAdjacency(area, router, false);
      case 9, 10 -> changeMetric(edit(area, router));
      case 11, 12 ->
          toggle(edit(area, router).flags, Flag.values()[random.nextInt(Flag.values().length)]);
      case 13, 14 -> edit(area, router).prefixes.add(prefix(RouteType.INTRA_AREA));
      case 15 -> edit(area, router).prefixes.clear();
      case 16 -> edit(area, router).srgbSize = 1 + random.nextInt(2 * ROUTERS);
      case 17 -> changeLan(router);
      default -> changeRarely(area, router);
    }
  }

  private void changeRarely(int area, int router) {
    switch (random.nextInt(4)) {
      case 0 -> edit(area, router).present ^= true;
      case 1 -> edit(area, router).sidIndex = random.nextInt(2 * ROUTERS);
      case 2 -> {
        int far = (router + 1) % ROUTERS;
        edit(0, router)
            .adjacencies
            .add(adjacency(Kind.VIRTUAL, name(far), Port.UNKNOWN, Port.UNKNOWN));
        edit(0, far)
            .adjacencies
            .add(adjacency(Kind.VIRTUAL, name(router), Port.UNKNOWN, Port.UNKNOWN));
      }
      default -> {
        if (protocol == Protocol.OSPF && externals.remove(name(router)) == null) {
          externals.put(name(router), List.of(prefix(RouteType.EXTERNAL_2)));
        }
      }
    }
  }

  private void addLink(int first) {
    int one = random.nextInt(ROUTERS);
    int other = (one + 1 + random.nextInt(3)) % ROUTERS;
    boolean numbered = !unnumbered || random.nextBoolean();
    Port near = numbered ? new Port(List.of(), ++ports) : Port.UNKNOWN;
    Port far = numbered ? new Port(List.of(), ++ports) : Port.UNKNOWN;
    int end = random.nextInt(3) == 0 ? areas.length : first + 1;
    for (int area = first; area < end; area++) {
      edit(area, one).adjacencies.add(adjacency(Kind.POINT_TO_POINT, name(other), near, far));
      edit(area, other).adjacencies.add(adjacency(Kind.POINT_TO_POINT, name(one), far, near));
    }
  }

  private void removeAdjacency(int area, int router, boolean atBothEnds) {
    List<IgpAdjacency> own = edit(area, router).adjacencies;
    IgpAdjacency gone = own.isEmpty() ? null : own.remove(random.nextInt(own.size()));
    if (atBothEnds && gone != null && gone.kind() != Kind.LAN) {
      edit(area, Integer.parseInt(gone.neighbour().substring(1)))
          .adjacencies
          .removeIf(
              each -> each.neighbour().equals(name(router)) && each.local().equals(gone.remote()));
    }
  }

  private void changeMetric(Advertiser advertiser) {
    List<IgpAdjacency> own = advertiser.adjacencies;
    if (!own.isEmpty()) {
      IgpAdjacency old = own.remove(random.nextInt(own.size()));
      own.add(adjacency(old.kind(), old.neighbour(), old.local(), old.remote()));
    }
  }

  /** Either the LAN lists a router or stops to, or the router lists the LAN. */
  private void changeLan(int router) {
    int member = router % 4;
    if (random.nextBoolean()) {
      toggle(lan, name(member));
    } else {
      edit(0, member).adjacencies.add(adjacency(Kind.LAN, "lan", Port.UNKNOWN, Port.UNKNOWN));
    }
  }

  private IgpAdjacency adjacency(Kind kind, String neighbour, Port local, Port remote) {
    boolean hasSid = random.nextInt(5) > 0;
    return new IgpAdjacency(
        kind,
        neighbour,
        random.nextInt(20) == 0 ? IgpAdjacency.MAX_ISIS_METRIC : 1 + random.nextInt(3),
        random.nextInt(10) == 0 ? IgpAdjacency.ABSENT : 1 + random.nextInt(3),
        local,
        remote,
        null,
        TeFigures.NONE,
        hasSid && !srv6 ? Map.of(neighbour, 24_000 + random.nextInt(1000)) : Map.of(),
        hasSid && srv6 ? Map.of(neighbour, "fc00:1::" + (1 + random.nextInt(1000))) : Map.of());
  }

  private IgpPrefix prefix(RouteType type) {
    return new IgpPrefix(subnet(random.nextInt(SUBNETS)), type, 1);
  }

  private Prefix subnet(int number) {
    return Prefix.parse((srv6 ? "fd00:%d::/64" : "10.0.%d.0/24").formatted(number));
  }

  private Advertiser edit(int area, int router) {
    areas[area][router].built = null;
    return areas[area][router];
  }

  private static <T> void toggle(Set<T> set, T item) {
    if (!set.remove(item)) {
      set.add(item);
    }
  }
}
