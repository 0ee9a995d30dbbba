package io.altpath.daemon.analysis.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.google.protobuf.MessageOrBuilder;
import com.google.protobuf.util.JsonFormat;
import io.altpath.daemon.analysis.load.LinkLoads;
import io.altpath.daemon.analysis.load.SingleFailureLoads;
import io.altpath.daemon.model.Segments;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.schema.RouteMessages;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Risk;
import io.altpath.graph.Units;
import io.altpath.route.Path;
import io.altpath.route.Route;
import io.altpath.route.Segment;
import io.altpath.v1.Audit.Ends;
import io.altpath.v1.Audit.Finding;
import io.altpath.v1.Node;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a report as the JSON that model.js reads. Paths are arcs by index, where the API's ids
 * would make a page many times larger.
 */
final class PageData {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

  private final Report report;
  private final JsonGenerator json;

  private interface FieldWriter<T> {
    void write(T item) throws IOException;
  }

  private PageData(Report report, JsonGenerator json) {
    this.report = report;
    this.json = json;
  }

  static void write(Report report, Writer out) throws IOException {
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      new PageData(report, json.setCharacterEscapes(new ScriptSafeEscapes())).writeAll();
    }
  }

  private void writeAll() throws IOException {
    json.writeStartObject();
    json.writeStringField("title", SafeText.escape(report.title));
    json.writeStringField("caveat", report.caveat);
    json.writeNumberField("source", report.source);
    json.writeNumberField("destination", report.destination);
    json.writeStringField("cost", EnumWords.of(report.trafficClass.cost()));
    json.writeStringField("bounds", BoundsText.describe(report.trafficClass));
    json.writeArrayFieldStart("objectives");
    for (var objective : report.trafficClass.objectives()) {
      json.writeString(EnumWords.of(objective));
    }
    json.writeEndArray();
    list("nodes", report.topology.getNodesList(), this::node);
    list("links", report.network.links(), this::link);
    list("routes", IntStream.range(0, report.routes.size()).boxed().toList(), this::route);
    list("findings", report.audit.getFindingsList(), this::finding);
    destinations("noPath", report.audit.getNoPathExamplesList());
    json.writeNumberField("auditTruncated", report.audit.getTruncated());
    if (report.loads != null) {
      traffic(report.loads);
    }
    json.writeEndObject();
  }

  private void node(Node node) throws IOException {
    json.writeStringField("id", node.getId());
    json.writeStringField("name", node.getName());
    flag("down", node.getDown());
    flag("overloaded", node.getOverloaded());
    flag("drained", node.getDrained());
    if (NodeMessages.isPlaced(node)) {
      json.writeNumberField("longitude", node.getLongitude());
      json.writeNumberField("latitude", node.getLatitude());
    }
  }

  private void link(Link link) throws IOException {
    json.writeStringField("id", link.id());
    flag("drained", report.topology.getLinks(report.network.linkIndex(link.id())).getDrained());
    json.writeNumberField("from", report.network.nodeIndex(link.from()));
    json.writeNumberField("to", report.network.nodeIndex(link.to()));
    json.writeArrayFieldStart("srlgs");
    for (int srlg : link.srlgs()) {
      json.writeNumber(Integer.toUnsignedLong(srlg));
    }
    json.writeEndArray();
    ArcState reverse = link.reverse();
    list(
        "directions",
        reverse == null ? List.of(link.forward()) : List.of(link.forward(), reverse),
        this::direction);
  }

  private void direction(ArcState state) throws IOException {
    json.writeNumberField("capacity", Units.mbps(state.capacityBps()));
    json.writeNumberField("available", Units.mbps(state.availableBps()));
    delay(state.delayNs());
    flag("down", state.down());
  }

  private void route(int index) throws IOException {
    Route route = report.routes.get(index);
    Route front = report.fronts.get(index);
    list("paths", route.paths(), this::path);
    list("backups", route.backups(), this::path);
    list("front", front.paths(), this::point);
    json.writeBooleanField("frontTruncated", front.truncated());
    var rest =
        RouteMessages.route(report.network, route, report.trafficClass.cost(), Segments.NONE)
            .toBuilder();
    message("summary", rest.clearFrom().clearPaths().clearBackups());
  }

  private void path(Path path) throws IOException {
    point(path);
    delay(path.delayNs());
    json.writeNumberField("bandwidth", Units.mbps(path.bandwidthBps()));
    if (path.region() != null) {
      json.writeStringField("region", path.region().name());
    }
    if (!path.segments().isEmpty()) {
      json.writeArrayFieldStart("segments");
      for (Segment segment : path.segments()) {
        json.writeStartObject();
        json.writeNumberField("end", segment.end());
        json.writeBooleanField("isNode", segment.isNode());
        OptionalInt label = report.segments.label(path, segment);
        if (label.isPresent()) {
          json.writeNumberField("label", label.getAsInt());
        }
        json.writeEndObject();
      }
      json.writeEndArray();
    }
    json.writeFieldName("arcs");
    json.writeArray(path.arcs(), 0, path.hops());
  }

  private void point(Path path) throws IOException {
    json.writeNumberField("cost", path.cost(report.trafficClass.cost()));
    json.writeNumberField("hops", path.hops());
  }

  private void finding(Finding finding) throws IOException {
    message("risk", finding.getRisk());
    destinations("cutOff", finding.getCutOffExamplesList());
    destinations("outOfBounds", finding.getOutOfBoundsExamplesList());
  }

  private void destinations(String name, List<Ends> routes) throws IOException {
    int[] nodes = routes.stream().map(Ends::getTo).mapToInt(report.network::nodeIndex).toArray();
    json.writeFieldName(name);
    json.writeArray(nodes, 0, nodes.length);
  }

  private void traffic(SingleFailureLoads loads) throws IOException {
    LinkLoads before = loads.before();
    json.writeObjectFieldStart("traffic");
    json.writeNumberField("offered", Units.mbps(loads.offeredBps()));
    json.writeNumberField("unrouted", Units.mbps(before.unroutedBps()));
    json.writeArrayFieldStart("mbps");
    for (int arc = 0; arc < 2 * report.network.links().size(); arc++) {
      json.writeNumber(Units.mbps(before.bps(arc)));
    }
    json.writeEndArray();
    list(
        "failures",
        loads.changes().entrySet(),
        each -> loadsAfter(each.getKey(), before, each.getValue()));
    json.writeEndObject();
  }

  private void loadsAfter(Risk risk, LinkLoads before, LinkLoads change) throws IOException {
    message("risk", RouteMessages.risk(report.network, risk));
    json.writeNumberField("unrouted", Units.mbps(before.unroutedBps() + change.unroutedBps()));
    json.writeArrayFieldStart("changes");
    for (int arc : change.arcs()) {
      json.writeStartArray();
      json.writeNumber(arc);
      json.writeNumber(Units.mbps(before.bps(arc) + change.bps(arc)));
      json.writeEndArray();
    }
    json.writeEndArray();
  }

  private void flag(String name, boolean isSet) throws IOException {
    if (isSet) {
      json.writeBooleanField(name, true);
    }
  }

  private void delay(long delayNs) throws IOException {
    if (delayNs != ArcState.UNKNOWN_DELAY) {
      json.writeNumberField("delay", Units.ms(delayNs));
    }
  }

  /** Copies token by token, so that the message's text is escaped like all the rest. */
  private void message(String name, MessageOrBuilder message) throws IOException {
    json.writeFieldName(name);
    String text = JsonFormat.printer().alwaysPrintFieldsWithNoPresence().print(message);
    try (var parser = FACTORY.createParser(text)) {
      parser.nextToken();
      json.copyCurrentStructure(parser);
    }
  }

  private <T> void list(String name, Iterable<T> items, FieldWriter<T> fields) throws IOException {
    json.writeArrayFieldStart(name);
    for (T item : items) {
      json.writeStartObject();
      fields.write(item);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  /** With no "<" in it, no text can end the element that holds it. */
  private static final class ScriptSafeEscapes extends CharacterEscapes {
    private static final long serialVersionUID = 1L;

    @Override
    public int[] getEscapeCodesForAscii() {
      int[] codes = standardAsciiEscapesForJSON();
      codes['<'] = ESCAPE_STANDARD;
      return codes;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int character) {
      return null;
    }
  }
}
