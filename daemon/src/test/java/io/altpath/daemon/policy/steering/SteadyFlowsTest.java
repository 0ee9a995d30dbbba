package io.altpath.daemon.policy.steering;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import com.google.common.reflect.Reflection;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.feed.measure.SimulatedInterface;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.model.Measurement;
import io.altpath.daemon.model.commands.MeasuredChange;
import io.altpath.daemon.policy.EncodedPath;
import io.altpath.daemon.policy.Encoding;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PolicyDecision;
import io.altpath.daemon.policy.load.MoveDamper;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.daemon.routing.lookup.PlanProvider;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.v1.Link;
import io.altpath.v1.LinkChange;
import io.altpath.v1.Reverse;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Head ends steer steady flows to z, by a or by b. The links a-z and b-z carry 10 Mb/s, and their
 * figures are advertised, and heard 4 s later. The IGP goes by a.
 */
class SteadyFlowsTest {
  private static final String NEEDS_ROOM = "cost = \"metric\", bandwidth_mbps = 5";
  private static final List<String> MIDDLE = List.of("a", "b");
  private static final int FLOODING_SECONDS = 4;

  private final List<HeadEnd> heads = new ArrayList<>();
  private final Map<String, Double> crossMbps = new HashMap<>();
  private final Map<String, SimulatedInterface> bottlenecks = new HashMap<>();
  private final Map<String, List<Double>> announced = new HashMap<>();
  private int second;
  private int lastOverload;

  @AfterEach
  void stop() {
    heads.forEach(head -> head.tables.close());
    heads.clear();
  }

  @Test
  void aFlowThatFillsMostOfEitherPathStays() {
    for (Encoding encoding : List.of(Encoding.FIRST_HOP, Encoding.MPLS)) {
      for (String needs : List.of(NEEDS_ROOM, "cost = \"inverse-bandwidth\"", "cost = \"load\"")) {
        build(1, 1, 8, needs, encoding, 1);
        run(300);
        assertEquals(List.of(), heads.get(0).moves, encoding + " " + needs);
      }
    }
  }

  @Test
  void withoutItsCreditTheSameFlowWouldOscillate() {
    build(1, 1, 8, NEEDS_ROOM, Encoding.FIRST_HOP, 1);
    heads.get(0).selector = new PolicyPathSelector(heads.get(0).lookups, null);
    run(300);
    assertTrue(heads.get(0).moves.size() > 8);
  }

  @Test
  void itLeavesTheLoadOfOthersAndReturnsWhenThatEnds() {
    build(1, 1, 2, NEEDS_ROOM, Encoding.FIRST_HOP, 1);
    run(20);
    crossMbps.put("a", 7.0);
    run(20);
    assertEquals(List.of("b"), heads.get(0).ways);
    crossMbps.clear();
    run(120);
    assertEquals(List.of("a"), heads.get(0).ways);
    assertEquals(2, heads.get(0).moves.size());
  }

  @Test
  void headEndsThatFillOneLinkTogetherSpreadOutAndStay() {
    for (int seed = 0; seed < 5; seed++) {
      build(2, 1, 7, NEEDS_ROOM, Encoding.FIRST_HOP, seed);
      run(300);
      int moves = heads.stream().mapToInt(head -> head.moves.size()).sum();
      run(200);
      assertTrue(lastOverload < 300, "seed " + seed);
      assertEquals(moves, heads.stream().mapToInt(head -> head.moves.size()).sum());
    }
  }

  @Test
  void policiesMoveOneAtATimeAndOnlyUntilThereIsRoom() {
    build(1, 4, 3, "cost = \"metric\", bandwidth_mbps = 3", Encoding.FIRST_HOP, 1);
    run(300);
    assertEquals(1, heads.get(0).moves.size());
    assertTrue(lastOverload < 30);
  }

  @Test
  void aFlowTooLargeForAnyPathMovesEverMoreRarely() {
    build(1, 1, 12, NEEDS_ROOM, Encoding.FIRST_HOP, 1);
    run(600);
    int early = heads.get(0).moves.size();
    run(600);

    assertTrue(heads.get(0).moves.size() - early <= 3);
  }

