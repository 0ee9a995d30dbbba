package io.altpath.daemon.files.traffic;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Column;
import io.altpath.daemon.support.input.CsvTable;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.ProtoJson;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Demand;
import io.altpath.v1.TrafficMatrix;
import java.nio.file.Path;
import java.util.List;
import org.agrona.collections.IntArrayList;

/** Reads native JSON, a CSV of demands or a REPETITA .demands file, told apart by content. */
public final class TrafficFile {
  private static final Column FROM = Column.text("from", "source", "src", "origin", "ingress");
  private static final Column TO =
      Column.text("to", "destination", "dest", "dst", "target", "egress");
  private static final Column SERVICE = Column.text("service", "class");
  private static final Column ERLANGS = Column.number("erlangs", "erlang", "erl");
  private static final Column BANDWIDTH =
      Column.of(Quantity.BANDWIDTH, "mbps", "bandwidth", "bw", "rate", "demand", "traffic");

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
    if (file.startsAsJson()) {
      ProtoJson.read(file, reader.matrix);
    } else if (RepetitaDemands.START.matcher(file.head()).find()) {
      RepetitaDemands.read(file, nodeIds, reader::add);
    } else {
      reader.readTable(file, warnings);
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

  private void readTable(TextFile file, Warnings warnings) {
    CsvTable table = CsvTable.find(file, List.of(FROM, TO), List.of(SERVICE, ERLANGS, BANDWIDTH));
    if (table == null || !(table.has(ERLANGS) || table.has(BANDWIDTH))) {
      throw file.notA(
          "traffic matrix",
          "JSON, REPETITA demands, or CSV with the columns from, to and either erlangs or mbps");
    }
    table.forEach(warnings, row -> add(demand(row), row.line()));
  }

  private static Demand demand(Row row) {
    if (row.has(ERLANGS) && row.has(BANDWIDTH)) {
      throw new BadInputException("give erlangs or mbps, not both");
    }
    Demand.Builder demand =
        Demand.newBuilder()
            .setFrom(row.text(FROM))
            .setTo(row.text(TO))
            .setService(row.text(SERVICE));
    row.ifNumber(ERLANGS, demand::setErlangs);
    row.ifNumber(BANDWIDTH, demand::setMbps);
    return demand.build();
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
