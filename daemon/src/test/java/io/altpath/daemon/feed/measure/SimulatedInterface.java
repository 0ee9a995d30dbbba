package io.altpath.daemon.feed.measure;

import io.altpath.daemon.feed.measure.InterfaceCounters.Qdisc;
import io.altpath.daemon.feed.measure.InterfaceCounters.Reading;
import io.altpath.daemon.model.Measurement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * An interface of some real rate, with the product's metering and advertising, a second at a time.
 */
public final class SimulatedInterface {
  private static final int PACKETS_IN_A_MBIT = 100;

  final LoadMeter meter = new LoadMeter();
  final List<String> news = new ArrayList<>();
  private final LinkFigures figures = new LinkFigures();
  private final AnnouncedFigure announced = new AnnouncedFigure(true, Duration.ofSeconds(30));
  private final double statedMbps;
  double realMbps;
  String qdisc = "tbf";
  long packets;
  long drops;
  private long nowNs;

  public SimulatedInterface(double statedMbps, double realMbps) {
    this.statedMbps = statedMbps;
    this.realMbps = realMbps;
  }

  /** Offers it traffic for a second, and returns what is then published. */
  public Measurement offer(String router, double mbps) {
    nowNs += 1_000_000_000;
    packets += Math.round(PACKETS_IN_A_MBIT * Math.min(mbps, realMbps));
    drops += Math.round(PACKETS_IN_A_MBIT * Math.max(0, mbps - realMbps));
    meter.add(new Reading(nowNs, 1250 * packets, packets, new Qdisc(qdisc, drops, 0)));
    figures.addLoad(meter, statedMbps, news::add);
    return figures.toMeasurement(router);
  }

  /** Likewise, but returns the available bandwidth that stands announced. */
  public double offerAndAnnounce(double mbps) {
    return announced.follow(offer("", mbps).toOverlay(statedMbps).values().availableMbps(), nowNs);
  }
}
