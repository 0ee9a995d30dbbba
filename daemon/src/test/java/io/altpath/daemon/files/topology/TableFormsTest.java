package io.altpath.daemon.files.topology;

import static io.altpath.daemon.files.topology.Samples.assertRefused;
import static io.altpath.daemon.files.topology.Samples.assertWarns;
import static io.altpath.daemon.files.topology.Samples.chosen;
import static io.altpath.daemon.files.topology.Samples.ends;
import static io.altpath.daemon.files.topology.Samples.file;
import static io.altpath.daemon.files.topology.Samples.firstLink;
import static io.altpath.daemon.files.topology.Samples.read;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.Link;
import io.altpath.v1.Topology;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as database clients, documents and other tools write them. */
class TableFormsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        " source | target | cost\n--------+--------+-----\n a | New York | 4\n New York | c | 3\n(2 rows)\n",
        "+--------+--------+------+\n| source | target | cost |\n+--------+--------+------+\n| a | New York | 4 |\n| New York | c | 3 |\n+--------+--------+------+\n2 rows in set (0.00 sec)\n",
        "┌────┬──┬────┐\n┃ from ┃ to ┃ cost ┃\n├────┼──┼────┤\n│ a │ New York │ 4 │\n│ New York │ c │ 3 │\n└────┴──┴────┘\n",
        "# Links\n\nThe core, from a to c.\n\n| **From** | **To** | Cost |\n|:-:|---|--:|\n| `a` | **New York** | 4 |\n| New York | c | 3 |\n\nCosts are from March.\n",
        "```csv\nfrom,to,cost\na,New York,4\nNew York,c,3\nTotal,,7\n```\n",
        "From | To | Cost\n--- | --- | ---\na | New York | 4\nNew York | c | 3\n",
        "source    target    cost\n--------  --------  ----\na         New York     4\nNew York  c            3\n",
        "source,target,cost\n------,------,----\na,New York,4\nNew York,c,3\n\n(2 rows affected)\n"
      })
  void rulesBordersAndFootersAreNoRows(String table) {
    assertEquals(read("from,to,cost\na,New York,4\nNew York,c,3"), read(table));
  }

  @Test
  void whatCannotBeToldApartIsRefused() {
    assertEquals(List.of("a-b"), ends("from to cost\na b 1\n"));
    assertRefused(
        "line 3: 3 cells under 4 headings: where spaces part the cells, write - for a blank one",
        "from  to  cost  delay\na     b   1     2\nb     c         2\n");
    assertRefused(
        "line 6: a second table: keep one table to a file",
        "|from|to|\n|-|-|\n|a|b|\n\nNodes\n|name|city|\n");
  }

  @Test
  void anInventoryGivesItsMostExactEnds() {
    String cables =
        """
        ID,Label,Site A,Device A,Termination A,Site B,Device B,Status,Type,Length,Length unit
        1,west,Oslo,r1,et-0/0/0,Bergen,r2,Connected,Singlemode,3000,Meters
        2,,Oslo,r1,et-0/0/1,Bergen,r3,Planned,Singlemode,2 km,
        """;
    assertEquals(List.of("r1-r2", "r1-r3"), ends(cables));
    assertEquals(List.of(0.015, 0.01), each(cables, Link::getDelayMs));
    assertEquals(List.of(false, true), each(cables, Link::getDown));
    assertWarns("read \"Device A\" as from, \"Device B\" as to", cables);
  }

  @Test
  void aLikelyQuantityCountsOnlyWithAUnit() {
    assertEquals(
        2500, firstLink("Side A,Side Z,Commit Rate (Kbps)\na,b,2500000").getCapacityMbps());
    assertEquals(2500, firstLink("Side A,Side Z,Commit Rate\na,b,2.5 Gbps").getCapacityMbps());
    assertEquals(40_000, firstLink("from,to,Gbps\na,b,40").getCapacityMbps());
    String bare = "from,to,commit_rate\na,b,2500000";
    assertEquals(1000, firstLink(bare).getCapacityMbps());
    assertWarns(
        "not read, but may give the capacity (--column capacity=NAME): \"commit_rate\"", bare);
    assertEquals(10, firstLink("from,to,port speed,bw\na,b,1G,10").getCapacityMbps());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Available (%)\na,b,10G,80", "free_pct\na,b,10G,80", "available\na,b,10G,80 %"})
  void aPercentageIsOfTheCapacity(String rest) {
    assertEquals(8000, firstLink("from,to,capacity," + rest).getAvailableMbps());
  }

  @Test
  void aPercentageIsNothingElse() {
    assertEquals(1000, firstLink("from,to,Bandwidth (%)\na,b,80").getCapacityMbps());
    assertEquals(1, firstLink("from,to,Cost %\na,b,80").getMetric());
    assertRefused(
        "line 2: free: a percentage must be from 0 to 100, not 120", "from,to,free\na,b,120%");
  }

  @Test
  void unitsMayStandInColumnsOfTheirOwn() {
    Link link = firstLink("from,to,bw,free,bw_unit,latency,Latency units\na,b,40,10,Gbps,750,us");
    assertEquals(
        List.of(40_000.0, 10_000.0, 0.75),
        List.of(link.getCapacityMbps(), link.getAvailableMbps(), link.getDelayMs()));
    link = firstLink("from,to,capacity,length,unit\na,b,100,3000,m");
    assertEquals(List.of(100.0, 0.015), List.of(link.getCapacityMbps(), link.getDelayMs()));
    assertEquals(0.015, firstLink("from,to,Length in metres\na,b,3000").getDelayMs());
    assertRefused(
        "line 2: length: \"rods\" under \"length_unit\" is not a unit of distance",
        "from,to,length,length_unit\na,b,3,rods");
  }

  @Test
  void aUnitThatIsAssumedIsSaid() {
    assertWarns(
        "1 link with no delay: taken from the length, as km (--column length_m=NAME for metres), at 200 km a ms",
        "from,to,length\na,b,3000");
    assertWarns(
        "1 link with no unit for the available bandwidth: taken as Mb/s, unlike the capacity",
        "from,to,Capacity (Gbps),Free\na,b,10,8");
    assertWarns(
        "1 link of 100 Tb/s or more; if the file holds bit/s, give --column capacity_bps=NAME",
        "from,to,speed\na,b,1000000000");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{gold,leased}", "['gold', 'leased']", "('gold', 'leased')", "{'gold', 'leased'}"})
  void aListMayBeInAnyBrackets(String list) {
    assertEquals(
        List.of("gold", "leased"), firstLink("from;to;groups\na;b;" + list).getGroupsList());
  }

  @Test
  void aLabelIsAnMplsLabelOnlyInAColumnOfNumbers() {
    assertEquals(24_001, firstLink("from,to,label\na,b,24001\nb,c,-").getLabel());
    String names = "from,to,label\na,b,24001\nb,c,west fibre";
    assertEquals(List.of("24001", "west fibre"), each(names, Link::getId));
    assertFalse(firstLink(names).hasLabel());
    assertEquals(List.of("a-b", "b-c"), each("from,to,label\na,b,core\nb,c,core", Link::getId));
  }

  @Test
  void aRowMaySayWhichWayItRuns() {
    assertEquals(
        List.of("a>b", "b-c", "c-d"),
        ends("Source,Target,Type\na,b,Directed\nb,c,Undirected\nc,d,Fibre"));
    assertEquals(List.of("a-b", "b>c"), ends("from,to,bidirectional\na,b,yes\nb,c,no"));
    assertWarns(
        "1 link with a direction that is not understood, and is ignored",
        "from,to,Type\na,b,Directed\nb,c,Dirceted");
    assertEquals(List.of("b>a"), ends("from,to,direction\na,b,<-"));
    assertWarns(
        "not read, but may give the direction (--column direction=NAME): \"direction\"",
        "from,to,direction\na,b,east");
  }

  @Test
  void bothDirectionsListedAsLinksAreWarnedOf() {
    String warning =
        "1 link listed again the other way round, and kept as parallel; if each entry is one direction, add one_way";
    assertWarns(warning, "from,to\na,b\nb,a");
    assertWarns(
        warning, "{\"links\": [{\"source\": 1, \"target\": 2}, {\"source\": 2, \"target\": 1}]}");
    assertFalse(file("from,to,one_way\na,b,no\nb,a,no").warnings().contains(warning));
  }

  @Test
  void aNegativeDirectionOfPgRoutingIsNotThere() {
    String table =
        "source,target,cost,reverse_cost,capacity,reverse_capacity\n"
            + "1,2,4,5,80,80\n2,3,3,-1,70,-1\n3,4,-1,2,-1,60\n4,5,-1,-1,-1,-1";
    assertEquals(List.of("1-2", "2>3", "4>3"), ends(table));
    assertEquals(List.of(4, 3, 2), each(table, Link::getMetric));
    assertEquals(List.of(80.0, 70.0, 60.0), each(table, Link::getCapacityMbps));
    assertRefused("line 2: cost must be from 0 to 4294967295, not -1", "from,to,cost\na,b,-1");
  }

  @Test
  void pyNtmsInterfacesPairIntoLinks() {
    Topology topology =
        read(
            """
            INTERFACES_TABLE
            node_object_name\tremote_node_object_name\tname\tcost\tcapacity\tcircuit_id
            P\tQ\tp-q\t4\t100\t1
            P\tQ\tp-q2\t5\t200\t2
            Q\tP\tq-p2\t6\t200\t2
            Q\tP\tq-p\t4\t100\t1

            NODES_TABLE
            name\tlon\tlat
            P\t0\t0

            DEMANDS_TABLE
            source\tdest\ttraffic
            P\tQ\t50
            """);
    assertEquals(read("id,from,to,cost,bw,reverse_cost\n1,P,Q,4,100,\n2,P,Q,5,200,6"), topology);
  }

  @Test
  void fractionalMetricsKeepTheirProportions() {
    String table = "from,to,weight,reverse_cost\na,b,2,0.25\nb,c,99.5,\nc,d,,";
    assertEquals(List.of(200, 9950, 100), each(table, Link::getMetric));
    assertEquals(25, firstLink(table).getReverse().getMetric());
    assertWarns("some metrics are fractions, so all are multiplied by 100", table);
    String wide = "from,to,cost\na,b,0.000000000001\nb,c,3.14159265358979";
    assertEquals(
        List.of(1L, 3_141_592_654L), each(wide, link -> Integer.toUnsignedLong(link.getMetric())));
    assertWarns(
        "some metrics are fractions, so all are multiplied by 1000000000 and rounded", wide);
  }

  @Test
  void anIgpMetricAloneIsTheCostButInNativeJson() {
    Link link = firstLink("from,to,OSPF cost,reverse_igp_metric\na,b,500,20");
    assertEquals(
        List.of(500, 500, 20),
        List.of(link.getMetric(), link.getIgpMetric(), link.getReverse().getMetric()));
    assertEquals(7, firstLink("from,to,igp_metric,te_metric\na,b,500,7").getMetric());
    assertEquals(
        1,
        firstLink("{\"links\": [{\"from\": \"a\", \"to\": \"b\", \"igp_metric\": 500}]}")
            .getMetric());
  }

  @Test
  void theUserMaySayWhichColumnIsWhich() {
    String table = "Von,Nach,Lag,Peak (Gbps),cost,delay\na,b,750,40,12.99,5";
    assertEquals(
        read("from,to,delay,capacity\na,b,0.75,40G"),
        chosen(table, "from=von", "to=Nach", "delay_us=Lag", "capacity=Peak (Gbps)", "metric=")
            .topology());
    assertEquals(
        "f: line 1: delay was to be read from \"Lagg\", but the file has only \"from\", \"to\", \"Lag\"",
        refusal(() -> chosen("from,to,Lag\na,b,1", "delay=Lagg")));
    assertEquals(
        "unknown field \"dealy\"; did you mean \"delay\"?",
        refusal(() -> chosen(table, "dealy=Lag")));
    assertEquals(
        "delay is given twice", refusal(() -> chosen(table, "delay=Lag", "latency_us=Peak")));
  }

  @Test
  void aLikelyHeadingNeverSpoilsWhatCertainOnesSay() {
    assertEquals(5, firstLink("from,to,length,Length in feet\na,b,1000,3").getDelayMs());
    assertEquals(List.of("a-b"), ends("from,to,type,reverse_cost\na,b,Directed,3"));
    assertEquals(List.of("a-b", "b-c"), ends("Side A,Side Z,Status\na,b,down\nb,c,up"));
  }

  @Test
  void aMissingColumnIsNamedWithThoseThatMightBeIt() {
    assertRefused("line 1: the column to is missing", "from,capacity\na,10G");
    assertRefused(
        "line 2: the column from is missing; if it is one of \"Von\", \"Nach\", give --column from=NAME",
        "Links\nVon;Nach;Capacity\na;b;10G");
  }

  private static String refusal(Executable reading) {
    return assertThrows(BadInputException.class, reading).getMessage();
  }

  private static <T> List<T> each(String text, Function<Link, T> field) {
    return read(text).getLinksList().stream().map(field).toList();
  }
}
