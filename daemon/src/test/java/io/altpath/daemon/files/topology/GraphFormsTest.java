package io.altpath.daemon.files.topology;

import static io.altpath.daemon.files.topology.Samples.assertRefused;
import static io.altpath.daemon.files.topology.Samples.assertWarns;
import static io.altpath.daemon.files.topology.Samples.chosen;
import static io.altpath.daemon.files.topology.Samples.ends;
import static io.altpath.daemon.files.topology.Samples.firstLink;
import static io.altpath.daemon.files.topology.Samples.read;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Graph files as NetworkX, yEd, SNDlib and other tools write them. */
class GraphFormsTest {
  @Test
  void gmlTakesNamesListsEntitiesAndDirection() {
    Topology topology =
        read(
            """
            Creator "igraph"
            graph
            [
              # A comment [
              node [ id 0 label "K&#246;ln &amp; Bonn [1]" Longitude 7 Latitude 51 ]
              node [ id 1 label "&Eacute;vora" pos -8 pos 38.5 ]
              edge [ source 0 target 1 srlgs 7 srlgs 9 groups "_networkx_list_start" groups "gold"
                     delay NAN LinkSpeed "2.5" LinkSpeedUnits "G" LinkSpeedRaw 2.5E9 ]
              directed 1
            ]
            """);
    assertEquals(
        List.of("Köln & Bonn [1]", "Évora"),
        topology.getNodesList().stream().map(Node::getName).toList());
    Link link = topology.getLinks(0);
    assertEquals(List.of(7, 9), link.getSrlgsList());
    assertEquals(List.of("gold"), link.getGroupsList());
    assertEquals(2500, link.getCapacityMbps());
    assertEquals(9.1, link.getDelayMs(), 0.1);
    assertTrue(link.getOneWay());
  }

  @Test
  void gmlRefusalsGiveTheLine() {
    assertRefused("line 2: the file ends before a \"]\"", "graph [\nnode [ id 0 ]");
    assertRefused("line 2: expected a value for \"id\", not \"]\"", "graph [\nnode [ id ] ]");
    assertRefused("line 2: a quoted string is not closed", "graph [\nlabel \"x ]\n\n");
    assertRefused(
        "line 2: to: unknown node \"7\"", "graph [ node [ id 0 ]\nedge [ source 0 target 7 ] ]");
  }

  @Test
  void bothFormsOfSndlibGiveWhatIsInstalled() {
    Topology topology = read(Samples.SNDLIB);
    assertEquals(topology, read(Samples.SNDLIB_XML));
    assertEquals(
        List.of(2500.0, 1000.0),
        topology.getLinksList().stream().map(Link::getCapacityMbps).toList());
    assertEquals(List.of(30, 15), topology.getLinksList().stream().map(Link::getMetric).toList());
    assertEquals(1.52, topology.getLinks(0).getDelayMs(), 0.01);
    assertWarns(
        "not read, but may give the capacity (--column capacity=NAME): \"module_capacity\"",
        Samples.SNDLIB);
    assertEquals(
        40_000,
        chosen(Samples.SNDLIB_XML, "capacity=module_capacity")
            .topology()
            .getLinks(1)
            .getCapacityMbps());
    assertFalse(
        read(Samples.SNDLIB_XML.replace("geographical", "pixel")).getNodes(0).hasLatitude());
    assertRefused(
        "line 3: expected the routing cost, not \"(\"", "?SNDlib\nLINKS (\nL ( a b ) 1 0 ( )\n)");
  }

  @Test
  void sndlibLoadsNoEntity(@TempDir Path directory) throws IOException {
    Path dtd = Files.writeString(directory.resolve("names.dtd"), "<!ENTITY e 'leaked'>");
    String body =
        "<network><links><link><source>&e;</source><target>b</target></link></links></network>";
    for (String start :
        List.of(
            "<!DOCTYPE network SYSTEM '" + dtd.toUri() + "'>",
            "<!DOCTYPE network [<!ENTITY e SYSTEM '" + dtd.toUri() + "'>]>",
            "<!DOCTYPE network [<!ENTITY % p SYSTEM '" + dtd.toUri() + "'> %p;]>")) {
      var refusal = assertThrows(BadInputException.class, () -> read(start + body));
      assertFalse(refusal.getMessage().contains("leaked"));
    }
  }

