package io.altpath.daemon.analysis.generate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.graph.Graph;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class NetworkGeneratorTest {
  private static final double KM_PER_DEGREE = 111.195;

  @Test
  void theDefaultHasFourLinksANodeAndTwoToTenAtEach() {
    Graph<String> graph = graph(NetworkGenerator.generate(500, 1));
    assertEquals(2000, graph.edges().size());
    assertTrue(graph.nodes().stream().map(graph::degree).allMatch(d -> d >= 2 && d <= 10));
  }

  @Test
  void theSeedDecidesTheNetwork() {
    assertEquals(NetworkGenerator.generate(50, 7), NetworkGenerator.generate(50, 7));
    assertNotEquals(NetworkGenerator.generate(50, 7), NetworkGenerator.generate(50, 8));
  }

  @ParameterizedTest
  @EnumSource
  void everySizeAndDegreeIsConnectedWithNoParallelLinks(LinkLayout layout) {
    for (int nodes : List.of(2, 3, 4, 9, 10, 13, 60)) {
      for (int degree : List.of(2, 3, 8, 16, Integer.MAX_VALUE)) {
        Topology topology =
            NetworkGenerator.generate(nodes, degree, layout, degree, BandwidthDistribution.HIGH);
        Graph<String> graph = graph(topology);
        assertEquals(nodes * Math.min(degree, nodes - 1) / 2, topology.getLinksCount());
        assertEquals(topology.getLinksCount(), graph.edges().size());
        assertEquals(nodes, Graphs.reachableNodes(graph, "n0").size());
        assertEquals(topology, TopologyMessages.resolve(topology, new Warnings()));
      }
    }
  }

  @Test
  void delayIsQueueingPlusPropagation() {
    Topology topology = NetworkGenerator.generate(100, 1);
    double queueingMs = (53 * 8 / 1.5 + 53 * 8 / 155.52) * 1e-3;
    for (Link link : topology.getLinksList()) {
      assertEquals(queueingMs + kilometres(topology, link) / 200, link.getDelayMs(), 1e-3);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "HIGH, 5, 10, 15, 20, 50",
    "UNIFORM, 20, 20, 20, 20, 20",
    "LOW, 50, 20, 15, 10, 5",
    "BIMODAL, 41, 6, 6, 6, 41"
  })
  void bandwidthsFollowThePapersTables(
      BandwidthDistribution kind, int a, int b, int c, int d, int e) {
    List<Link> links =
        NetworkGenerator.generate(5000, 1, LinkLayout.RANDOM, 8, kind).getLinksList();
    double[] percentages = new double[5];
    links.forEach(link -> percentages[Math.min(4, step(link) / 15)] += 100.0 / links.size());
    int[] expected = {a, b, c, d, e};
    for (int band = 0; band < 5; band++) {
      assertEquals(expected[band], percentages[band], 1.2);
    }
    assertEquals(76, links.stream().map(Link::getAvailableMbps).distinct().count());
  }

  @Test
  void regionalBandwidthsRiseFromWestToEast() {
    Topology topology =
        NetworkGenerator.generate(2000, 1, LinkLayout.RANDOM, 8, BandwidthDistribution.REGIONAL);
    Map<String, TreeSet<Integer>> steps = new TreeMap<>();
    for (Link link : topology.getLinksList()) {
      String from = region(node(topology, link.getFrom()));
      String where = from.equals(region(node(topology, link.getTo()))) ? from : "across";
      steps.computeIfAbsent(where, key -> new TreeSet<>()).add(step(link));
    }
    assertEquals(
        List.of("across 0-75", "east 50-75", "middle 25-49", "west 0-24"),
        steps.keySet().stream()
            .map(where -> where + " " + steps.get(where).first() + "-" + steps.get(where).last())
            .toList());
  }

  @Test
  void doarLeslieFavoursShortLinks() {
    assertTrue(meanKilometres(LinkLayout.DOAR_LESLIE) < 0.75 * meanKilometres(LinkLayout.RANDOM));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1      | 8  | nodes must be 2 or more, not 1
          10     | 1  | degree must be 2 or more, not 1
          100001 | 8  | too many nodes: the limit is 100,000
          100000 | 21 | too many links: the limit is 1,000,000
          """)
  void refusesWhatCannotBeMadeOrRead(int nodes, int degree, String message) {
    var refusal =
        assertThrows(
            BadInputException.class,
            () ->
                NetworkGenerator.generate(
                    nodes, 1, LinkLayout.RANDOM, degree, BandwidthDistribution.HIGH));
    assertEquals(message, refusal.getMessage());
  }

  private static double meanKilometres(LinkLayout layout) {
    Topology topology = NetworkGenerator.generate(1000, 1, layout, 4, BandwidthDistribution.HIGH);
    return topology.getLinksList().stream().mapToDouble(link -> kilometres(topology, link)).sum()
        / topology.getLinksCount();
  }

  private static int step(Link link) {
    return (int) Math.round((link.getAvailableMbps() - 0.52) / 2);
  }

  private static String region(Node node) {
    long x = 200 + Math.round(node.getLongitude() * KM_PER_DEGREE / 10);
    return x < 130 ? "west" : x < 260 ? "middle" : "east";
  }

  private static double kilometres(Topology topology, Link link) {
    Node a = node(topology, link.getFrom());
    Node b = node(topology, link.getTo());
    return KM_PER_DEGREE
        * Math.hypot(a.getLatitude() - b.getLatitude(), a.getLongitude() - b.getLongitude());
  }

  private static Node node(Topology topology, String id) {
    return topology.getNodes(Integer.parseInt(id.substring(1)));
  }

  private static Graph<String> graph(Topology topology) {
    MutableGraph<String> graph = GraphBuilder.undirected().build();
    topology.getLinksList().forEach(link -> graph.putEdge(link.getFrom(), link.getTo()));
    return graph;
  }
}
