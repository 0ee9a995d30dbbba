package io.altpath.daemon.files.traffic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.planning.traffic.Demand;
import io.altpath.planning.traffic.Service;
import io.altpath.planning.traffic.Traffic;
import io.altpath.qos.TrafficClass;
import io.altpath.v1.Topology;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrafficFileTest {
  /** A triangle a, b, c; d hangs on c; z is alone; the second link from a to b is down. */
  private static final Topology TOPOLOGY =
      TopologyFile.read(
              file(
                  """
                  {'nodes': [{'id': 'a', 'name': 'Évora'}, {'id': 'b'}, {'id': 'c'}, {'id': 'd'},
                             {'id': 'z'}],
                   'links': [{'id': 'ab', 'from': 'a', 'to': 'b'}, {'id': 'bc', 'from': 'b', 'to': 'c'},
                             {'id': 'ac', 'from': 'a', 'to': 'c'}, {'id': 'cd', 'from': 'c', 'to': 'd'},
                             {'id': 'dead', 'from': 'a', 'to': 'b', 'down': true}]}
                  """),
              ReadOptions.NONE)
          .topology();

  private final Warnings warnings = new Warnings();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'demands': [{'from': 'a', 'to': 'b', 'mbps': 2.5}, {'from': 'd', 'to': 'a', 'erlangs': 40}]}",
        "from,to,erlangs\\na,b,2.5\\nd,a,40",
        "Source;Destination;Traffic (kbps)\\r\\nÉvora;b;2500,0\\r\\nd;a;40000",
        "src\tdst\tbandwidth\\na\tb\t2500k\\nd\ta\t0.04 Gb/s",
        "DEMANDS 2\\nlabel src dest bw\\nx 0 1 2500\\ny 3 0 40000\\n"
      })
  void everyFormatGivesTheSameDemands(String text) {
    List<Demand> expected = List.of(new Demand(0, 1, 0, 2.5), new Demand(3, 0, 0, 40));
    assertEquals(expected, read(text, TrafficOptions.NONE, null).traffic().demands());
    TextFile wide = TextFile.of("f", ('\uFEFF' + plain(text)).getBytes(StandardCharsets.UTF_16LE));
    assertEquals(
        expected,
        ScenarioFiles.read(TOPOLOGY, wide, TrafficOptions.NONE, null, warnings)
            .traffic()
            .demands());
  }

  @Test
  void alphaLowersDemandsInMbpsUnlessNothingWouldBeLeft() {
    String text = "from,to,mbps,erlangs\\na,b,200,\\na,c,0.5,\\na,d,,100";
    Traffic traffic = read(text, new TrafficOptions(null, 2.0, 0.5), null).traffic();
    assertEquals(
        List.of(95.0, 0.25, 100.0), traffic.demands().stream().map(Demand::erlangs).toList());
    assertEquals(2_000_000, traffic.channelBps());
  }

  @Test
  void aListTakesItsServicesFromAnotherFile() {
    var options = new TrafficOptions(Path.of("../config/planning/m1.traffic.json"), null, null);
    Traffic traffic = read("from,to,service,mbps\\na,b,premium,3.84", options, null).traffic();
    assertEquals(List.of(new Demand(0, 1, 1, 10)), traffic.demands());
    assertEquals(
        new Service("premium", 24, 24, 300, 4, TrafficClass.ANY_DELAY, false, false),
        traffic.services().get(1));
  }

  @Test
  void idleDemandsAreSkippedAndRepeatsAdded() {
    String text = "from,to,erlangs\\na,b,1\\na,c,0\\nb,c,0\\na,Évora,5\\nÉvora,b,2";
    assertEquals(
        List.of(new Demand(0, 1, 0, 3)), read(text, TrafficOptions.NONE, null).traffic().demands());
    assertEquals(
        List.of(
            "2 demands of zero skipped",
            "1 demand from a node to itself skipped",
            "1 demand added to an earlier one of the same nodes and service"),
        warnings.lines());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          from,to,erlangs\\na,b,1\\nEvora,b,1 | f: line 3: unknown node 'Evora'; did you mean 'Évora'?
          from,to,erlangs\\na,z,1 | f: line 2: no path leads from 'a' to 'z'
          from,to,erlangs,service\\na,b,1,tv | line 2: unknown service 'tv'; the services are 'default'
          from,to,erlangs\\na,b,-1 | line 2: erlangs must be from 0
          from,to,erlangs\\na,b, | line 2: erlangs or mbps is missing
          from,to,erlangs,mbps\\na,b,1,1 | line 2: give erlangs or mbps, not both
          from,to,erlangs\\na,a,1 | there is no demand between two nodes
          from,to\\na,b | line 1: the column bandwidth is missing
          DEMANDS 2\\nlabel src dest bw\\nx 0 1 5 | 2 demands are declared, but there are 1
          DEMANDS 1\\nlabel src dest bw\\nx 0 5 5 | line 3: dest: there is no node 5
          {'demands': [{'from': 'a', 'to': 'b', 'erlangs': 1, 'mbps': 1}]} | or mbps, not both
          {'services': [{'name': 'v'}]} | f: services[0]: bandwidth_kbps must be from 0.001
          {'channel_kbps': 1, 'services': [{'name': 'v', 'bandwidth_kbps': 1e7}]} | larger channel_kbps
          {'services': [{'name': 'v', 'bandwidth_kbps': 1, 'max_hops': 1}], \
          'demands': [{'from': 'a', 'to': 'd', 'erlangs': 1}]} \
          | demands[0]: the shortest path from 'a' to 'd' has 2 hops, and the service 'v' allows 1
          {'services': [{'name': 'v', 'bandwidth_kbps': 1, 'max_delay_ms': -1}]} | services[0]: max_delay_ms must be from 0
          {'services': [{'name': 'v', 'bandwidth_kbps': 1, 'max_delay_ms': 0.5}], \
          'demands': [{'from': 'a', 'to': 'd', 'erlangs': 1}]} \
          | no path from 'a' to 'd' has a known delay within the 0.5 ms that the service 'v' allows
          """)
  void badTrafficIsRefusedWithItsPlace(String text, String expected) {
    assertRefused(text, null, expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'links': ['abb']} | routes[0]: paths[0]: unknown link 'abb'; did you mean 'ab'
          {'links': ['bc']} | the link 'bc' does not leave 'a'
          {'links': ['ab']}, {'links': ['ac']} | paths[1]: the path ends at 'c', not 'b'
          {'links': ['ac', 'ac', 'ab']} | the path comes back to 'a'
          {'links': ['ab']}, {'links': ['ab']} | the two paths share a link
          `` | a route has one or two paths, not 0
          """)
  void aBadPlanIsRefusedWithItsPlace(String paths, String expected) {
    assertRefused("from,to,erlangs\\na,b,1", plan(paths), expected);
  }

  @Test
  void aPlanLosesThePathsThatAreDownAndMayLeaveDemandsOut() {
    String plan = plan("{'links': ['dead']}, {'links': ['ac', 'bc']}");
    Scenario scenario = read("from,to,erlangs\\na,b,1\\na,d,1", TrafficOptions.NONE, plan);
    assertArrayEquals(new int[] {4, 3}, scenario.plan().first(0));
    assertArrayEquals(new int[] {}, scenario.plan().second(0));
    assertArrayEquals(new int[] {4, 6}, scenario.plan().first(1));
    assertEquals(2, warnings.lines().size());
  }

  private void assertRefused(String traffic, @Nullable String plan, String expected) {
    Exception refusal =
        assertThrows(BadInputException.class, () -> read(traffic, TrafficOptions.NONE, plan));
    assertTrue(String.valueOf(refusal.getMessage()).contains(plain(expected)), refusal::getMessage);
  }

  private Scenario read(String traffic, TrafficOptions options, @Nullable String plan) {
    return ScenarioFiles.read(
        TOPOLOGY, file(traffic), options, plan == null ? null : file(plan), warnings);
  }

  private static String plan(String paths) {
    return "{'routes': [{'from': 'a', 'to': 'b', 'paths': [" + paths + "]}]}";
  }

  private static TextFile file(String text) {
    return TextFile.of("f", plain(text));
  }

  private static String plain(String text) {
    return text.replace('\'', '"').translateEscapes();
  }
}
