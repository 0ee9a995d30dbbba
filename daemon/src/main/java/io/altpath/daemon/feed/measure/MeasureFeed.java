package io.altpath.daemon.feed.measure;

import io.altpath.daemon.feed.measure.InterfaceCounters.Reading;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.Measurement;
import io.altpath.daemon.model.commands.MeasuredChange;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.wire.stamp.StampSender;
import io.altpath.graph.Network;
import io.altpath.v1.MeasurementStatus;
import io.altpath.v1.StatusResponse;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Once a second, lays what is measured of this router's links over the link state. */
public final class MeasureFeed implements Component {
  private static final long ROUND_NS = TimeUnit.SECONDS.toNanos(1);

  /**
   * Links are matched to interfaces when either change, and after this many rounds for addresses.
   */
  private static final int ROUNDS_A_MATCH = 10;

  private record Matched(String router, long epoch, Set<String> devices, long period) {}

  private final AgentThread thread = new AgentThread("measure", this::work);
  private final InterfaceCounters counters = new InterfaceCounters();
  private final Map<String, LoadMeter> meters = new HashMap<>();
  private final Map<LocalLink, LinkFigures> figures = new HashMap<>();
  private final Conductor conductor;
  private final Supplier<String> router;
  private final StampPorts ports;
  private final @Nullable Advertiser advertiser;
  private @Nullable Matched matched;
  private List<String> matchingProblems = List.of();
  private long rounds;
  private long dueNs = System.nanoTime();
  private volatile List<String> problems = List.of();

  /**
   * Starts measuring the links of the node whose id {@code router} gives.
   *
   * @param stateDirectory keeps FRR's own link parameters through a crash
   */
  public MeasureFeed(
      MeasureSettings settings,
      Conductor conductor,
      Supplier<String> router,
      Optional<Path> stateDirectory) {
    this.conductor = conductor;
    this.router = router;
    this.advertiser =
        settings.advertising().map(each -> new Advertiser(each, stateDirectory)).orElse(null);
    this.ports = new StampPorts(settings);
    thread.start();
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    LinkState state = conductor.state();
    List<MeasurementStatus> all = new ArrayList<>();
    for (String id : new TreeSet<>(state.measurements().keySet())) {
      int link = state.network().linkIndex(id);
      if (link != Network.ABSENT) {
        all.add(MeasurementStatuses.of(state.layers().links().get(link)));
      }
    }
    status
        .addAllMeasurements(all)
        .addPartsBuilder()
        .setName("measure")
        .setSummary(
            "local links measured: %d, with delay: %d"
                .formatted(all.size(), all.stream().filter(MeasurementStatus::hasDelayMs).count()))
        .addAllProblems(problems);
  }

  @Override
  public void close() {
    thread.close();
    ports.close();
    counters.close();
    if (advertiser != null) {
      advertiser.close();
    }
    publish(Map.of());
  }

  private long work() {
    long nowNs = System.nanoTime();
    if (nowNs - dueNs < 0) {
      return dueNs - nowNs;
    }
    dueNs = nowNs + ROUND_NS;
    List<String> found = new ArrayList<>();
    Map<String, Measurement> measured = new HashMap<>();
    try {
      measure(measured, found);
    } catch (IOException e) {
      found.add("the interfaces cannot be read: " + e.getMessage());
      // One that is deleted meanwhile spoils a single reading.
      if (!problems.contains(found.get(found.size() - 1))) {
        measured.putAll(conductor.state().measurements());
      }
    } finally {
      publish(measured);
    }
    if (advertiser != null) {
      advertiser.work(conductor.state(), figures.keySet(), nowNs, found::add);
    }
    found.stream()
        .filter(each -> !problems.contains(each))
        .forEach(each -> Log.warn("measure: " + each));
    problems = List.copyOf(found);
    return dueNs - System.nanoTime();
  }

  private void measure(Map<String, Measurement> measured, List<String> found) throws IOException {
    Map<String, Reading> readings = counters.read(found::add);
    meters.keySet().retainAll(readings.keySet());
    readings.forEach(
        (device, reading) -> meters.computeIfAbsent(device, key -> new LoadMeter()).add(reading));
    Snapshot snapshot = conductor.snapshot();
    Matched now =
        new Matched(router.get(), snapshot.epoch(), readings.keySet(), rounds++ / ROUNDS_A_MATCH);
    if (!now.equals(matched)) {
      match(snapshot.state(), now.router);
      matched = now;
    }
    found.addAll(matchingProblems);
    figures.forEach(
        (link, its) -> {
          LoadMeter meter = meters.get(link.device());
          int index = snapshot.network().linkIndex(link.id());
          LinkDirection stated =
              index == Network.ABSENT
                  ? null
                  : snapshot.state().layers().links().get(index).advertised().leaving(now.router);
          if (meter != null && stated != null) {
            update(link, its, meter, stated.capacityMbps());
            measured.put(link.id(), its.toMeasurement(now.router));
          }
        });
  }

  private void update(LocalLink link, LinkFigures its, LoadMeter meter, double capacityMbps) {
    Consumer<String> news =
        predicate ->
            conductor
                .events()
                .record(
                    EventKind.MEASUREMENT,
                    link.id(),
                    "measure",
                    ElementId.link(link.id()) + " " + predicate);
    its.addLoad(meter, capacityMbps, news);
    StampSender sender = ports.sender(link);
    if (sender != null) {
      its.addProbes(sender.delayMs(), sender.loss(), news);
    }
  }

  private void match(LinkState state, String node) throws IOException {
    List<String> unmatched = new ArrayList<>();
    List<LocalLink> links = LocalLink.find(state, node, unmatched::add);
    figures.keySet().retainAll(Set.copyOf(links));
    links.forEach(link -> figures.computeIfAbsent(link, key -> new LinkFigures()));
    matchingProblems = new ArrayList<>(ports.setLinks(links));
    if (!unmatched.isEmpty()) {
      matchingProblems.add(
          "not measured, as their addresses name no one interface: "
              + String.join(", ", unmatched));
    }
  }

  private void publish(Map<String, Measurement> measured) {
    if (!measured.equals(conductor.state().measurements())) {
      conductor.submit(new MeasuredChange(measured)).join();
    }
  }
}
