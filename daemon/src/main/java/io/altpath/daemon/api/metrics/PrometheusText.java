package io.altpath.daemon.api.metrics;

import io.altpath.v1.CertificateStatus;
import io.altpath.v1.ClassStatus;
import io.altpath.v1.Counters;
import io.altpath.v1.MeasurementStatus;
import io.altpath.v1.MemoryStatus;
import io.altpath.v1.PartStatus;
import io.altpath.v1.PeerStatus;
import io.altpath.v1.StatusResponse;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** A daemon's status in the Prometheus text format. Nothing is measured for metrics alone. */
final class PrometheusText {
  static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private static final String PREFIX = "altpath_";

  private final MetricSnapshots.Builder metrics = MetricSnapshots.builder();

  private PrometheusText() {}

  static void write(StatusResponse status, OutputStream out) throws IOException {
    PrometheusText exposition = new PrometheusText();
    exposition.addCounters(status.getCounters());
    exposition.addDaemon(status);
    exposition.addOperations(status);
    exposition.addMemory(status.getMemory());
    exposition.addCertificates(status.getCertificatesList());
    exposition.addPeers(status.getPeersList());
    exposition.addClasses(status.getClassesList());
    exposition.addMeasurements(status.getMeasurementsList());
    PrometheusTextFormatWriter.create().write(out, exposition.metrics.build());
  }

  private void addCounters(Counters totals) {
    counter("lookups", "Lookups answered.", totals.getLookups());
    counter(
        "failovers", "Lookups answered with another than the first path.", totals.getFailovers());
    counter("computed_lookups", "Lookups that needed a search.", totals.getComputedLookups());
    counter("no_path_lookups", "Lookups that found no path.", totals.getNoPathLookups());
    counter("updates", "Batches applied.", totals.getUpdates());
    counter("stale_updates", "Batches dropped for their sequence.", totals.getStaleUpdates());
    counter("refused_updates", "Batches refused.", totals.getRefusedUpdates());
    counter("recomputes", "Tables computed.", totals.getRecomputes());
    counter("recompute_seconds", "Time spent computing tables.", totals.getRecomputeSeconds());
    counter(
        "truncated_searches",
        "Precomputed routes whose search ran out of budget, each time that their table is computed.",
        totals.getTruncatedSearches());
    counter("refused_calls", "Calls and connections refused at a limit.", totals.getRefusedCalls());
  }

  private void addDaemon(StatusResponse status) {
    Runtime jvm = Runtime.getRuntime();
    gauge("uptime_seconds", "Time since the daemon started.", status.getUptimeSeconds());
    gauge(
        "heap_used_bytes", "Heap in use, garbage included.", jvm.totalMemory() - jvm.freeMemory());
    gauge("heap_max_bytes", "The most that the heap may grow to.", jvm.maxMemory());
    gauge("nodes", "Nodes known.", status.getNodes());
    gauge("links", "Links known.", status.getLinks());
    gauge("nodes_down", "Nodes that are down.", status.getNodesDown());
    gauge("links_down", "Links down in either direction.", status.getLinksDown());
    gauge("held_down", "Links and nodes in their hold-down.", status.getHeldDown());
    gauge("queue_depth", "Batches that wait to be applied.", status.getQueueDepth());
    gauge("watchers", "Open Watch streams.", status.getWatchers());
    gauges(
        "build_info",
        "The release.",
        List.of(status),
        s -> Labels.of("version", s.getVersion()),
        s -> 1);
    gauges(
        "problems",
        "Problems that a part of the daemon reports.",
        status.getPartsList(),
        part -> Labels.of("part", part.getName()),
        PartStatus::getProblemsCount);
  }

  private void addMemory(MemoryStatus memory) {
    gauge("memory_limit_bytes", "The size of the memory account.", memory.getLimitBytes());
    gauges(
        "memory_reserved_bytes",
        "What each use holds of the memory account.",
        List.copyOf(memory.getReservedBytesMap().entrySet()),
        use -> Labels.of("use", use.getKey()),
        use -> use.getValue().doubleValue());
    counter(
        "memory_revocations",
        "Calls ended and tables dropped to make room.",
        memory.getRevocations());
  }

  private void addOperations(StatusResponse status) {
    Counters totals = status.getCounters();
    gauge("reservations", "Reservations held.", status.getReservations());
    gauge("reservations_stranded", "Reservations with no path.", status.getReservationsStranded());
    counter(
        "blocked_reservations",
        "Requests to reserve that found no room.",
        totals.getBlockedReservations());
    gauge("drains", "Links and nodes that are drained.", status.getDrainsCount());
    counter(
        "dropped_events", "Events that the history no longer holds.", totals.getDroppedEvents());
    counter("policy_failovers", "Policies that left a failed link.", totals.getPolicyFailovers());
    counter(
        "policy_failover_seconds",
        "Time from the news of those failures until the policies had moved.",
        totals.getPolicyFailoverSeconds());
    gauges(
        "state",
        "1 for the present state of a feed or a policy.",
        status.getPartsList().stream().filter(part -> !part.getState().isEmpty()).toList(),
        part -> Labels.of("part", part.getName(), "state", part.getState()),
        part -> 1);
  }

  private void addCertificates(List<CertificateStatus> certificates) {
    gauges(
        "certificate_expiry_timestamp_seconds",
        "When a certificate in the files of [tls] expires.",
        certificates,
        each ->
            Labels.of(
                "file", each.getFile(),
                "position", Integer.toString(each.getPosition()),
                "subject", each.getSubject()),
        each -> each.getExpiry().getSeconds());
  }

