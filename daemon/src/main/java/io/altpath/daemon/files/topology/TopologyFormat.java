package io.altpath.daemon.files.topology;

import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The kinds of topology file, which are told apart by their content. */
enum TopologyFormat {
  NATIVE,
  NODE_LINK,
  FRR,
  GRAPHML,
  REPETITA,
  CSV;

  /** Recognises a file. What is nothing else is taken for CSV, which has no mark of its own. */
  static TopologyFormat of(TextFile file) {
    if (file.startsAsJson()) {
      return JsonInput.read(file, TopologyFormat::ofJson);
    }
    String head = file.head();
    if (head.stripLeading().startsWith("<")) {
      return GRAPHML;
    }
    return Repetita.START.matcher(head).find() ? REPETITA : CSV;
  }

  /** Reads only as far as the first field that no other format has. */
  private static TopologyFormat ofJson(JsonInput json) throws IOException {
    List<TopologyFormat> found = new ArrayList<>();
    json.fields(
        name -> {
          switch (name) {
            case "ted" -> found.add(FRR);
            case "directed", "multigraph" -> found.add(NODE_LINK);
            case "links", "edges" -> json.elements(() -> ofFirstLink(json, found));
            default -> json.skip();
          }
          if (!found.isEmpty()) {
            json.stop();
          }
        });
    return found.isEmpty() ? NATIVE : found.get(0);
  }

  private static void ofFirstLink(JsonInput json, List<TopologyFormat> found) throws IOException {
    List<String> names = new ArrayList<>();
    json.fields(
        name -> {
          names.add(name);
          json.skip();
        });
    found.add(names.contains("source") && names.contains("target") ? NODE_LINK : NATIVE);
    json.stop();
  }
}
