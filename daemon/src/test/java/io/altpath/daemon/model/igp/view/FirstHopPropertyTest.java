package io.altpath.daemon.model.igp.view;

import static io.altpath.daemon.model.igp.view.ModelNetwork.name;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import io.altpath.daemon.model.igp.IgpPrefix.RouteType;
import io.altpath.daemon.model.igp.LinkStateDatabase.Protocol;
import io.altpath.daemon.model.igp.view.ModelNetwork.Owner;
import io.altpath.daemon.model.igp.view.ModelNetwork.Wire;
import io.altpath.daemon.support.net.Prefix;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every router of a random network steers at once, each by its own part of the database. */
class FirstHopPropertyTest {
  private static final int NETWORKS = Integer.getInteger("networks", 300);

  private static final List<Prefix> PREFIXES =
      Stream.of(
              "0.0.0.0/0",
              "10.0.0.0/22",
              "10.0.0.0/23",
              "10.0.0.0/24",
              "10.0.1.0/24",
              "10.0.2.0/24")
          .map(Prefix::parse)
          .toList();

  /** One of each set of addresses that the prefixes tell apart. */
  private static final List<Prefix> ADDRESSES =
      Stream.of("10.0.0.1", "10.0.1.1", "10.0.2.1", "10.0.3.1", "11.0.0.1")
          .map(Prefix::parse)
          .toList();

  @ParameterizedTest
  @EnumSource
  void steeringNeverLoopsOrLosesAndNamesTheTrueWays(Protocol protocol) {
    int eligible = 0;
    for (int seed = 0; seed < NETWORKS; seed++) {
      ModelNetwork network =
          random(protocol, new Random(seed), seed % 4 == 0 ? 1 : ModelNetwork.AREAS);
      // Every hop that any policy could take, all at once.
      Map<Prefix, SetMultimap<Integer, Integer>> steering = new HashMap<>();
      ADDRESSES.forEach(address -> steering.put(address, HashMultimap.create()));
      for (int router = 0; router < network.size; router++) {
        ForwardingView view = network.view(router);
        for (Prefix prefix : PREFIXES) {
          FirstHopCheck check = view.firstHops(name(router), List.of(prefix), "");
          List<Prefix> steered = matching(view, router, prefix, check.outermost());
          for (int neighbour : network.neighbours(router)) {
            Ways ways = check.from(name(neighbour));
            if (ways.objection() == null) {
              eligible++;
              for (Prefix address :
                  Iterables.concat(
                      steered,
                      matching(
                          view,
                          router,
                          prefix,
                          check.moreSpecificsFrom(name(neighbour)).keySet()))) {
                steering.get(address).put(router, neighbour);
              }
              if (seesEnough(network, router)) {
                assertEquals(
                    trueHops(network, neighbour, steered),
                    ends(ways.hops()),
                    describe(network, router, prefix, neighbour));
              }
            }
          }
        }
      }
      for (Prefix address : ADDRESSES) {
        assertNoWorse(network, address, steering.get(address), "seed " + seed + ", " + address);
      }
    }
    assertTrue(eligible > 10 * NETWORKS, "only " + eligible + " hops were eligible");
  }

  @ParameterizedTest
  @EnumSource
  void inOneAreaEveryCloserNeighbourIsEligible(Protocol protocol) {
    int closer = 0;
    for (int seed = 0; seed < NETWORKS; seed++) {
      ModelNetwork network = random(protocol, new Random(seed), 1);
      if (!network.overloaded.isEmpty()) {
        continue;
      }
      for (int router = 0; router < network.size; router++) {
        ForwardingView view = network.view(router);
        for (Prefix address : ADDRESSES) {
          ModelNetwork.Entry own = network.route(router, address);
          for (int neighbour :
              own == null || own.next().isEmpty()
                  ? Set.<Integer>of()
                  : network.neighbours(router)) {
            ModelNetwork.Entry other = network.route(neighbour, address);
            if (other.next().isEmpty() || other.cost() < own.cost()) {
              closer++;
              assertNull(
                  view.firstHops(name(router), List.of(address), "")
                      .from(name(neighbour))
                      .objection(),
                  "seed " + seed);
            }
          }
        }
      }
    }
    assertTrue(closer > 10 * NETWORKS);
  }

  private static Supplier<String> describe(
      ModelNetwork network, int router, Prefix prefix, int neighbour) {
    return () ->
        "r%d to %s by r%d: %s %s"
            .formatted(router, prefix, neighbour, network.wires, network.owners);
  }

