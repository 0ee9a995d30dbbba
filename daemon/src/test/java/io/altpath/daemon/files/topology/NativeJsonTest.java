package io.altpath.daemon.files.topology;

import static io.altpath.daemon.files.topology.Samples.assertRefused;
import static io.altpath.daemon.files.topology.Samples.file;
import static io.altpath.daemon.files.topology.Samples.read;
import static io.altpath.daemon.files.topology.Samples.written;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.protobuf.util.JsonFormat;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NativeJsonTest {
  private static final String EVERY_FIELD =
      """
      {"nodes": [{"id": "a", "name": "\\"A\\" \\u001b[2J\\\\", "latitude": 0, "longitude": -9.1,
                  "overloaded": true, "down": true, "max_labels": 0, "srv6_sid": "fc00::1"},
                 {"id": "b", "prefixes": ["10.4.0.0/16", "fd00::/64"], "sid_index": 0,
                  "srgb": [{"first": 16000, "size": 8000}, {"first": 16, "size": 1}]}],
       "links": [{"id": "ab", "from": "a", "to": "b", "capacityMbps": 1e7, "available_mbps": 0,
                  "delay_ms": 0.000001, "metric": 4294967295, "srlgs": [7, 4294967295],
                  "groups": ["gold"], "down": true, "igp_metric": 3, "addresses": ["192.0.2.1"],
                  "label": 16, "reverse": {"available_mbps": 20, "metric": 0, "down": false}},
                 {"from": "b", "to": "a", "one_way": true}]}
      """;

  @Test
  void everyFormatConvertsAndReadsBackTheSame() {
    for (String sample : Samples.ALL) {
      assertEquals(read(sample), read(written(read(sample))));
    }
    assertEquals(read(EVERY_FIELD), read(written(read(EVERY_FIELD))));
  }

  @Test
  void agreesWithProtobufsOwnMapping() throws IOException {
    Topology topology = read(EVERY_FIELD);
    Topology.Builder parsed = Topology.newBuilder();
    JsonFormat.parser().merge(written(topology), parsed);
    assertEquals(topology, parsed.build());
    assertEquals(topology, read(JsonFormat.printer().print(topology)));
    assertFalse(written(topology).contains("\033"));
  }

  @Test
  void resolvesWhatIsLeftOut() {
    assertEquals(
        """
        {
          "nodes": [
            {"id": "1"},
            {"id": "b"}
          ],
          "links": [
            {"id": "1-b", "from": "1", "to": "b", "capacity_mbps": 1000, "available_mbps": 1000, "metric": 1}
          ]
        }
        """,
        written(read("{\"links\": [{\"from\": 1, \"to\": \"b\", \"delay_ms\": null}]}")));
  }

  @Test
  void derivedIdsGiveWayToStatedOnes() {
    String links =
        "{'links': [{'from':'a','to':'b'}, {'from':'a','to':'b'}, {'id':'a-b','from':'b','to':'c'}]}";
    assertEquals(
        List.of("a-b#2", "a-b#3", "a-b"),
        read(links.replace('\'', '"')).getLinksList().stream().map(Link::getId).toList());
  }

  @Test
  void warnsOnceForEachKindWithACount() {
    TopologyFile file =
        file(
            """
            {"links": [{"from": "a", "to": "a"}, {"from": "b", "to": "b"},
                       {"from": "a", "to": "b", "capacity_mbps": 10, "available_mbps": 11}]}
            """);
    assertEquals(
        List.of(
            "2 self-loops dropped", "1 link with more bandwidth available than capacity: clamped"),
        file.warnings());
    assertEquals(10, file.topology().getLinks(0).getAvailableMbps());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "dealy_ms": 1 | links[0].dealy_ms: unknown field "dealy_ms"; did you mean "delay_ms"?
          "delay_ms": -1 | links[0]: delay_ms must be from 0 to 1000000000 ms, not -1
          "delay_ms": "NaN" | links[0].delay_ms: expected a number, not "NaN"
          "delay_ms": 1e999 | links[0].delay_ms: expected a finite number, not "1e999"
          "metric": 1.5 | links[0].metric: expected a whole number from 0 to 4294967295, not "1.5"
          "srlgs": 7 | links[0].srlgs: expected a list, not "7"
          "to": "c" | links[0].to: the field is given twice
          "one_way": true, "reverse": {} | links[0]: a one_way link cannot have a reverse
          "addresses": ["; reboot"] | links[0]: addresses: "; reboot" is not an IP address
          """)
  void refusesABadFieldWithItsPlace(String field, String message) {
    assertRefused(
        "line 2: " + message, "{\"links\": [\n{\"from\": \"a\", \"to\": \"b\", " + field + "}]}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "prefixes": ["10.4.0.1/16"] | prefixes: "10.4.0.1/16" has bits set beyond its length
          "sid_index": 1048576 | sid_index must be from 0 to 1048575, not 1048576
          "srgb": [{"first": 15, "size": 1}] | srgb[0].first must be from 16 to 1048575, not 15
          "srgb": [{"first": 1048575, "size": 2}] | srgb[0].size must be from 1 to 1, not 2
          "srgb": [{"first": 20, "size": 5}, {"first": 16, "size": 5}] | srgb[1] overlaps an earlier block
          """)
  void refusesABadFieldOfANode(String field, String message) {
    assertRefused("line 1: nodes[0]: " + message, "{\"nodes\": [{\"id\": \"a\", " + field + "}]}");
  }

  @Test
  void aNodeKeepsEveryFieldInTheModel() {
    for (Node node : read(EVERY_FIELD).getNodesList()) {
      assertEquals(node, NodeMessages.toMessage(NodeMessages.toRecord(node)));
    }
  }

  @Test
  void refusesWhatDoesNotHangTogether() {
    assertRefused(
        "line 2: nodes[1]: duplicate node id \"a\"",
        "{\"nodes\": [{\"id\": \"a\"},\n{\"id\": \"a\"}]}");
    assertRefused(
        "line 2: links[0]: to: unknown node \"Lisbn\"; did you mean \"Lisbon\"?",
        """
        {"nodes": [{"id": "a"}, {"id": "Lisbon"}],
         "links": [{"from": "a", "to": "Lisbn"}]}
        """);
    assertRefused(
        "line 2, column 12: not valid JSON: the file ends too soon",
        "{\"links\": [\n{\"from\": \"a");
    assertRefused("line 2: more follows the end of the JSON", "{}\n{}");
  }
}
