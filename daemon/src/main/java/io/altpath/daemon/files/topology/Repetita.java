package io.altpath.daemon.files.topology;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Column;
import io.altpath.daemon.support.input.Column.Heading;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.TextReader;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.Long2LongHashMap;

/** Reads a REPETITA .graph file: a table of nodes, then a table of directed edges. */
final class Repetita {
  static final Pattern START = Pattern.compile("(?im)^\\h*NODES\\h+\\d+\\h*$");

  private static final Splitter WORDS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();
  private static final Column LABEL = Column.text("label");
  private static final Column X = Column.number("x");
  private static final Column Y = Column.number("y");
  private static final Column SRC = Column.number("src");
  private static final Column DEST = Column.number("dest");
  private static final Column WEIGHT = Column.number("weight");
  private static final Column BW = Column.of(Quantity.BANDWIDTH, "bw");
  private static final Column DELAY = Column.of(Quantity.DELAY, "delay");

  /** Light covers 40 km in this time, and these maps span countries. */
  private static final double MIN_PLAUSIBLE_LONGEST_MS = 0.2;

  private static final int NONE = -1;

  private final TextReader text;
  private final BufferedReader lines;
  private final TopologyCollector collector;
  private final String delayUnit;
  private final List<String> labels = new ArrayList<>();
  private int line;
  private double longestMs;

  /**
   * For each ordered pair of nodes, a circular queue of the links that lack a reverse direction.
   */
  private final Long2LongHashMap lastUnpaired = new Long2LongHashMap(NONE);

  private final IntArrayList nextUnpaired = new IntArrayList();

  private Repetita(TextReader text, TopologyCollector collector, String delayUnit) {
    this.text = text;
    this.lines = new BufferedReader(text);
    this.collector = collector;
    this.delayUnit = delayUnit;
  }

  static void read(TextFile file, TopologyCollector collector, ReadOptions options) {
    String unit = Objects.requireNonNullElse(options.delayUnit(), "us");
    double longestMs = file.read(text -> new Repetita(text, collector, unit).readTables());
    if (options.delayUnit() == null && longestMs > 0 && longestMs < MIN_PLAUSIBLE_LONGEST_MS) {
      collector
          .warnings()
          .add(
              "the longest delay is only "
                  + Quantity.format(longestMs)
                  + " ms; if the file holds ms, as Rocketfuel maps do, give --delay-unit ms");
    }
  }

  private double readTables() throws IOException {
    try {
      List<String> words = nextWords();
      while (!words.isEmpty() && !START.matcher(String.join(" ", words)).matches()) {
        words = nextWords();
      }
      int nodes = count("NODES", words);
      InputLimits.requireAtMost(nodes, InputLimits.NODES, "nodes");
      readTable(nodes, List.of(LABEL, X, Y), this::addNode);
      int edges = count("EDGES", nextWords());
      InputLimits.requireAtMost((edges + 1L) / 2, InputLimits.LINKS, "links");
      readTable(edges, List.of(LABEL, SRC, DEST, WEIGHT, BW, DELAY), this::addEdge);
      if (!nextWords().isEmpty()) {
        throw new BadInputException("more edges than the " + edges + " declared");
      }
      return longestMs;
    } catch (BadInputException e) {
      throw e.at("line " + line);
    }
  }

  private void readTable(int rows, List<Column> columns, Consumer<Row> reader) throws IOException {
    String header = String.join(" ", columns.stream().map(Column::name).toList());
    requireWords(nextWords(), header);
    for (int i = 0; i < rows; i++) {
      List<String> words = nextWords();
      if (words.size() != columns.size()) {
        throw expected("row " + (i + 1) + " of " + rows + ", as " + SafeText.quote(header), words);
      }
      Row row = new Row(line);
      for (int cell = 0; cell < words.size(); cell++) {
        Column column = columns.get(cell);
        String unit = column == BW ? "kbps" : column == DELAY ? delayUnit : "";
        row.put(new Heading(column, column.name(), unit), words.get(cell));
      }
      reader.accept(row);
    }
  }

  private void addNode(Row row) {
    Node.Builder node = Node.newBuilder().setId(row.text(LABEL));
    if (!NodePositions.isOnGlobe(row.number(X), row.number(Y))) {
      NodePositions.warnDropped(collector.warnings());
    } else if (row.number(X) != 0 || row.number(Y) != 0) {
      node.setLongitude(row.number(X)).setLatitude(row.number(Y));
    }
    collector.add(line, node.build());
    labels.add(node.getId());
  }

  private void addEdge(Row row) {
    int from = node(row, SRC);
    int to = node(row, DEST);
    Link.Builder read =
        Link.newBuilder().setId(row.text(LABEL)).setFrom(labels.get(from)).setTo(labels.get(to));
    if (!collector.isCountOnly()) {
      read.setCapacityMbps(row.number(BW))
          .setDelayMs(row.number(DELAY))
          .setMetric(row.unsigned(WEIGHT));
    }
    Link edge = read.setOneWay(true).build();
    longestMs = Math.max(longestMs, edge.getDelayMs());
    int opposite = takeUnpaired((long) to * labels.size() + from);
    if (opposite == NONE) {
      offerUnpaired((long) from * labels.size() + to, collector.add(line, edge));
    } else {
      collector.editLink(opposite, link -> OppositeLinks.join(link, edge));
    }
  }

  private void offerUnpaired(long pair, int link) {
    int last = (int) lastUnpaired.put(pair, link);
    nextUnpaired.addInt(last == NONE ? link : nextUnpaired.setInt(last, link));
  }

  private int takeUnpaired(long pair) {
    int last = (int) lastUnpaired.get(pair);
    if (last == NONE) {
      return NONE;
    }
    int first = nextUnpaired.getInt(last);
    nextUnpaired.setInt(last, nextUnpaired.getInt(first));
    if (first == last) {
      lastUnpaired.remove(pair);
    }
    return first;
  }

  private int node(Row row, Column end) {
    int index = row.unsigned(end);
    if (index < 0 || index >= labels.size()) {
      throw new BadInputException(
          "%s: there is no node %s; the %s nodes are numbered from 0"
              .formatted(end.name(), row.text(end), labels.size()));
    }
    return index;
  }

  private static int count(String keyword, List<String> words) {
    if (words.size() != 2
        || !words.get(0).equalsIgnoreCase(keyword)
        || !words.get(1).matches("\\d+")) {
      throw expected(keyword + " and their number", words);
    }
    return (int) Double.parseDouble(words.get(1)); // Saturates, and so is past the limit.
  }

  private static void requireWords(List<String> words, String wanted) {
    if (!String.join(" ", words).equalsIgnoreCase(wanted)) {
      throw expected(SafeText.quote(wanted), words);
    }
  }

  private static BadInputException expected(String wanted, List<String> words) {
    String found =
        words.isEmpty() ? "the end of the file" : SafeText.quote(String.join(" ", words));
    return new BadInputException("expected " + wanted + ", not " + found);
  }

  /** Returns the words of the next line that has any, or none at the end of the file. */
  private List<String> nextWords() throws IOException {
    for (String next; (next = lines.readLine()) != null; ) {
      line++;
      text.nextEntry();
      List<String> words = WORDS.splitToList(next);
      if (!words.isEmpty() && !words.get(0).equals("#")) {
        return words;
      }
    }
    return List.of();
  }
}
