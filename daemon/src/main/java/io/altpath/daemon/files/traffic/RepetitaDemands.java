package io.altpath.daemon.files.traffic;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Column;
import io.altpath.daemon.support.input.Column.Heading;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.v1.Demand;
import java.io.BufferedReader;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a REPETITA .demands file: a count, a header, then kbit/s between nodes by position. */
final class RepetitaDemands {
  static final Pattern START = Pattern.compile("(?im)^\\h*DEMANDS\\h+(\\d{1,18})\\h*$");

  private static final String HEADER = "label src dest bw";
  private static final Splitter WORDS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();
  private static final Column SRC = Column.number("src");
  private static final Column DEST = Column.number("dest");
  private static final Column BW = Column.of(Quantity.BANDWIDTH, "bw");
  private static final long UNDECLARED = -1;

  private final List<String> nodeIds;
  private final ObjIntConsumer<Demand> reader;
  private long declared = UNDECLARED;
  private long found;

  private RepetitaDemands(List<String> nodeIds, ObjIntConsumer<Demand> reader) {
    this.nodeIds = nodeIds;
    this.reader = reader;
  }

  /** Passes on each demand with its line. */
  static void read(TextFile file, List<String> nodeIds, ObjIntConsumer<Demand> reader) {
    RepetitaDemands table = new RepetitaDemands(nodeIds, reader);
    file.read(
        text -> {
          BufferedReader lines = new BufferedReader(text);
          int line = 1;
          for (String next; (next = lines.readLine()) != null; line++) {
            text.nextEntry();
            try {
              table.readLine(WORDS.splitToList(next), line);
            } catch (BadInputException e) {
              throw e.at("line " + line);
            }
          }
          if (table.found != table.declared) {
            throw new BadInputException(
                table.declared + " demands are declared, but there are " + table.found);
          }
          return table;
        });
  }

  private void readLine(List<String> words, int line) {
    String text = String.join(" ", words);
    if (declared == UNDECLARED) {
      Matcher start = START.matcher(text);
      declared = start.matches() ? Long.parseLong(start.group(1)) : UNDECLARED;
    } else if (!words.isEmpty() && !words.get(0).equals("#") && !text.equalsIgnoreCase(HEADER)) {
      if (words.size() != 4) {
        throw new BadInputException(
            "expected " + SafeText.quote(HEADER) + ", not " + SafeText.quote(text));
      }
      Row row = new Row(line);
      row.put(new Heading(SRC, SRC.name(), ""), words.get(1));
      row.put(new Heading(DEST, DEST.name(), ""), words.get(2));
      row.put(new Heading(BW, BW.name(), "kbps"), words.get(3));
      Demand.Builder demand = Demand.newBuilder().setFrom(node(row, SRC)).setTo(node(row, DEST));
      reader.accept(demand.setMbps(row.number(BW)).build(), line);
      found++;
    }
  }

  private String node(Row row, Column end) {
    int position = row.unsigned(end);
    if (position < 0 || position >= nodeIds.size()) {
      throw new BadInputException(
          "%s: there is no node %s; the topology file's %s nodes are numbered from 0"
              .formatted(end.name(), row.text(end), nodeIds.size()));
    }
    return nodeIds.get(position);
  }
}
