package io.altpath.daemon.files.topology;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.v1.Link;
import io.altpath.v1.Topology;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** One small network in every format, and short ways to read text as a file named "f". */
final class Samples {
  static final String NATIVE =
      """
      {"links": [
        {"id": "x", "from": "Évora", "to": "Köln", "capacity_mbps": 2500, "delay_ms": 1.5,
         "metric": 10},
        {"id": "y", "from": "Köln", "to": "Oslo", "capacity_mbps": 155.52, "delay_ms": 0.25,
         "metric": 7}]}
      """;

  static final String CSV =
      """
      id,from,to,capacity_mbps,delay_ms,metric
      x,Évora,Köln,2500,1.5,10
      y,Köln,Oslo,155.52,0.25,7
      """;

  static final String GRAPHML =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        <key id="s" for="edge" attr.name="LinkSpeedRaw" attr.type="double"/>
        <key id="d" for="edge" attr.name="delay_ms" attr.type="double"/>
        <key id="m" for="edge" attr.name="metric" attr.type="int"><default>7</default></key>
        <graph edgedefault="undirected">
          <node id="Évora"/><node id="Köln"/><node id="Oslo"/>
          <edge id="x" source="Évora" target="Köln">
            <data key="s">2.5E9</data><data key="d">1.5</data><data key="m">10</data>
          </edge>
          <edge id="y" source="Köln" target="Oslo">
            <data key="s">155520000.0</data><data key="d">0.25</data>
          </edge>
        </graph>
      </graphml>
      """;

  static final String NODE_LINK =
      """
      {"directed": false, "multigraph": false, "graph": {"name": "three"},
       "nodes": [{"id": "Évora"}, {"id": "Köln"}, {"id": "Oslo"}],
       "edges": [
        {"id": "x", "source": "Évora", "target": "Köln", "capacity": 2500, "dist": 300, "weight": 10},
        {"id": "y", "source": "Köln", "target": "Oslo", "capacity": 155.52, "dist": 50, "weight": 7}]}
      """;

  static final String REPETITA =
      """
      NODES 3
      label x y
      Évora 0.0 0.0
      Köln 0.0 0.0
      Oslo 0.0 0.0

      EDGES 4
      label src dest weight bw delay
      x 0 1 10 2500000 1500
      y 1 2 7 155520 250
      y_back 2 1 7 155520 250
      x_back 1 0 10 2500000 1500
      """;

  static final String GML =
      """
      graph [
        node [ id "Évora" ] node [ id "Köln" ] node [ id "Oslo" ]
        edge [ id "x" source "Évora" target "Köln" capacity 2500 delay 1.5 metric 10 ]
        edge [ id "y" source "Köln" target "Oslo" capacity 155.52 delay 0.25 metric 7 ]
      ]
      """;
  static final String ADJACENCY =
      """
      {"directed": false, "graph": [["delay_unit", "us"]],
       "nodes": [{"id": "Évora"}, {"id": "Köln"}, {"id": "Oslo"}],
       "adjacency": [
        [{"id": "Köln", "link": "x", "capacity": 2500, "delay": 1500, "weight": 10}],
        [{"id": "Évora", "link": "x", "capacity": 2500, "delay": 1500, "weight": 10},
         {"id": "Oslo", "link": "y", "capacity": 155.52, "delay": 250, "weight": 7}],
        [{"id": "Köln", "link": "y", "capacity": 155.52, "delay": 250, "weight": 7}]]}
      """;
  static final String MARKDOWN =
      """
      | Id | From  | To   | Capacity | Delay | Metric |
      |:---|-------|------|---------:|------:|-------:|
      | x  | Évora | Köln | 2.5G     | 1.5   | 10     |
      | y  | Köln  | Oslo | STM-1    | 0.25  | 7      |
      """;
  static final List<String> ALL =
      List.of(NATIVE, CSV, GRAPHML, NODE_LINK, REPETITA, GML, ADJACENCY, MARKDOWN);

  /** SNDlib has no delays, so these two are another network. */
  static final String SNDLIB =
      """
      ?SNDlib native format; type: network; version: 1.0
      META (
        origin = a survey (unpublished)
        unit = GBITPERSEC
      )
      NODES ( # id ( longitude latitude )
        Oslo ( 10.75 59.91 )
        Bergen (5.32 60.39)
        Tromso
      )
      LINKS (
        L1 ( Oslo Bergen ) 2.50 7.00 3.00 0.00 ( 10.00 80.00 40.00 200.00 )
        L2 ( Bergen Tromso ) 0.00 0.00 1.50 0.00 ( 40.00 90.00 )
      )
      DEMANDS (
        D1 ( Oslo Bergen ) 1 0.04 UNLIMITED
      )
      ADMISSIBLE_PATHS (
        D1 ( P_0 ( L1 ) )
      )
      """;

  static final String SNDLIB_XML =
      """
      <?xml version="1.0" encoding="ISO-8859-1"?>
      <network xmlns="http://sndlib.zib.de/network" version="1.0">
       <meta><unit>GBITPERSEC</unit></meta>
       <networkStructure>
        <nodes coordinatesType="geographical">
         <node id="Oslo"><coordinates><x>10.75</x><y>59.91</y></coordinates></node>
         <node id="Bergen"><coordinates><x>5.32</x><y>60.39</y></coordinates></node>
         <node id="Tromso"/>
        </nodes>
        <links>
         <link id="L1"><source>Oslo</source><target>Bergen</target><routingCost>3</routingCost>
          <preInstalledModule><capacity>2.5</capacity><cost>7</cost></preInstalledModule>
          <additionalModules>
           <addModule><capacity>10</capacity><cost>80</cost></addModule>
           <addModule><capacity>40</capacity><cost>200</cost></addModule>
          </additionalModules></link>
         <link id="L2"><source>Bergen</source><target>Tromso</target><routingCost>1.5</routingCost>
          <additionalModules><addModule><capacity>40</capacity><cost>90</cost></addModule>
          </additionalModules></link>
        </links>
       </networkStructure>
      </network>
      """;

  private Samples() {}

  static TopologyFile file(String text) {
    return TopologyFile.read(TextFile.of("f", text), ReadOptions.NONE);
  }

  static TopologyFile file(byte[] bytes) {
    return TopologyFile.read(TextFile.of("f", bytes), ReadOptions.NONE);
  }

  /** Reads with choices such as "delay=Lag". */
  static TopologyFile chosen(String text, String... choices) {
    var options = new ReadOptions(null, null, null, ReadOptions.parseColumns(List.of(choices)));
    return TopologyFile.read(TextFile.of("f", text), options);
  }

  /** Returns each link as "a-b", or as "a>b" if it runs one way. */
  static List<String> ends(String text) {
    return read(text).getLinksList().stream()
        .map(link -> link.getFrom() + (link.getOneWay() ? ">" : "-") + link.getTo())
        .toList();
  }

  static void assertWarns(String warning, String text) {
    List<String> warnings = file(text).warnings();
    assertTrue(warnings.contains(warning), warnings::toString);
  }

  static Topology read(String text) {
    return file(text).topology();
  }

  static Link firstLink(String text) {
    return read(text).getLinks(0);
  }

  static String written(Topology topology) {
    StringWriter text = new StringWriter();
    NativeJson.write(topology, new PrintWriter(text));
    return text.toString();
  }

  static void assertRefused(String message, String text) {
    assertEquals(
        "f: " + message, assertThrows(BadInputException.class, () -> read(text)).getMessage());
  }
}
