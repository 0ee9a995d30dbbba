package io.altpath.daemon.analysis.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import io.altpath.daemon.analysis.audit.Auditor;
import io.altpath.daemon.analysis.load.SingleFailureLoads;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.Segments;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import io.altpath.v1.Audit;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.io.Writer;
import java.util.Base64;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One source's routes, fronts and audit, which a script in the page draws. */
public final class Report {
  /** A browser cannot draw more in reasonable time, nor can anyone read it. */
  private static final int MAX_NODES = 10_000;

  private static final int MAX_LINKS = 50_000;

  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
  private static final List<String> SCRIPTS =
      List.of(
          "model.js",
          "impact.js",
          "address.js",
          "layout.js",
          "labels.js",
          "viewport.js",
          "map.js",
          "legend.js",
          "plot.js",
          "tables.js",
          "page.js");

  final String title;
  final String caveat;
  final Topology topology;
  final Network network;
  final Segments segments;
  final TrafficClass trafficClass;
  final int source;
  final int destination;
  final List<Route> routes;
  final List<Route> fronts;
  final Audit audit;
  final @Nullable SingleFailureLoads loads;

  private Report(
      String title,
      String caveat,
      Topology topology,
      TrafficClass trafficClass,
      int source,
      int destination,
      @Nullable SingleFailureLoads loads) {
    Solver solver = new Solver();
    this.title = title;
    this.caveat = caveat;
    this.topology = topology;
    LinkState state = LinkState.of(TopologyMessages.toRecord(topology));
    this.network = state.network();
    this.segments = state.segments();
    this.trafficClass = trafficClass;
    this.source = source;
    this.destination = destination;
    this.routes = solver.routes(network, trafficClass, source);
    this.fronts =
        solver.paretoFronts(
            network,
            trafficClass.toBuilder().maxSegments(TrafficClass.ANY_SEGMENTS).build(),
            source);
    this.audit = Auditor.audit(network, trafficClass, List.of(source), network.nodes().size());
    this.loads = loads;
  }

  /**
   * Computes all that the page shows of a resolved topology.
   *
   * @param caveat a warning for whoever reads the page, or empty
   * @param destination the one to open with, or {@link Network#ABSENT} for the page to choose
   * @param loads is asked only if the network is small enough to draw, and gives null for no
   *     traffic
   */
  public static Report compute(
      String title,
      String caveat,
      Topology topology,
      TrafficClass trafficClass,
      int source,
      int destination,
      Supplier<@Nullable SingleFailureLoads> loads) {
    InputLimits.requireAtMost(topology.getNodesCount(), MAX_NODES, "nodes to draw");
    InputLimits.requireAtMost(topology.getLinksCount(), MAX_LINKS, "links to draw");
    return new Report(title, caveat, topology, trafficClass, source, destination, loads.get());
  }

  /** Writes the page. Its policy lets it load nothing, and run no script but its own. */
  public void write(Writer out) throws IOException {
    StringBuilder script = new StringBuilder();
    script.append("/*\n").append(resource(D3 + "LICENSE")).append("*/\n");
    script.append(resource(D3 + "dist/d3.min.js"));
    for (String name : SCRIPTS) {
      script.append('\n').append(resource(name));
    }
    String hash =
        Base64.getEncoder().encodeToString(Hashing.sha256().hashString(script, UTF_8).asBytes());
    String[] aroundData = resource("page.html").split("\\$\\{data}", 2);
    out.write(aroundData[0].replace("${hash}", hash).replace("${style}", resource("page.css")));
    PageData.write(this, out);
    out.write(aroundData[1].replace("${script}", script));
  }

  /** A browser hashes a script with its line ends as "\n", however they were checked out. */
  private static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(Report.class, name), UTF_8).replace("\r", "");
  }
}
