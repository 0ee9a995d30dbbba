package io.altpath.daemon.files.topology;

import static io.altpath.daemon.files.topology.Samples.assertRefused;
import static io.altpath.daemon.files.topology.Samples.file;
import static io.altpath.daemon.files.topology.Samples.firstLink;
import static io.altpath.daemon.files.topology.Samples.read;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.altpath.daemon.support.input.TextFile;
import io.altpath.v1.Link;
import java.util.List;
import org.junit.jupiter.api.Test;

class LinkListTest {
  @Test
  void takesEveryNativeField() {
    assertEquals(
        read(
            """
            {"links": [{"from": "a", "to": "Porto, N", "available_mbps": 500, "srlgs": [7, 9],
                        "groups": ["gold", "low delay"], "down": true, "reverse": {"metric": 5}},
                       {"from": "007", "to": "a", "one_way": true}]}
            """),
        read(
            """
            from,to,available,srlgs,groups,status,one way,reverse.metric
            a,"Porto, N",0.5G,7 9,gold; low delay,Down,no,5
            ="007",a,n/a,-,-,up,YES,
            """));
  }

  @Test
  void optionsSupplyOnlyWhatIsMissing() {
    TextFile text = TextFile.of("f", "from,to,capacity,delay,metric\na,b,,,1\nb,c,0,0,1\n");
    TopologyFile file = TopologyFile.read(text, new ReadOptions(10_000.0, 2.0, null));
    List<Link> links = file.topology().getLinksList();
    assertEquals(List.of(10_000.0, 0.0), links.stream().map(Link::getCapacityMbps).toList());
    assertEquals(List.of(2.0, 0.0), links.stream().map(Link::getDelayMs).toList());
    assertEquals(
        List.of(
            "1 link with no capacity: taken as 10000 Mb/s (--default-capacity)",
            "1 link with no delay: taken as 2 ms"),
        file.warnings());
  }

  @Test
  void aLengthGivesADelayUnlessOneIsStated() {
    assertEquals(2.5, firstLink("from,to,Length (km)\na,b,500").getDelayMs());
    assertEquals(9, firstLink("from,to,Length (km),delay\na,b,500,9").getDelayMs());
    assertFalse(firstLink("from,to\na,b").hasDelayMs());
  }

  @Test
  void saysWhatItIgnoresAndWhatLooksMistyped() {
    assertEquals(
        List.of(
            "1 unknown column ignored: \"capcity\"",
            "1 node spelt almost as another, and kept apart: \"Oslo\" and \"oslo\""),
        file("from,to,bw,delay,cost,capcity\na,Oslo,1,1,1,5\noslo,b,1,1,1,5").warnings());
    assertEquals(List.of("the file has no links"), file("from,to\n").warnings());
  }

  @Test
  void refusalsCountTitlesBlankRowsAndWrappedCells() {
    assertRefused(
        "line 6: Delay: \"fast\" is not a delay, such as 20 (ms), 500us or 1.5s",
        "Links\nfrom,to,Delay,note\n\na,b,1,\"two\nlines\"\nb,c,fast,\n");
    assertRefused("line 2: to is missing", "from,to\na\n");
    assertRefused("line 3: duplicate link id \"x\"", "id,from,to\nx,a,b\nx,b,c\n");
    assertRefused(
        "line 2: a quoted cell is not closed, or text follows its end", "from,to\n\"a,b\nb,c\n");
    assertRefused(
        "line 1: the columns \"bw\" and \"speed\" both mean capacity: rename one",
        "from,to,bw,speed\n");
  }

  @Test
  void aTableWithNoHeaderIsNotGuessedAt() {
    assertRefused(
        "not a topology: expected JSON, GraphML, GML, SNDlib, REPETITA, or a table with the"
            + " columns from and to (--column names others), but it starts with \"a,b,10\"",
        "a,b,10\nb,c,10\n");
    assertEquals(1, read("A,B,capacity\nb,c,10\n").getLinksCount());
  }
}
