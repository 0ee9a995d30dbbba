package io.altpath.daemon.schema;

import io.altpath.daemon.model.Segments;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import io.altpath.route.NoPath;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.route.Region;
import io.altpath.route.Route;
import io.altpath.route.Segment;
import io.altpath.route.Split;
import io.altpath.v1.SplitCandidate;
import io.altpath.v1.SplitResponse;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Writes the solver's answers as messages of the schema. Any thread may call. */
public final class RouteMessages {
  private RouteMessages() {}

  /** Writes a path with the figures that it has in its own network. */
  public static io.altpath.v1.Path path(Path path, Cost cost, Segments segments) {
    Network network = path.network();
    io.altpath.v1.Path.Builder message =
        io.altpath.v1.Path.newBuilder()
            .setCost(path.cost(cost))
            .setHops(path.hops())
            .setBandwidthMbps(Units.mbps(path.bandwidthBps()))
            .addNodes(network.nodeId(path.node(0)));
    for (int i = 0; i < path.hops(); i++) {
      message.addLinks(network.linkId(Network.linkOf(path.arc(i))));
      message.addNodes(network.nodeId(path.node(i + 1)));
    }
    long delayNs = path.delayNs();
    if (delayNs != ArcState.UNKNOWN_DELAY) {
      message.setDelayMs(Units.ms(delayNs));
    }
    Region region = path.region();
    if (region != null) {
      message.setRegion(region.name());
    }
    for (Segment segment : path.segments()) {
      io.altpath.v1.Segment.Builder entry = message.addSegmentsBuilder();
      if (segment.isNode()) {
        entry.setNode(network.nodeId(path.node(segment.end())));
      } else {
        entry.setLink(message.getLinks(segment.start()));
      }
      segments.label(path, segment).ifPresent(entry::setLabel);
    }
    if (!segments.equals(Segments.NONE)) {
      message.addAllNextHops(segments.nextHops(path.arc(0)));
      message.addAllLabels(Objects.requireNonNullElse(segments.labels(path), List.of()));
      message.addAllSrv6Sids(Objects.requireNonNullElse(segments.sids(path), List.of()));
    }
    return message.build();
  }

  /** Writes a ranked route or a Pareto front that was computed on this network. */
  public static io.altpath.v1.Route route(
      Network network, Route route, Cost cost, Segments segments) {
    io.altpath.v1.Route.Builder message =
        io.altpath.v1.Route.newBuilder()
            .setFrom(network.node(route.source()).id())
            .setTo(network.node(route.destination()).id())
            .addAllThresholds(thresholds(route.thresholds()))
            .setTruncated(route.truncated());
    route.paths().forEach(path -> message.addPaths(path(path, cost, segments)));
    route.backups().forEach(path -> message.addBackups(path(path, cost, segments)));
    route.unprotected().forEach(risk -> message.addUnprotected(risk(network, risk)));
    if (route.noPath() != null) {
      message.setNoPath(noPath(route.noPath()));
    }
    return message.build();
  }

  /** Writes a split, its candidates cheapest first. */
  public static SplitResponse split(Split split, TrafficClass trafficClass, Segments segments) {
    SplitResponse.Builder message =
        SplitResponse.newBuilder()
            .addAllThresholds(thresholds(split.thresholds()))
            .setTruncated(split.truncated());
    if (split.noPath() != null) {
      return message.setNoPath(noPath(split.noPath())).build();
    }
    Comparator<Pair> cheapest =
        Comparator.comparingLong((Pair pair) -> pair.costUnits(trafficClass.cost()))
            .thenComparingInt(Pair::hops);
    List<Split.Candidate> sorted =
        split.candidates().stream()
            .sorted(Comparator.comparing(Split.Candidate::pair, cheapest))
            .toList();
    sorted.forEach(
        candidate -> message.addCandidates(candidate(candidate, trafficClass, segments)));
    if (split.maxDelayNs() != ArcState.UNKNOWN_DELAY) {
      message.setMaxDelayMs(Units.ms(split.maxDelayNs()));
    }
    return message
        .setSelected(sorted.indexOf(split.candidates().get(0)))
        .setMinBandwidthMbps(Units.mbps(split.minBandwidthBps()))
        .build();
  }

  /** Returns each path's share of a bandwidth, in Mb/s. */
  public static List<Double> sharesMbps(Pair pair, long bandwidthBps) {
    long firstBps = pair.firstShareBps(bandwidthBps);
    return List.of(Units.mbps(firstBps), Units.mbps(bandwidthBps - firstBps));
  }

  public static io.altpath.v1.NoPath noPath(NoPath noPath) {
    return io.altpath.v1.NoPath.newBuilder()
        .setReason(EnumWords.of(noPath.reason()))
        .setMessage(noPath.message())
        .build();
  }

  public static io.altpath.v1.Risk risk(Network network, Risk risk) {
    io.altpath.v1.Risk.Builder message = io.altpath.v1.Risk.newBuilder();
    return switch (risk.kind()) {
      case LINK -> message.setLink(network.link(risk.index()).id()).build();
      case NODE -> message.setNode(network.node(risk.index()).id()).build();
      case SRLG -> message.setSrlg(risk.index()).build();
    };
  }

  private static SplitCandidate candidate(
      Split.Candidate candidate, TrafficClass trafficClass, Segments segments) {
    Pair pair = candidate.pair();
    return SplitCandidate.newBuilder()
        .addPaths(path(pair.first(), trafficClass.cost(), segments))
        .addPaths(path(pair.second(), trafficClass.cost(), segments))
        .addAllSharesMbps(sharesMbps(pair, trafficClass.bandwidthBps()))
        .setRegion(candidate.region().name())
        .setTooNarrow(candidate.tooNarrow())
        .setTooSlow(candidate.tooSlow())
        .setDominated(candidate.dominated())
        .build();
  }

  public static List<io.altpath.v1.Threshold> thresholds(Map<Objective, Threshold> thresholds) {
    return thresholds.entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .map(
            entry ->
                io.altpath.v1.Threshold.newBuilder()
                    .setObjective(EnumWords.of(entry.getKey()))
                    .setRequested(entry.getValue().requested())
                    .setAcceptable(entry.getValue().acceptable())
                    .build())
        .toList();
  }
}