  /** Level 2 does not show the level-1 areas, nor level 1 the longer prefixes of level 2. */
  private static boolean seesEnough(ModelNetwork network, int router) {
    return network.wires.stream()
            .allMatch(wire -> network.isIn(router, wire.area()) && wire.area() == 0)
        || (network.protocol == Protocol.OSPF && !network.concealsRoutes);
  }

  /**
   * Returns the addresses of a policy that the kernel steers if it is told to steer these routes.
   */
  private static List<Prefix> matching(
      ForwardingView view, int router, Prefix policy, Collection<Prefix> routes) {
    return ADDRESSES.stream()
        .filter(policy::contains)
        .filter(
            address -> {
              var own = view.route(name(router), address);
              return routes.contains(
                  own != null && policy.contains(own.prefix()) ? own.prefix() : policy);
            })
        .toList();
  }

  private static Set<String> ends(Set<Hop> hops) {
    return hops.stream().map(hop -> hop.from() + ">" + hop.to()).collect(Collectors.toSet());
  }

  private static Set<String> trueHops(ModelNetwork network, int start, List<Prefix> addresses) {
    Set<String> all = new HashSet<>();
    for (Prefix address : addresses) {
      Set<Integer> seen = new HashSet<>(Set.of(start));
      for (Deque<Integer> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
        int router = open.pop();
        for (int next : network.route(router, address).next()) {
          all.add(name(router) + ">" + name(next));
          if (seen.add(next)) {
            open.add(next);
          }
        }
      }
    }
    return all;
  }

  private static void assertNoWorse(
      ModelNetwork network, Prefix address, SetMultimap<Integer, Integer> steering, String place) {
    Set<Integer> alone = deliveredFrom(network, address, HashMultimap.create());
    assertEquals(
        Set.of(), Sets.difference(alone, deliveredFrom(network, address, steering)), place);
  }

  /** Returns the routers from which every choice of next hops ends in delivery, and so no loop. */
  private static Set<Integer> deliveredFrom(
      ModelNetwork network, Prefix address, SetMultimap<Integer, Integer> steering) {
    ModelNetwork.Entry[] routes = new ModelNetwork.Entry[network.size];
    Arrays.setAll(routes, router -> network.route(router, address));
    Set<Integer> safe = new HashSet<>();
    for (int round = 0; round < network.size; round++) {
      for (int router = 0; router < network.size; router++) {
        if (routes[router] != null
            && safe.containsAll(routes[router].next())
            && safe.containsAll(steering.get(router))) {
          safe.add(router);
        }
      }
    }
    return safe;
  }

  private static ModelNetwork random(Protocol protocol, Random random, int areas) {
    int size = 4 + random.nextInt(7);
    List<List<Integer>> members = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int router = 0; router < size; router++) {
      int home = router < 2 ? 0 : random.nextInt(areas);
      members.get(home).add(router);
      int extra = 1 + random.nextInt(2);
      if (home == 0 && areas > 1 && (router < 2 || random.nextBoolean())) {
        members.get(router < 2 ? router + 1 : extra).add(router);
      }
    }
    List<Wire> wires = new ArrayList<>();
    int range = random.nextBoolean() ? 3 : 30;
    for (int area = 0; area < areas; area++) {
      List<Integer> in = members.get(area);
      for (int i = 1; i < 2 * in.size(); i++) {
        int a = i < in.size() ? i : random.nextInt(in.size());
        int b = random.nextInt(i < in.size() ? i : in.size());
        int out = 1 + random.nextInt(range);
        if (a != b) {
          wires.add(
              new Wire(
                  in.get(a),
                  in.get(b),
                  area,
                  out,
                  random.nextBoolean() ? out : 1 + random.nextInt(range)));
        }
      }
    }
    List<Owner> owners = new ArrayList<>();
    for (int i = 2 + random.nextInt(6); i > 0; i--) {
      Wire wire = wires.get(random.nextInt(wires.size()));
      boolean external = protocol == Protocol.OSPF && random.nextInt(3) == 0;
      RouteType type =
          !external
              ? RouteType.INTRA_AREA
              : random.nextBoolean() ? RouteType.EXTERNAL_1 : RouteType.EXTERNAL_2;
      owners.add(
          new Owner(
              random.nextBoolean() ? wire.a() : wire.b(),
              external ? -1 : wire.area(),
              PREFIXES.get(random.nextInt(PREFIXES.size())),
              type,
              random.nextInt(range)));
    }
    Set<Integer> overloaded =
        protocol == Protocol.ISIS && random.nextInt(3) == 0
            ? Set.of(random.nextInt(size))
            : Set.of();
    return new ModelNetwork(protocol, size, wires, overloaded, owners);
  }
}
