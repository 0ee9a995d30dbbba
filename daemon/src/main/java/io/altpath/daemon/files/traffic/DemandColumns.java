package io.altpath.daemon.files.traffic;

import io.altpath.daemon.files.graph.EndNames;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Column;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Demand;
import java.util.List;

/** What the columns of a table of demands, and the attributes of a demand, are called. */
final class DemandColumns {
  /** The flag by which the user names a column. */
  static final String FLAG = "--traffic-column";

  static final Column FROM =
      Column.text("from", "source", "src", "origin", "ingress")
          .orLikely(EndNames.from("a", "o", "s"));
  static final Column TO =
      Column.text("to", "destination", "dest", "dst", "target", "egress")
          .orLikely(EndNames.to("b", "z", "d", "t", "sink"));
  static final Column SERVICE = Column.text("service", "class");
  static final Column ERLANGS = Column.number("erlangs", "erlang", "erl");
  static final Column BANDWIDTH =
      Column.of(Quantity.BANDWIDTH, "bandwidth", "mbps", "bw", "rate", "demand", "traffic")
          .orLikely(List.of("demand_value", "volume", "load", "throughput", "value", ""));
  static final List<Column> ALL = List.of(FROM, TO, SERVICE, ERLANGS, BANDWIDTH, Column.ANY_UNIT);

  private DemandColumns() {}

  static Demand demand(String from, String to, Row row, Warnings warnings) {
    row.removeUnknownUnit(
        (name, text) ->
            warnings.add(SafeText.quote(name) + " is ignored where it holds no unit of bandwidth"));
    for (Column end : List.of(FROM, TO)) {
      Column.Heading heading = row.heading(end);
      if (heading != null && !heading.isCertain()) {
        warnings.add("read " + SafeText.quote(heading.text()) + " as " + end.name());
      }
    }
    Column.Heading bandwidth = row.heading(BANDWIDTH);
    if (bandwidth != null && !bandwidth.isCertain()) {
      if (row.has(ERLANGS)) {
        warnings.add(SafeText.quote(bandwidth.text()) + " is ignored beside the Erlangs");
        row.remove(BANDWIDTH);
      } else {
        warnings.add(
            "read "
                + SafeText.quote(bandwidth.text())
                + " as the bandwidth"
                + (row.lacksUnit(BANDWIDTH) ? ", in Mb/s" : ""));
      }
    }
    if (row.has(ERLANGS) && row.has(BANDWIDTH)) {
      throw new BadInputException("give erlangs or mbps, not both");
    }
    Demand.Builder demand =
        Demand.newBuilder().setFrom(from).setTo(to).setService(row.text(SERVICE));
    row.ifNumber(ERLANGS, demand::setErlangs);
    row.ifNumber(BANDWIDTH, demand::setMbps);
    return demand.build();
  }
}