  private void addClasses(List<ClassStatus> classes) {
    Function<ClassStatus, Labels> name = classStatus -> Labels.of("class", classStatus.getName());
    gauges("routes", "Precomputed routes.", classes, name, ClassStatus::getRoutes);
    gauges("routes_no_path", "Routes with no path.", classes, name, ClassStatus::getNoPath);
    gauges(
        "routes_unprotected",
        "Routes with an unprotected risk.",
        classes,
        name,
        ClassStatus::getUnprotected);
    gauges(
        "routes_truncated",
        "Routes whose search was cut short.",
        classes,
        name,
        ClassStatus::getTruncated);
    gauges(
        "table_age_seconds", "Age of the oldest table.", classes, name, ClassStatus::getAgeSeconds);
    gauges(
        "table_outdated",
        "1 if the link state has changed since.",
        classes,
        name,
        classStatus -> classStatus.getOutdated() ? 1 : 0);
    gauges(
        "table_compute_seconds",
        "Time that the latest tables took.",
        classes,
        name,
        ClassStatus::getComputeSeconds);
  }

  private void addMeasurements(List<MeasurementStatus> links) {
    Function<MeasurementStatus, Labels> id = link -> Labels.of("link", link.getLink());
    gauges(
        "measured_delay_seconds",
        "Half the least recent round trip of a local link.",
        links.stream().filter(MeasurementStatus::hasDelayMs).toList(),
        id,
        link -> link.getDelayMs() / 1e3);
    gauges(
        "measured_loss_ratio",
        "The share of probes that got no reply.",
        links.stream().filter(MeasurementStatus::hasLossRatio).toList(),
        id,
        MeasurementStatus::getLossRatio);
    gauges(
        "measured_load_bytes_per_second",
        "What is offered to a local link's interface.",
        links.stream().filter(MeasurementStatus::hasLoadMbps).toList(),
        id,
        link -> link.getLoadMbps() * 1e6 / Byte.SIZE);
    gauges(
        "measured_rate_bytes_per_second",
        "What a local link carried when its queue last overflowed.",
        links.stream().filter(MeasurementStatus::hasRateMbps).toList(),
        id,
        link -> link.getRateMbps() * 1e6 / Byte.SIZE);
    gauges(
        "measured_origins_info",
        "The layers that give a measured link's figures.",
        links,
        link ->
            Labels.of(
                "link",
                link.getLink(),
                "capacity",
                link.getCapacityOrigin(),
                "available",
                link.getAvailableOrigin(),
                "delay",
                link.getDelayOrigin()),
        link -> 1);
  }

  private void addPeers(List<PeerStatus> peers) {
    Function<PeerStatus, Labels> name =
        peer -> Labels.of("protocol", peer.getProtocol(), "peer", peer.getName());
    gauges(
        "peer_up",
        "1 if its session is up and synchronized.",
        peers,
        name,
        peer -> peer.getState().equals("up") ? 1 : 0);
    counters("peer_sessions", "Sessions opened.", peers, name, PeerStatus::getSessions);
    counters(
        "peer_messages_received",
        "Messages received.",
        peers,
        name,
        PeerStatus::getMessagesReceived);
    counters("peer_messages_sent", "Messages sent.", peers, name, PeerStatus::getMessagesSent);
    counters(
        "peer_errors",
        "Faulty messages, and errors that the peer sent.",
        peers,
        name,
        PeerStatus::getErrors);
    List<PeerStatus> pccs = peers.stream().filter(peer -> peer.getPathsCount() > 0).toList();
    counters(
        "peer_path_updates",
        "Updates sent to a PCEP peer.",
        pccs,
        name,
        PeerStatus::getPathUpdates);
    Map<Labels, Integer> paths = new HashMap<>();
    pccs.forEach(
        peer ->
            peer.getPathsMap()
                .forEach((state, count) -> paths.put(name.apply(peer).add("state", state), count)));
    gauges(
        "peer_paths",
        "The paths of a PCEP peer.",
        List.copyOf(paths.entrySet()),
        Map.Entry::getKey,
        Map.Entry::getValue);
  }

  private void counter(String name, String help, Number value) {
    counters(name, help, List.of(value), only -> Labels.EMPTY, Number::doubleValue);
  }

  private <T> void counters(
      String name,
      String help,
      List<T> items,
      Function<T, Labels> labels,
      ToDoubleFunction<T> value) {
    CounterSnapshot.Builder counter = CounterSnapshot.builder().name(PREFIX + name).help(help);
    for (T item : items) {
      counter.dataPoint(
          CounterDataPointSnapshot.builder()
              .labels(labels.apply(item))
              .value(value.applyAsDouble(item))
              .build());
    }
    metrics.metricSnapshot(counter.build());
  }

  private void gauge(String name, String help, Number value) {
    gauges(name, help, List.of(value), only -> Labels.EMPTY, Number::doubleValue);
  }

  private <T> void gauges(
      String name,
      String help,
      List<T> items,
      Function<T, Labels> labels,
      ToDoubleFunction<T> value) {
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(PREFIX + name).help(help);
    for (T item : items) {
      gauge.dataPoint(
          GaugeDataPointSnapshot.builder()
              .labels(labels.apply(item))
              .value(value.applyAsDouble(item))
              .build());
    }
    metrics.metricSnapshot(gauge.build());
  }
}
