package io.altpath.daemon.files.traffic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Demand;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Demands as spreadsheets, SNDlib and graph files hold them. */
class TrafficFormsTest {
  private static final List<Demand> EXPECTED =
      List.of(
          Demand.newBuilder().setFrom("a").setTo("b").setMbps(40).build(),
          Demand.newBuilder().setFrom("c").setTo("a").setMbps(2.5).build());
  private static final List<String> FORMS =
      List.of(
          ",a,b,c\na,0,40,0\nb,0,0,0\nc,2.5,0,0",
          "Peak traffic in Gb/s\n\nFrom/To;a;b;c;Total\na;x;0,04;;0,04\nc;0,0025;-;;0,0025\nTotal;0,0025;0,04;0;0,0425",
          "| kbps | a | b |\n|---|---|---|\n| a | - | 40000 |\n| c | 2.5M | 0 |",
          "\"a\"\t\"b\"\t\"c\"\n\"a\"\t0\t40\t0\n\"c\"\t2.5\t0\t0",
          "     a   b\na    0  40\nc  2.5   0",
          "src,dst,Gbps\na,b,0.04\nc,a,0.0025\nTotal,,0.0425",
          "Source site,Destination site,Volume,Unit\na,b,40000,kbit/s\nc,a,2.5,Mbps",
          "INTERFACES_TABLE\nnode_object_name\tremote_node_object_name\n"
              + "a\tb\n".repeat(120)
              + "\nDEMANDS_TABLE\nsource\tdest\ttraffic\na\tb\t40\nc\ta\t2.5\n\nRSVP_LSP_TABLE\nsource\tdest\tname\na\tb\tx",
          "?SNDlib native format\nMETA ( unit = GBITPERSEC )\nDEMANDS (\nx ( a b ) 1 0.04 UNLIMITED\ny ( c a ) 1 0.0025 3\n)",
          "<network><demands><demand><source>a</source><target>b</target><demandValue> 40000 </demandValue></demand>"
              + "<demand><source>c</source><target>a</target><demandValue>2500</demandValue></demand></demands>"
              + "<meta><unit>KBITPERSEC</unit></meta></network>",
          "{'graph': {'demands': {'a': {'b': 40}, 'c': {'a': 2.5}}}, 'links': [{'source': 'a', 'target': 'c', 'bw': 1}]}",
          "{'graph': [['demands', {'a': {'b': 0.04}, 'c': {'a': 0.0025}}], ['demand_unit', 'Gbps']]}",
          "{'demands': [{'source': 'a', 'target': 'b', 'demand': 40}, {'source': 'c', 'target': 'a', 'demand': 2.5}]}",
          "{'graph': {'unit': 'Gbps'}, 'demands': [{'from': 'a', 'to': 'b', 'mbps': 40}, {'from': 'c', 'to': 'a', 'mbps': 2.5}]}",
          "[{'from': 'a', 'to': 'b', 'mbps': 40}, {'from': 'c', 'to': 'a', 'mbps': 2.5}]",
          "graph [ demands [ a [ b 40 ] c [ a 2.5 ] ] ]",
          "<graphml><key id='demand'/><graph><edge source='a' target='b'><data key='demand'>40</data></edge>"
              + "<edge source='c' target='a'><data key='demand'>2.5</data></edge></graph></graphml>");

  private final Warnings warnings = new Warnings();

  @Test
  void everyFormGivesTheSameDemands() {
    for (String form : FORMS) {
      assertEquals(EXPECTED, read(form), form);
      assertEquals(EXPECTED, read("\ufeff" + form.replace("\n", "\r\n")), form);
    }
  }

  @Test
  void whatIsAssumedIsSaid() {
    read(FORMS.get(0));
    read("graph [ demands [ a [ b 40 ] ] ]");
    assertEquals(
        List.of(
            "read as a matrix from each row to each column, in Mb/s; the corner cell may give another unit",
            "1 demand with no unit: taken as Mb/s"),
        warnings.lines());
    assertEquals(7, read("Erlangs,a,b\na,0,7\nb,0,0").get(0).getErlangs());
  }

  @Test
  void theUserMaySayWhichColumnIsWhich() {
    String table = "from,to,Mean,Peak\na,b,1,0.04\nc,a,1,0.0025";
    assertEquals(EXPECTED, read(table, "bandwidth_gbps=Peak"));
    assertEquals(
        "f: line 1: the column bandwidth is missing; if it is one of \"Mean\", \"Peak\", give --traffic-column bandwidth=NAME",
        refusal(table));
  }

  @Test
  void aMatrixIsNotGuessedAt() {
    assertTrue(refusal("0,1,2\n1,0,3\n2,3,0").startsWith("f: not a traffic matrix"));
    assertEquals("f: line 1: two columns are headed \"a\"", refusal(",a,b,a\na,0,1,0\nb,1,0,0"));
    assertTrue(refusal("MB/s,a,b\na,0,1\nb,1,0").contains("could be bytes or bits"));
  }

  @Test
  void aBadCellInTheFirstRowOfAMatrixIsNamed() {
    for (String matrix : List.of("Mb/s,a,b\na,0,#REF!\nb,1,0", ",x,y\nx,0,#REF!\ny,1,0")) {
      assertTrue(refusal(matrix).matches("f: line 2: [by]: \"#REF!\" is not a.*"), refusal(matrix));
    }
  }

  @Test
  void damageIsRefusedInOneLineOrRead() {
    Random random = new Random(1);
    String marks = ",;|\t\n\"'[]{}()<>&#%-. 09eé";
    int refused = 0;
    for (int i = 0; i < 850; i++) {
      StringBuilder text = new StringBuilder(FORMS.get(i % FORMS.size()));
      int at = random.nextInt(text.length());
      text.replace(
          at, at + random.nextInt(8), String.valueOf(marks.charAt(random.nextInt(marks.length()))));
      try {
        read(text.toString());
      } catch (BadInputException e) {
        assertTrue(e.getMessage().startsWith("f: "), e::getMessage);
        assertFalse(e.getMessage().contains("\n"), e::getMessage);
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError(text.toString(), e);
      }
    }
    assertTrue(refused > 200 && refused < 850, refused + " refused");
  }

  private String refusal(String text) {
    return assertThrows(BadInputException.class, () -> read(text)).getMessage();
  }

  private List<Demand> read(String text, String... choices) {
    var options =
        new TrafficOptions(null, null, null, TrafficOptions.parseColumns(List.of(choices)));
    return TrafficFile.read(TextFile.of("f", text.replace('\'', '"')), options, List.of(), warnings)
        .message()
        .getDemandsList();
  }
}
