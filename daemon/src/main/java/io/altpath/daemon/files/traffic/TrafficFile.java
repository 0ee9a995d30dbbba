package io.altpath.daemon.files.traffic;

import io.altpath.daemon.files.graph.GraphFormat;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.ColumnChoices;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.ProtoJson;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Demand;
import io.altpath.v1.TrafficMatrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Reads a traffic file of any supported format, which its content tells. */
public final class TrafficFile {
  private final TrafficMatrix.Builder matrix = TrafficMatrix.newBuilder();
  private final IntArrayList lines = new IntArrayList();

  private TrafficFile() {}

  /**
   * Reads and checks a file.
   *
   * @param nodeIds in the order by which a REPETITA file numbers them
   */
  public static DemandMatrix read(
      TextFile file, TrafficOptions options, List<String> nodeIds, Warnings warnings) {
    TrafficFile reader = new TrafficFile();
    file.warnings().forEach(warnings::add);
    GraphFormat graph = graphFormat(file, options.columns());
    if (graph != null) {
      GraphDemands.read(graph, file, options.columns(), warnings, reader::add);
    } else if (file.startsAsJson()) {
      ProtoJson.read(file, reader.matrix);
      warnOfUnusedChoices(options, warnings);
    } else if (RepetitaDemands.START.matcher(file.head()).find()) {
      RepetitaDemands.read(file, nodeIds, reader::add);
      warnOfUnusedChoices(options, warnings);
    } else {
      DemandTable.read(file, options.columns(), warnings, reader::add);
    }
    reader.apply(options, file.name());
    return DemandMatrix.of(reader.matrix.build(), file.name() + ": ", reader::place, warnings);
  }

  private String place(int demand) {
    return lines.isEmpty() ? DemandMatrix.field(demand) : "line " + lines.getInt(demand);
  }

  private void add(Demand demand, int line) {
    InputLimits.requireAtMost(lines.size() + 1L, DemandMatrix.MAX_DEMANDS, "demands");
    matrix.addDemands(demand);
    lines.addInt(line);
  }

  private static void warnOfUnusedChoices(TrafficOptions options, Warnings warnings) {
    if (!options.columns().isEmpty()) {
      warnings.add(DemandColumns.FLAG + " is ignored: this format fixes the names of its fields");
    }
  }

  /** Returns the format of a graph file, or null for a file of another kind. */
  private static @Nullable GraphFormat graphFormat(TextFile file, ColumnChoices choices) {
    if (!file.startsAsJson()) {
      return GraphFormat.ofText(file);
    }
    return JsonInput.read(file, json -> isGraph(json, choices)) ? GraphFormat.JSON : null;
  }

  /** Reads only as far as the first field that native JSON does not have, or its first demand. */
  private static boolean isGraph(JsonInput json, ColumnChoices choices) throws IOException {
    Set<String> marks = new HashSet<>();
    if (json.isArray()) {
      json.stop();
      return true;
    }
    json.fields(
        name -> {
          if (name.equals("demands") && json.isArray()) {
            json.elements(() -> readFirstDemand(json, choices, marks));
          } else if (GraphFormat.JSON_FIELDS.contains(name)
              || name.matches("demands|nodes|links")) {
            marks.add(name);
            json.stop();
          } else {
            json.skip();
          }
        });
    return !marks.isEmpty();
  }

  private static void readFirstDemand(JsonInput json, ColumnChoices choices, Set<String> marks)
      throws IOException {
    json.fields(
        name -> {
          if (name.equals("source") || name.equals("src") || choices.includes(name)) {
            marks.add(name);
          }
          json.skip();
        });
    json.stop();
  }

  private void apply(TrafficOptions options, String name) {
    if (options.services() != null) {
      requireNoServices(name + " declares its services, so it takes no file of services");
      matrix.mergeFrom(services(options.services()));
    }
    if (options.callMbps() != null) {
      requireNoServices("a call's bandwidth cannot be given where services are declared");
      if (!(options.callMbps() >= 1e-6)) {
        throw new BadInputException("a call's bandwidth must be at least 1 bit/s");
      }
      matrix.addServices(ServiceCatalog.defaultService(options.callMbps() * 1000));
    }
    if (options.alpha() != null) {
      matrix.setAlpha(Quantity.requireWithin("alpha", options.alpha(), 0, DemandMatrix.MAX_ALPHA));
    }
  }

  private void requireNoServices(String refusal) {
    if (matrix.getServicesCount() > 0) {
      throw new BadInputException(refusal);
    }
  }

  private static TrafficMatrix services(Path path) {
    TextFile file = TextFile.of(path);
    TrafficMatrix declared =
        ProtoJson.read(file, TrafficMatrix.newBuilder()).clearDemands().build();
    // Checked alone, so that a refusal names this file.
    DemandMatrix.of(declared, file.name() + ": ", DemandMatrix::field, new Warnings());
    return declared;
  }
}
