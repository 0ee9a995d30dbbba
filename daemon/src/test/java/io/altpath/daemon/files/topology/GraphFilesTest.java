package io.altpath.daemon.files.topology;

import static io.altpath.daemon.files.topology.Samples.REPETITA;
import static io.altpath.daemon.files.topology.Samples.assertRefused;
import static io.altpath.daemon.files.topology.Samples.file;
import static io.altpath.daemon.files.topology.Samples.firstLink;
import static io.altpath.daemon.files.topology.Samples.read;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Reverse;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is particular to GraphML, node-link JSON and REPETITA graphs. */
class GraphFilesTest {
  private static final String TWO_NODES = "<node id='a'/><node id='b'/>";

  @Test
  void graphMlTakesNamesAndDelaysFromTheMap() {
    Topology topology =
        read(
            """
            <graphml>
              <key id="l" for="node" attr.name="label"/><key id="c" attr.name="Country"/>
              <key id="y" for="node" attr.name="Latitude"/>
              <key id="x" for="node" attr.name="Longitude"/>
              <graph>
                <edge source="0" target="1"/>
                <node id="0"><data key="l">A &amp; <![CDATA[<B>]]></data><data key="c">Ghana</data>
                  <data key="y">0</data><data key="x">0</data></node>
                <node id="1"><data key="y">0</data><data key="x">90</data></node>
              </graph>
            </graphml>
            """);
    assertEquals("A & <B>", topology.getNodes(0).getName());
    assertEquals(10_007.56 / 200, topology.getLinks(0).getDelayMs(), 1e-3); // A quarter of the way.
  }

  @Test
  void graphMlKeepsParallelEdgesThatNetworkXNumbersAlike() {
    String edges =
        "<node id='c'/><edge id='0' source='a' target='b'/><edge id='1' source='a' target='b'/>"
            + "<edge id='0' source='b' target='c'/>";
    assertEquals(List.of("a-b", "a-b#2", "b-c"), ids(read(graphMl("", TWO_NODES + edges))));
  }

  @Test
  void directedEdgesRunOneWay() {
    String edge = "<edge source='a' target='b' directed='true'/>";
    assertTrue(firstLink(graphMl("", TWO_NODES + edge)).getOneWay());
    assertTrue(
        firstLink("{\"links\": [{\"source\": 1, \"target\": 2}], \"directed\": true}").getOneWay());
  }

  @Test
  void graphMlLoadsNoEntityAndNoDtd(@TempDir Path directory) throws IOException {
    Path dtd = Files.writeString(directory.resolve("names.dtd"), "<!ENTITY e 'leaked'>");
    String body = graphMl("<key id='label'/>", "<node id='a'><data key='label'>&e;</data></node>");
    assertRefused(
        "the DOCTYPE declares entities, which are never loaded",
        "<!DOCTYPE graphml [<!ENTITY e SYSTEM '" + dtd.toUri() + "'>]>" + body);
    String doctype = "<!DOCTYPE graphml SYSTEM '" + dtd.toUri() + "'>";
    var refusal = assertThrows(BadInputException.class, () -> read(doctype + body));
    assertFalse(refusal.getMessage().contains("leaked"));
    assertEquals(2, read(doctype + graphMl("", TWO_NODES)).getNodesCount());
  }

  @Test
  void graphMlRefusalsGiveTheLine() {
    assertRefused("line 2: <edge> has no target", graphMl("", "\n<edge source='a'/>"));
    assertRefused(
        "line 2: to: unknown node \"c\"",
        graphMl("", TWO_NODES + "\n<edge source='a' target='c'/>"));
    assertRefused(
        "line 1: key \"k\" is not declared", graphMl("", "<node id='a'><data key='k'/></node>"));
    assertRefused(
        "line 1: this is XML but neither GraphML nor SNDlib: it starts with \"gexf\"", "<gexf/>");
  }

  @Test
  void nodeLinkTakesNumbersForIdsAndLongitudeFirst() {
    Topology topology =
        read(
            """
            {"nodes": [{"id": 7, "name": "Lisbon", "pos": [-9.1, 38.7], "x": {"y": [1]}},
                       {"id": 8, "pos": [640, 480]}],
             "links": [{"source": 7, "target": 8, "dist": 0}]}
            """);
    Node.Builder lisbon = Node.newBuilder().setId("7").setName("Lisbon");
    assertEquals(lisbon.setLatitude(38.7).setLongitude(-9.1).build(), topology.getNodes(0));
    assertFalse(topology.getNodes(1).hasLatitude());
    assertTrue(topology.getLinks(0).hasDelayMs());
  }

  @Test
  void theNativeNameWinsAmongSynonymsInEitherOrder() {
    for (String both : List.of("\"cost\": 1, \"metric\": 2", "\"metric\": 2, \"cost\": 1")) {
      TopologyFile file = file("{\"links\": [{\"source\": 1, \"target\": 2, " + both + "}]}");
      assertEquals(2, file.topology().getLinks(0).getMetric());
      assertEquals(
          "1 attribute dropped for another that also gives the metric", file.warnings().get(0));
    }
  }

  @Test
  void repetitaPairsOppositeEdgesInOrder() {
    Topology topology =
        read(
            """
            NODES 2
            label x y
            San+Jose,+CA 0 0
            b 0 0
            EDGES 5
            label src dest weight bw delay
            e0 0 1 1 1000 1000
            e1 0 1 2 1000 1000
            e2 0 1 3 1000 1000
            e3 1 0 1 1000 1000
            e4 1 0 9 1000 3000
            """);
    assertEquals(List.of("e0", "e1", "e2"), ids(topology));
    assertFalse(topology.getLinks(0).hasReverse());
    assertEquals(
        Reverse.newBuilder().setMetric(9).setDelayMs(3).build(), topology.getLinks(1).getReverse());
    assertEquals(
        List.of(false, false, true),
        topology.getLinksList().stream().map(Link::getOneWay).toList());
  }

  @Test
  void repetitaWarnsOfDelaysThatMustBeMilliseconds() {
    String rocketfuel = REPETITA.replace(" 1500\n", " 15\n").replace(" 250\n", " 2\n");
    assertEquals(
        List.of(
            "the longest delay is only 0.015 ms; if the file holds ms, as Rocketfuel maps do, give"
                + " --delay-unit ms"),
        file(rocketfuel).warnings());
    var told = TopologyFile.read(TextFile.of("f", rocketfuel), new ReadOptions(null, null, "ms"));
    assertEquals(15, told.topology().getLinks(0).getDelayMs());
    assertEquals(List.of(), told.warnings());
  }

  @Test
  void repetitaHoldsAFileToItsCounts() {
    assertRefused("line 12: more edges than the 3 declared", REPETITA.replace("ES 4", "ES 3"));
    assertRefused(
        "line 12: expected row 5 of 5, as \"label src dest weight bw delay\", not the end of the file",
        REPETITA.replace("ES 4", "ES 5"));
    assertRefused(
        "line 9: dest: there is no node 3; the 3 nodes are numbered from 0",
        REPETITA.replace("x 0 1", "x 0 3"));
  }

  private static String graphMl(String keys, String content) {
    return "<graphml>" + keys + "<graph>" + content + "</graph></graphml>";
  }

  private static List<String> ids(Topology topology) {
    return topology.getLinksList().stream().map(Link::getId).toList();
  }
}