  @Test
  void adjacencyListsKeepParallelAndDirectedEdges() {
    String lists =
        "'adjacency': [[{'id': 2, 'key': 0}, {'id': 2, 'key': 1}], [{'id': 1, 'key': 0}, {'id': 1, 'key': 1}]], 'nodes': [{'id': 1}, {'id': 2}]";
    assertEquals(List.of("1-2", "1-2"), ends(json("{" + lists + "}")));
    assertEquals(
        List.of("1>2", "1>2", "2>1", "2>1"), ends(json("{" + lists + ", 'directed': true}")));
    assertEquals(List.of("2-1"), ends(json("{'nodes': [1, 2], 'adjacency': [[], [{'id': 1}]]}")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'elements': {'nodes': [{'data': {'id': 'a'}}, {'data': {'id': 'b'}}], 'edges': [{'data': {'source': 'a', 'target': 'b', 'delay': 2}}]}}",
        "{'elements': [{'data': {'id': 'a'}}, {'data': {'id': 'b'}}, {'data': {'source': 'a', 'target': 'b', 'delay': 2}}]}",
        "{'graph': {'nodes': {'a': {}, 'b': {}}, 'edges': [{'source': 'a', 'target': 'b', 'metadata': {'delay': 2}}]}}",
        "{'nodes': [{'name': 'a'}, {'name': 'b'}], 'links': [{'source': 'a', 'target': 'b', 'properties': {'delay': 2}}]}",
        "{'nodes': [{'name': 'a'}, {'name': 'b'}], 'links': [{'source': 0, 'target': 1, 'delay': 2, 'bw': NaN}]}",
        "{'edges': [{'from': 'a', 'to': 'b', 'delay': 2000}], 'graph': {'units': {'delay': 'us'}}}",
        "[{'src': 'a', 'dst': 'b', 'latency': '2 ms'}]"
      })
  void kindredJsonFormsAreRead(String graph) {
    assertEquals(List.of("a-b"), ends(json(graph)));
    assertEquals(2, firstLink(json(graph)).getDelayMs());
  }

  @Test
  void aFileWhoseLinksWereNotFoundIsRefused() {
    assertRefused(
        "there is no \"links\", \"edges\" or \"adjacency\"; if the links are in \"arcs\", rename that",
        json("{'directed': false, 'nodes': [1, 2], 'arcs': [[1, 2]]}"));
    assertRefused(
        "the file has no links; if it holds demands, give it as --traffic",
        "?SNDlib\nNODES ( a b )");
    assertWarns("the file has no links", "<graphml><graph><node id='a'/></graph></graphml>");
  }

  @Test
  void yedsLabelsAreNamesAndItsArrowsDirections() {
    String edge =
        "<edge source='n0' target='n1'><data key='d'><y:PolyLineEdge><y:Arrows source='%s' target='%s'/><y:EdgeLabel>10G<y:LabelModel/></y:EdgeLabel></y:PolyLineEdge></data></edge>";
    String graphMl =
        "<graphml xmlns:y='y'><key id='d'/><graph edgedefault='directed'><node id='n0'><data key='d'>"
            + "<y:ShapeNode><y:NodeLabel> New\nYork <y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node><node id='n1'/>"
            + edge.formatted("none", "none")
            + edge.formatted("none", "standard")
            + edge.formatted("delta", "none")
            + edge.formatted("standard", "standard")
            + "</graph></graphml>";
    assertEquals(List.of("n0-n1", "n0>n1", "n1>n0", "n0-n1"), ends(graphMl));
    assertEquals("New York", read(graphMl).getNodes(0).getName());
    assertEquals(
        10_000, chosen(graphMl, "capacity=label").topology().getLinks(0).getCapacityMbps());
    assertEquals(
        List.of("0-1", "0>1"),
        ends(
            """
            Creator "yFiles"
            graph [ directed 1 node [ id 0 graphics [ x 1.5 ] ] node [ id 1 ]
              edge [ source 0 target 1 graphics [ fill "#000000" Line [ point [ x 1 ] ] ] ]
              edge [ source 0 target 1 graphics [ targetArrow "standard" ] ] ]
            """));
  }

  @Test
  void aGraphsUnitsHoldEvenIfTheyComeLast() {
    Link link =
        firstLink(
            """
            <graphml><key id="u" for="graph" attr.name="capacity_unit"/><key id="c" attr.name="capacity"/>
            <graph><edge source="a" target="b"><data key="c">40</data></edge><data key="u">Gbps</data></graph>
            </graphml>
            """);
    assertEquals(40_000, link.getCapacityMbps());
    assertWarns(
        "not read, but may give the unit (--column unit=NAME): \"time_unit\"",
        "graph [ time_unit \"us\" edge [ source 1 target 2 delay 750 ] ]");
  }

  @Test
  void anAttributeThatMayMatterIsNamedAndCanBeChosen() {
    String gml =
        "graph [ node [ id 1 city \"Oslo\" ] node [ id 2 ] edge [ source 1 target 2 LinkDelay 9 lag 3 note \"old\" ] ]";
    assertWarns("not read, but may give the delay (--column delay=NAME): \"LinkDelay\"", gml);
    assertWarns(
        "not read, but may give the capacity or delay or metric (--column FIELD=NAME): \"lag\"",
        gml);
    Topology topology = chosen(gml, "delay=LinkDelay", "name=city").topology();
    assertEquals(9, topology.getLinks(0).getDelayMs());
    assertEquals("Oslo", topology.getNodes(0).getName());
  }

  @Test
  void aDrawingIsNoMap() {
    for (String last : List.of("[0.5, 0.1]", "[640, 480]")) {
      String nodes =
          "{'id': 1, 'pos': [-1, 0.3]}, {'id': 2, 'pos': %s}, {'id': 3, 'pos': %s}"
              .formatted(last, last);
      assertWarns(
          "3 node positions dropped: not a longitude and a latitude",
          json("{'nodes': [" + nodes + "], 'edges': [{'source': 1, 'target': 2}]}"));
    }
  }

  private static String json(String text) {
    return text.replace('\'', '"');
  }
}
