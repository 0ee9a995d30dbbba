package io.altpath.daemon.files.topology;

import static io.altpath.daemon.files.topology.Samples.ALL;
import static io.altpath.daemon.files.topology.Samples.CSV;
import static io.altpath.daemon.files.topology.Samples.GRAPHML;
import static io.altpath.daemon.files.topology.Samples.assertRefused;
import static io.altpath.daemon.files.topology.Samples.file;
import static io.altpath.daemon.files.topology.Samples.read;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.primitives.Bytes;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a file was saved, it gives the same network, or a refusal that says why not. */
class SavedFormsTest {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final String MARK = "\ufeff";
  private static final Topology EXPECTED =
      Topology.newBuilder()
          .addNodes(Node.newBuilder().setId("Évora"))
          .addNodes(Node.newBuilder().setId("Köln"))
          .addNodes(Node.newBuilder().setId("Oslo"))
          .addLinks(link("x", "Évora", "Köln", 2500).setDelayMs(1.5).setMetric(10))
          .addLinks(link("y", "Köln", "Oslo", 155.52).setDelayMs(0.25).setMetric(7))
          .build();

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsUnicodeWithAndWithoutAByteOrderMark(String encoding) {
    Charset charset = Charset.forName(encoding);
    for (String sample : ALL) {
      assertEquals(EXPECTED, file(sample.getBytes(charset)).topology(), sample);
      assertEquals(EXPECTED, file((MARK + sample).getBytes(charset)).topology(), sample);
    }
  }

  @Test
  void readsWindows1252AndSaysSo() {
    for (String sample : ALL) {
      assertEquals(EXPECTED, file(sample.getBytes(WINDOWS)).topology(), sample);
    }
    assertEquals(
        List.of("line 2 is not UTF-8: read the file as Windows-1252"),
        file(CSV.getBytes(WINDOWS)).warnings());
  }

  @Test
  void believesTheEncodingThatXmlDeclares() {
    String polish = GRAPHML.replace("UTF-8", "ISO-8859-2").replace("Oslo", "Łódź");
    TopologyFile file = file(polish.getBytes(Charset.forName("ISO-8859-2")));
    assertEquals("Łódź", file.topology().getNodes(2).getId());
    assertEquals(List.of(), file.warnings());
  }

  @ParameterizedTest
  @ValueSource(strings = {"\r\n", "\r", "\r\r\n", "\n\n", " \t\n"})
  void readsAnyLineEnds(String end) {
    for (String sample : ALL) {
      assertEquals(EXPECTED, read(sample.replace("\n", end)), sample);
      assertEquals(EXPECTED, read(end + sample.strip()), sample);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ID,From,TO,Capacity_Mbps,DELAY_MS,Metric\nx,Évora,Köln,2500,1.5,10\n"
            + "y,Köln,Oslo,155.52,.25,7",
        " id , from , to , capacity , delay , metric \n x , Évora\u00a0, \"Köln\" , 2500 , 1.5 , 10\n"
            + ",,,,,\n\n y,Köln,Oslo,155.52,0.25,7.0\n,,,,,\n",
        "id;from;to;capacity;delay;metric\nx;Évora;Köln;2500;1,5;10\ny;Köln;Oslo;155,52;0,25;7",
        "id;from;to;capacity;delay;metric\nx;Évora;Köln;2.500;1,5;10\ny;Köln;Oslo;155,52;0,25;7",
        "id\tfrom\tto\tcapacity\tdelay\tmetric\nx\tÉvora\tKöln\t2 500\t1,5\t10\n"
            + "y\tKöln\tOslo\t155,52\t0,25\t7",
        "id,from,to,capacity,delay,metric\nx,Évora,Köln,\"2,500\",1.5,10\n"
            + "y,Köln,Oslo,155.52,0.25,7",
        "sep=;\nBackbone links, March;;\n\nid;from;to;capacity;delay;metric;\n# core\n"
            + "x;Évora;Köln;2500;1.5;10;\ny;Köln;Oslo;155.52;0.25;7;",
        "Cost,Latency (µs),Z end,A end,Bandwidth [Gbit/s],Circuit\n10,1500,Köln,Évora,2.5,x\n"
            + "7,250,Oslo,Köln,0.15552,y",
        "id,source,target,speed,latency,metric\nx,Évora,Köln,2.5 Gbps,1500us,10\n"
            + "y,Köln,Oslo,155.52M,0.25 ms,7"
      })
  void readsTablesAsSpreadsheetsAndPeopleWriteThem(String table) {
    assertEquals(EXPECTED, read(table));
  }

  @Test
  void refusesANumberThatCouldBeReadTwoWays() {
    assertRefused(
        "line 3: capacity: \"1,500\" is ambiguous: write 1500 for thousands, or 1,5000 for a decimal",
        "from;to;capacity\na;b;100\nb;c;1,500\n");
    assertRefused(
        "line 2: capacity: \"10 MB/s\" could be bytes or bits: write bits, as in 10G or 80 Mb/s",
        "from,to,capacity\na,b,10 MB/s\n");
  }

  @Test
  void refusesADecimalCommaThatSplitsACell() {
    assertRefused(
        "line 2: \"5\" is beyond the header's last column; a cell that holds \",\" needs quotes",
        "from,to,delay\na,b,1,5\n");
  }

  @Test
  void refusesMixedEncodingsAtTheLine() {
    byte[] mixed = Bytes.concat(CSV.getBytes(UTF_8), "z,Évora,Oslo\n".getBytes(WINDOWS));
    assertEquals("f: line 4: UTF-8 is mixed with another encoding: save as UTF-8", refusal(mixed));
  }

  @Test
  void namesWhatIsNotText() {
    assertEquals(
        "f: the file is a workbook or a zip archive: save it as CSV",
        refusal("PK\3\4...".getBytes(ISO_8859_1)));
    assertEquals(
        "f: the file is compressed with gzip: unpack it first",
        refusal("\037\213\010".getBytes(ISO_8859_1)));
    assertRefused("line 2: a NUL byte: this is not a text file", "from,to\na,\0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " \r\n", MARK})
  void callsAnEmptyFileEmpty(String text) {
    assertRefused("the file is empty", text);
  }

  private static String refusal(byte[] bytes) {
    return assertThrows(BadInputException.class, () -> file(bytes)).getMessage();
  }

  private static Link.Builder link(String id, String from, String to, double mbps) {
    return Link.newBuilder()
        .setId(id)
        .setFrom(from)
        .setTo(to)
        .setCapacityMbps(mbps)
        .setAvailableMbps(mbps);
  }
}