  private void build(
      int headEnds, int policies, double mbps, String needs, Encoding encoding, int seed) {
    stop();
    second = 0;
    Topology.Builder topology = Topology.newBuilder();
    for (String middle : MIDDLE) {
      bottlenecks.put(middle, new SimulatedInterface(10, 10));
      announced.put(middle, new ArrayList<>(Collections.nCopies(FLOODING_SECONDS, 10.0)));
      topology.addLinks(
          link(middle, "z", topology).setCapacityMbps(10).setMetric(middle.equals("a") ? 10 : 15));
      for (int head = 0; head < headEnds; head++) {
        topology.addLinks(link("h" + head, middle, topology).setMetric(10));
      }
    }
    SplittableRandom random = new SplittableRandom(seed);
    for (int head = 0; head < headEnds; head++) {
      heads.add(
          new HeadEnd(
              "h" + head, topology.build(), needs, encoding, policies, mbps, random.split()));
    }
  }

  private static Link.Builder link(String from, String to, Topology.Builder topology) {
    int n = topology.getLinksCount();
    return Link.newBuilder()
        .setId(from + to)
        .setFrom(from)
        .setTo(to)
        .setLabel(100 + n)
        .addAddresses("10.0." + n + ".1")
        .setReverse(Reverse.newBuilder().addAddresses("10.0." + n + ".2"));
  }

  private void run(int seconds) {
    for (int end = second + seconds; second < end; second++) {
      UpdateRequest.Builder flooded = UpdateRequest.newBuilder();
      for (String middle : MIDDLE) {
        double mbps =
            crossMbps.getOrDefault(middle, 0.0)
                + heads.stream().mapToDouble(head -> head.mbpsBy(middle)).sum();
        lastOverload = mbps > 10 ? second : second == 0 ? 0 : lastOverload;
        announced.get(middle).add(bottlenecks.get(middle).offerAndAnnounce(mbps));
        flooded.addLinkChanges(
            LinkChange.newBuilder()
                .setId(middle + "z")
                .setFrom(middle)
                .setAvailableMbps(announced.get(middle).get(second)));
      }
      heads.forEach(head -> head.decide(flooded.build()));
    }
  }

  private final class HeadEnd {
    final List<Policy> policies = new ArrayList<>();
    final List<String> ways = new ArrayList<>();
    final List<Integer> moves = new ArrayList<>();
    final Map<String, SimulatedInterface> interfaces = new HashMap<>();
    final String id;
    final double mbps;
    final Conductor conductor;
    final TableScheduler tables;
    final Lookups lookups;
    PolicyPathSelector selector;

    HeadEnd(
        String id,
        Topology topology,
        String needs,
        Encoding encoding,
        int count,
        double mbps,
        SplittableRandom random) {
      this.id = id;
      this.mbps = mbps;
      conductor = new Conductor(Batches.state(topology));
      String routing = "sources = \"%s\"\nclass.default = {%s}".formatted(id, needs);
      tables =
          new TableScheduler(conductor, Configuration.of(topology, routing).routing(), () -> 0);
      lookups =
          new Lookups(
              conductor,
              tables,
              Reflection.newProxy(PlanProvider.class, (proxy, method, arguments) -> fail()));
      selector =
          new PolicyPathSelector(
              lookups,
              new MoveDamper(
                  name -> OptionalLong.of((long) (mbps * 1e6)),
                  () -> second * 1_000_000_000L,
                  random));
      for (int i = 0; i < count; i++) {
        policies.add(
            new Policy(
                "p" + i,
                List.of(Prefix.parse("10.9." + i + ".0/24")),
                Set.of(),
                "z",
                "default",
                encoding));
        ways.add("a");
      }
      MIDDLE.forEach(middle -> interfaces.put(middle, new SimulatedInterface(1000, 1000)));
    }

    double mbpsBy(String middle) {
      return second == 0 ? 0 : mbps * Collections.frequency(ways, middle);
    }

    void decide(UpdateRequest flooded) {
      Map<String, Measurement> measured = new HashMap<>();
      interfaces.forEach(
          (middle, each) -> measured.put(id + middle, each.offer(id, mbpsBy(middle))));
      Batches.submit(conductor, flooded);
      conductor.submit(new MeasuredChange(measured));
      conductor.work();
      List<PolicyDecision> decisions = selector.select(policies, id, conductor.snapshot());
      for (int i = 0; i < decisions.size(); i++) {
        EncodedPath path = decisions.get(i).primary();
        String way = path == null ? "a" : path.links().get(0).substring(id.length());
        if (!ways.set(i, way).equals(way) && second > 0) {
          moves.add(second);
        }
      }
    }
  }
}
