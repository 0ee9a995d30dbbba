package io.altpath.daemon.files.topology;

import io.altpath.daemon.files.graph.GraphFormat;
import io.altpath.daemon.files.lsdb.SavedReplies;
import io.altpath.daemon.support.input.ColumnChoices;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The kinds of topology file, which are told apart by their content. */
enum TopologyFormat {
  NATIVE,
  FRR,
  /** FRR's replies about the IGP's own database. */
  LSDB,
  /** Any {@link GraphFormat}. */
  GRAPH,
  REPETITA,
  TABLE;

  /** Recognises a file. What is nothing else is taken for a table, which has no mark of its own. */
  static TopologyFormat of(TextFile file, ColumnChoices choices) {
    if (SavedReplies.recognises(file)) {
      return LSDB;
    }
    if (file.startsAsJson()) {
      return JsonInput.read(
          file, json -> json.isArray() ? stop(json, GRAPH) : ofJson(json, choices));
    }
    if (GraphFormat.ofText(file) != null) {
      return GRAPH;
    }
    return Repetita.START.matcher(file.head()).find() ? REPETITA : TABLE;
  }

  /** Reads only as far as the first field that no other format has. */
  private static TopologyFormat ofJson(JsonInput json, ColumnChoices choices) throws IOException {
    List<TopologyFormat> found = new ArrayList<>();
    json.fields(
        name -> {
          if (name.equals("ted")) {
            found.add(stop(json, FRR));
          } else if (GraphFormat.JSON_FIELDS.contains(name)) {
            found.add(stop(json, GRAPH));
          } else if (name.equals("links")) {
            json.elements(() -> found.add(stop(json, ofFirstLink(json, choices))));
          } else {
            json.skip();
          }
        });
    return found.isEmpty() ? NATIVE : found.get(0);
  }

  private static TopologyFormat ofFirstLink(JsonInput json, ColumnChoices choices)
      throws IOException {
    List<String> names = new ArrayList<>();
    json.fields(
        name -> {
          names.add(name);
          json.skip();
        });
    boolean hasNativeEnd = names.contains("from") || names.contains("to");
    return hasNativeEnd
            && !names.containsAll(List.of("source", "target"))
            && names.stream().noneMatch(choices::includes)
        ? NATIVE
        : GRAPH;
  }

  private static TopologyFormat stop(JsonInput json, TopologyFormat format) {
    json.stop();
    return format;
  }
}
