package io.altpath.daemon.feed.measure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.Measurement;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.TextFile;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class LoadMeterTest {
  private final SimulatedInterface link = new SimulatedInterface(100, 10);

  @Test
  void anOverflowingQueueShowsTheRealRateUntilItIsForgotten() {
    assertEquals("100.0 96.0", after(5, 4));
    assertEquals("10.0 0.0", after(2, 30));
    assertEquals("10.0 10.0", after(30, 0));
    assertEquals("100.0 100.0", after(LoadMeter.RATE_MEMORY.toSeconds(), 0));
    assertEquals(
        List.of(
            "is congested: its queue overflows at 10 Mb/s",
            "is no longer congested",
            "is taken to have its stated capacity again"),
        link.news);
  }

  @Test
  void oneBurstIsNoCongestion() {
    after(5, 0);
    after(1, 30);
    assertEquals("100.0 100.0", after(30, 0));
    assertEquals(List.of(), link.news);
  }

  @Test
  void moreTrafficOrAnotherQueueEndsTheRate() {
    after(4, 30);
    link.realMbps = 50;
    assertTrue(after(2, 20).startsWith("100.0"));
    assertEquals("50.0 0.0", after(3, 70));
    link.qdisc = "fq_codel";
    assertEquals("100.0 100.0", after(40, 0));
  }

  @Test
  void aCounterThatResetsChangesNothing() {
    after(50, 4);
    link.packets = 0;
    assertEquals("100.0 96.0", after(1, 4));
    assertEquals("100.0 96.0", after(1, 4));
  }

  @Test
  void badNewsIsAnnouncedAtOnceAndGoodNewsWaits() {
    AnnouncedFigure delay = new AnnouncedFigure(false, Duration.ofNanos(30));
    assertEquals(
        List.of(10.0, 10.0, 13.0, 13.0, 5.0),
        List.of(
            delay.follow(10, 0),
            delay.follow(11.5, 1),
            delay.follow(13, 2),
            delay.follow(4, 31),
            delay.follow(6, 32)));
    assertEquals(Double.NaN, delay.follow(Double.NaN, 33));
  }

  @Test
  void readsTheKernelsCounters() {
    String queues =
        """
        [{"kind":"mq","handle":"0:","dev":"e1","root":true,"options":{},"drops":7,"backlog":9},
         {"kind":"prio","dev":"e1","parent":":1","options":{"priomap":[1,2]},"drops":3}]""";
    String devices =
        "Inter-| Receive\n face |bytes\n  e1:1 2 0 0 0 0 0 0 5000000000 40 0 0 0 0 0 0\n";

    InterfaceCounters.Reading read =
        InterfaceCounters.parse(
                devices,
                JsonInput.read(
                    TextFile.of("tc", queues.getBytes(StandardCharsets.UTF_8)),
                    InterfaceCounters::rootQdiscs),
                0)
            .get("e1");

    assertEquals(
        List.of(5_000_000_000L, 40L, 7L, 9L),
        List.of(read.bytes(), read.packets(), read.qdisc().drops(), read.qdisc().backlogBytes()));
  }

  /** Returns the capacity and the available bandwidth, to a tenth. */
  private String after(long seconds, double mbps) {
    Measurement last = null;
    for (int i = 0; i < seconds; i++) {
      last = link.offer("a", mbps);
    }
    LinkDirection way =
        last.toOverlay(100).over(LinkDirection.builder().capacityMbps(100).build().values());
    return way.capacityMbps() + " " + Math.round(10 * way.availableMbps()) / 10.0;
  }
}
