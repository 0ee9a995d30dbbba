package io.altpath.daemon.analysis.audit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.schema.RouteMessages;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.graph.Risk;
import io.altpath.qos.Cost;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Path;
import io.altpath.v1.Audit;
import io.altpath.v1.Audit.Ends;
import io.altpath.v1.Audit.Finding;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AuditorTest {
  private static final TrafficClass ANY_PATH = TrafficClass.builder().cost(Cost.METRIC).build();

  @Test
  void agreesWithListingEveryPath() {
    int cutOff = 0;
    int outOfBounds = 0;
    for (int seed = 0; seed < 600; seed++) {
      Random random = new Random(seed);
      Network network = network(random);
      TrafficClass trafficClass = trafficClass(random);
      Audit audit = Auditor.audit(network, trafficClass, everyNode(network), Integer.MAX_VALUE);
      Audit expected = byListingPaths(network, trafficClass);
      assertEquals(expected.getNoPathExamplesList(), audit.getNoPathExamplesList(), "" + seed);
      assertEquals(expected.getNoPathExamplesCount(), audit.getNoPath());
      assertEquals(
          Set.copyOf(expected.getFindingsList()), Set.copyOf(audit.getFindingsList()), "" + seed);
      var harms = audit.getFindingsList().stream().map(f -> f.getCutOff() + f.getOutOfBounds());
      List<Integer> inOrder = harms.toList();
      assertEquals(inOrder.stream().sorted(Comparator.reverseOrder()).toList(), inOrder);
      cutOff += audit.getFindingsList().stream().mapToInt(Finding::getCutOff).sum();
      outOfBounds += audit.getFindingsList().stream().mapToInt(Finding::getOutOfBounds).sum();
    }
    assertTrue(cutOff > 1000 && outOfBounds > 1000, cutOff + " and " + outOfBounds);
  }

  /** a - b - c - d */
  @Test
  void countsEveryRouteAndNamesTheFirst() {
    ArcState idle = new ArcState(1, 1, 1, 1);
    Network chain =
        Network.of(
            List.of(new Node("a"), new Node("b"), new Node("c"), new Node("d")),
            List.of(
                new Link("ab", "a", "b", idle),
                new Link("bc", "b", "c", idle),
                new Link("cd", "c", "d", idle)));
    Audit audit = Auditor.audit(chain, ANY_PATH, everyNode(chain), 3);
    assertEquals(12, audit.getRoutes());
    assertEquals(
        List.of(8, 6, 6, 4, 4), audit.getFindingsList().stream().map(Finding::getCutOff).toList());
    assertEquals("bc", audit.getFindings(0).getRisk().getLink());
    assertEquals(
        List.of(ends(chain, 0, 2), ends(chain, 0, 3), ends(chain, 1, 2)),
        audit.getFindings(0).getCutOffExamplesList());
  }

  @Test
  void countsTheRoutesWhoseSearchRanOutOfBudget() {
    Network grid = Batches.state(Batches.grid(12, 12)).network();
    TrafficClass.Builder bounded = ANY_PATH.toBuilder().maxHops(30);
    assertEquals(0, Auditor.audit(grid, bounded.build(), List.of(0, 1), 0).getTruncated());
    assertTrue(
        Auditor.audit(grid, bounded.labelBudget(1).build(), List.of(0, 1), 0).getTruncated() > 0);
  }

  private static Audit byListingPaths(Network network, TrafficClass trafficClass) {
    Audit.Builder audit = Audit.newBuilder();
    Map<Risk, Finding.Builder> findings = new HashMap<>();
    for (int from : everyNode(network)) {
      List<Path> all = new ArrayList<>();
      extend(network, from, new int[network.nodes().size()], 0, 1 << from, all);
      for (int to : everyNode(network)) {
        List<Path> paths = all.stream().filter(path -> path.node(path.hops()) == to).toList();
        List<Path> within = paths.stream().filter(p -> p.isUsable(network, trafficClass)).toList();
        if (within.isEmpty()) {
          audit.addAllNoPathExamples(from == to ? List.of() : List.of(ends(network, from, to)));
          continue;
        }
        for (Risk risk : within.get(0).risks()) {
          if (allShare(within, risk)) {
            Finding.Builder finding = findings.computeIfAbsent(risk, key -> Finding.newBuilder());
            finding.setRisk(RouteMessages.risk(network, risk));
            if (allShare(paths, risk)) {
              finding.addCutOffExamples(ends(network, from, to));
            } else {
              finding.addOutOfBoundsExamples(ends(network, from, to));
            }
          }
        }
      }
    }
    for (Finding.Builder finding : findings.values()) {
      finding.setCutOff(finding.getCutOffExamplesCount());
      audit.addFindings(finding.setOutOfBounds(finding.getOutOfBoundsExamplesCount()));
    }
    return audit.build();
  }

  private static void extend(
      Network network, int node, int[] arcs, int hops, int visited, List<Path> all) {
    for (int arc = 0; arc < 2 * network.links().size(); arc++) {
      int head = network.head(arc);
      if (network.tail(arc) == node && (visited & 1 << head) == 0) {
        arcs[hops] = arc;
        Path path = Path.of(network, arcs, hops + 1, null);
        if (path.isUsable(network, ANY_PATH)) {
          all.add(path);
          extend(network, head, arcs, hops + 1, visited | 1 << head, all);
        }
      }
    }
  }

  private static boolean allShare(List<Path> paths, Risk risk) {
    return paths.stream().allMatch(path -> path.risks().contains(risk));
  }

  private static Network network(Random random) {
    int size = 2 + random.nextInt(7);
    List<Node> nodes = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      nodes.add(new Node("n" + i, random.nextInt(10) == 0, random.nextInt(25) == 0));
    }
    List<Link> links = new ArrayList<>();
    for (int i = size + random.nextInt(size); i > 0; i--) {
      int from = random.nextInt(size);
      int to = (from + 1 + random.nextInt(size - 1)) % size;
      ArcState back = random.nextInt(8) == 0 ? null : state(random);
      List<Integer> srlgs = random.ints(random.nextInt(3), -1, 4).boxed().toList();
      links.add(new Link("l" + i, "n" + from, "n" + to, state(random), back, srlgs));
    }
    return Network.of(nodes, links);
  }

  private static ArcState state(Random random) {
    return new ArcState(9, random.nextInt(10), random.nextInt(10) - 1, random.nextInt(3))
        .withDown(random.nextInt(20) == 0);
  }

  private static TrafficClass trafficClass(Random random) {
    return TrafficClass.builder()
        .cost(Cost.values()[random.nextInt(Cost.values().length)])
        .bandwidthBps(random.nextInt(2) * 3)
        .maxDelayNs(random.nextInt(3) == 0 ? 5 + random.nextInt(12) : TrafficClass.ANY_DELAY)
        .maxHops(random.nextInt(3) == 0 ? 1 + random.nextInt(4) : TrafficClass.ANY_HOPS)
        .avoidNodes(random.nextInt(6) == 0 ? Set.of("n1") : Set.of())
        .hopSlack(0)
        .protect(Set.of())
        .build();
  }

  private static List<Integer> everyNode(Network network) {
    return IntStream.range(0, network.nodes().size()).boxed().toList();
  }

  private static Ends ends(Network network, int from, int to) {
    return Ends.newBuilder().setFrom(network.node(from).id()).setTo(network.node(to).id()).build();
  }
}
