package io.altpath.daemon.feed.measure;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Table;
import io.altpath.daemon.feed.frr.LinkParams;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.Measurement;
import io.altpath.graph.Network;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Has FRR advertise the measured delay and available bandwidth of each interface. For one thread.
 */
final class Advertiser implements AutoCloseable {
  private static final long MAX_DELAY_US = (1 << 24) - 1;

  /** FRR refuses more than its {@code max-bw}, of which we know six digits. */
  private static final double BYTES_A_SECOND_IN_A_MBPS = 125_000 * (1 - 1e-5);

  private record Figures(AnnouncedFigure delayMs, AnnouncedFigure availableMbps) {}

  private final MeasureSettings.Advertising settings;
  private final LinkParams zebra;
  private final Map<String, Figures> byDevice = new HashMap<>();

  Advertiser(MeasureSettings.Advertising settings, Optional<Path> stateDirectory) {
    this.settings = settings;
    this.zebra =
        new LinkParams(settings.socket(), stateDirectory.map(each -> each.resolve("link-params")));
  }

  /** Does a round, which must not come more than once a second. */
  void work(LinkState state, Collection<LocalLink> links, long nowNs, Consumer<String> problems) {
    // An interface on a LAN has several links and one set of parameters, which gets their worst.
    Map<String, Double> delaysMs = new HashMap<>();
    Map<String, Double> availableMbps = new HashMap<>();
    for (LocalLink link : links) {
      int index = state.network().linkIndex(link.id());
      Measurement measured = state.measurements().get(link.id());
      LinkDirection stated =
          index == Network.ABSENT || measured == null
              ? null
              : state.layers().links().get(index).advertised().leaving(measured.tail());
      if (measured != null && stated != null) {
        double available = measured.toOverlay(stated.capacityMbps()).values().availableMbps();
        delaysMs.merge(link.device(), measured.delayMs().orElse(Double.NaN), Math::max);
        availableMbps.merge(
            link.device(), measured.loadMbps().isPresent() ? available : Double.NaN, Math::min);
      }
    }
    byDevice.keySet().retainAll(delaysMs.keySet());
    Table<String, String, String> wanted = HashBasedTable.create();
    delaysMs.forEach(
        (device, delayMs) -> {
          Figures figures = byDevice.computeIfAbsent(device, key -> newFigures());
          double delay = figures.delayMs.follow(delayMs, nowNs);
          double available =
              figures.availableMbps.follow(availableMbps.getOrDefault(device, Double.NaN), nowNs);
          if (settings.delay() && !Double.isNaN(delay)) {
            // FRR takes 0 for no figure.
            long us = Math.max(1, Math.min(MAX_DELAY_US, Math.round(delay * 1e3)));
            wanted.put(device, LinkParams.DELAY, us + " min " + us + " max " + us);
          }
          if (settings.bandwidth() && !Double.isNaN(available)) {
            wanted.put(
                device,
                LinkParams.AVAILABLE,
                Long.toString((long) (available * BYTES_A_SECOND_IN_A_MBPS)));
          }
        });
    zebra.set(wanted, nowNs).forEach(problem -> problems.accept("not advertised: " + problem));
  }

  /** Puts back what was configured. */
  @Override
  public void close() {
    zebra.close();
  }

  private Figures newFigures() {
    return new Figures(
        new AnnouncedFigure(false, settings.interval()),
        new AnnouncedFigure(true, settings.interval()));
  }
}
