package io.altpath.daemon.files.topology;

import static io.altpath.daemon.support.input.InputLimits.LINKS;
import static io.altpath.daemon.support.input.InputLimits.NODES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file past a limit is refused by name, in a process with a heap of 128 MB. */
class FileLimitsTest {
  private static final String GRAPH = "<graphml><graph>";
  private static final String NODE_LINK = "{\"directed\": false, ";

  @TempDir Path directory;
  private final List<String> files = new ArrayList<>();
  private final List<String> causes = new ArrayList<>();

  /** Reads each file, and prints a line for it. */
  public static void main(String[] files) {
    for (String file : files) {
      try {
        TopologyFile.read(Path.of(file), ReadOptions.NONE);
        System.out.println(file + " was read");
      } catch (BadInputException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  @Test
  void tooManyLinks() throws Exception {
    String cause = "too many links: the limit is 1,000,000";
    write(cause, "from,to\n", LINKS + 1, i -> "a,b\n");
    write(cause, "{\"links\": [", LINKS + 1, i -> "{\"from\":\"a\",\"to\":\"b\"},");
    write(cause, "{\"links\": [", LINKS + 1, i -> "{\"source\":1,\"target\":2},");
    write(cause, GRAPH, LINKS + 1, i -> "<edge source='a' target='b'/>");
    write(cause, "graph [", LINKS + 1, i -> "edge[source 1 target 2]");
    String nodes = "NODES 2000\nlabel x y\n" + "n 0 0\n".repeat(2000);
    write(cause, nodes + "EDGES 2000001\n", 0, i -> "");
    String edges = nodes + "EDGES 2000000\nlabel src dest weight bw delay\n";
    write(cause, edges, LINKS + 1, i -> "e " + i % 1000 + " " + (1000 + i / 1001) + " 1 1 1\n");
    assertAllRefused();
  }

  @Test
  void tooManyNodes() throws Exception {
    String cause = "too many nodes: the limit is 100,000";
    write(cause, "from,to\n", NODES, i -> "hub," + "n".repeat(250) + i + "\n");
    write(cause, "{\"nodes\": [", NODES + 1, i -> "{\"id\":" + i + (i < NODES ? "}," : "}]}"));
    write(cause, NODE_LINK + "\"nodes\": [", NODES + 1, i -> "{\"id\":" + i + "},");
    write(cause, GRAPH, NODES + 1, i -> "<node id='" + i + "'/>");
    write(cause, "graph [", NODES + 1, i -> "node [ id " + i + " ]\n");
    write(cause, "NODES (\n", NODES + 2, i -> "n" + i + "\n");
    write(cause, "<network><nodes>", NODES + 1, i -> "<node id='" + i + "'/>");
    write(cause, "NODES 99999999999\n", 0, i -> "");
    assertAllRefused();
  }

  @Test
  void tooLongTooDeepOrTooLarge() throws Exception {
    for (String sample : Samples.ALL) {
      write("the limit is 256 bytes", sample.replace("Oslo", "é".repeat(129)), 0, i -> "");
    }
    write("the limit is 64 levels", NODE_LINK + "\"graph\":", 1_000_000, i -> "[");
    write("the limit is 64 levels", GRAPH, 1_000_000, i -> "<a>");
    write("the limit is 64 levels", "graph [ node [", 100_000, i -> "a [ ");
    write("the limit is 64 levels", "?SNDlib\nPATHS ", 100_000, i -> "(");
    write("the limit is 64 levels", "<network><link>", 100_000, i -> "<a>");
    write("the limit is 64 levels", "{\"adjacency\":", 100_000, i -> "[");
    write(
        "the limit is 10,000",
        GRAPH.replace("<graph>", "<key id='k'/><graph><node id='a'>"),
        20_000,
        i -> "<data key='k'>1</data>");
    String block = "x".repeat(1 << 20);
    for (String start :
        List.of(
            "from,to\n\"",
            "{\"nodes\": [{\"name\": \"",
            GRAPH + "<node id='",
            GRAPH + "<!--",
            "graph [ label \"",
            "NODES (\n",
            "│from│to│\n",
            "NODES 1\n")) {
      write("the limit is 1 MB", start, 3, i -> block);
    }
    write("the limit is 1 MB", "{\"links\": [{\"srlgs\": [", 1_000_000, i -> "1, ");
    Path sparse = write("the limit is 256 MB", "", 0, i -> "");
    try (var file = new RandomAccessFile(sparse.toFile(), "rw")) {
      file.setLength(InputLimits.FILE_BYTES + 1);
    }
    assertAllRefused();
  }

  @Test
  void whatIsAtALimitIsRead() {
    String id = "é".repeat(128);
    assertEquals(id, Samples.firstLink("from,to\na," + id).getTo());
    String deep = "[".repeat(63) + "]".repeat(63);
    assertEquals(0, Samples.read(NODE_LINK + "\"graph\":" + deep + "}").getNodesCount());
  }

  private Path write(String cause, String start, int count, IntFunction<String> item)
      throws IOException {
    Path file = directory.resolve("file" + files.size());
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(start);
      for (int i = 0; i < count; i++) {
        out.write(item.apply(i));
      }
    }
    files.add(file.toString());
    causes.add(cause);
    return file;
  }

  private void assertAllRefused() throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx128m", "-XX:+UseSerialGC"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), getClass().getName()));
    command.addAll(files);
    Process reader = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(reader.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, reader.waitFor(), output);
    for (int i = 0; i < files.size(); i++) {
      String start = files.get(i) + ": ";
      String cause = causes.get(i);
      assertTrue(
          output.lines().anyMatch(line -> line.startsWith(start) && line.endsWith(cause)),
          start + "expected " + cause + " in\n" + output);
    }
  }
}
