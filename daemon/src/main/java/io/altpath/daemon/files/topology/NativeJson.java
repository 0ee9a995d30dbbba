package io.altpath.daemon.files.topology;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.google.protobuf.Message;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.ProtoJson;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** The native format: the Topology message in protobuf's JSON mapping. */
public final class NativeJson {
  private NativeJson() {}

  /** Writes a node or link to a line, which suits diff, grep and an editor. */
  public static void write(Topology topology, PrintWriter out) {
    out.println("{");
    writeList("nodes", topology.getNodesList(), out);
    out.println(",");
    writeList("links", topology.getLinksList(), out);
    out.println("\n}");
  }

  static void read(TextFile file, TopologyCollector collector) {
    JsonInput.read(
        file,
        json -> {
          json.fields(
              name -> {
                int field = ProtoJson.field(json, Topology.getDescriptor(), name).getNumber();
                json.elements(() -> readItem(json, field, collector));
              });
          return collector;
        });
  }

  private static void readItem(JsonInput json, int field, TopologyCollector collector)
      throws IOException {
    int line = json.line();
    if (field == Topology.NODES_FIELD_NUMBER) {
      Node node = ProtoJson.read(json, Node.newBuilder()).build();
      json.withLocation(() -> collector.add(line, node));
    } else {
      Link link = ProtoJson.read(json, Link.newBuilder()).build();
      json.withLocation(() -> collector.add(line, link));
    }
  }

  private static void writeList(String name, List<? extends Message> items, PrintWriter out) {
    out.print("  \"" + name + "\": [");
    for (int i = 0; i < items.size(); i++) {
      out.append(i == 0 ? "\n    " : ",\n    ").append(json(items.get(i)));
    }
    out.print(items.isEmpty() ? "]" : "\n  ]");
  }

  /** Protobuf's printer would turn 1e7 into 1.0E7, and pass terminal controls through. */
  private static String json(Object value) {
    if (value instanceof Message message) {
      StringJoiner fields = new StringJoiner(", ", "{", "}");
      message
          .getAllFields()
          .forEach((key, each) -> fields.add(json(key.getName()) + ": " + json(each)));
      return fields.toString();
    } else if (value instanceof List<?> list) {
      return list.stream().map(NativeJson::json).collect(Collectors.joining(", ", "[", "]"));
    } else if (value instanceof String text) {
      return '"'
          + SafeText.escape(new String(JsonStringEncoder.getInstance().quoteAsString(text)))
          + '"';
    } else if (value instanceof Integer number) {
      return Integer.toUnsignedString(number);
    }
    return value instanceof Double number ? Quantity.format(number) : value.toString();
  }
}
