package io.altpath.daemon.feed.frr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.altpath.daemon.feed.Feed;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.v1.StatusResponse;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FeedFaultTest {
  private long nowNs;
  private boolean broken;

  @Test
  void aFaultOfTheProgramMakesTheFeedStaleAndEndsItsView(@TempDir Path directory)
      throws IOException {
    Path socket = directory.resolve("vty");
    FrrSettings settings =
        FrrSettings.read(ConfigTable.parse("frr = {igp = 'ospf', socket = '" + socket + "'}"))
            .orElseThrow();
    FrrSource source = new FrrSource(settings, this::clockOrFault);
    FakeFrr frr = new FakeFrr(socket, IgpSample.square());
    try (frr;
        Conductor conductor = new Conductor(LinkState.EMPTY);
        Feed feed = new Feed(settings.feed(), source, conductor, id -> {}, () -> nowNs)) {
      conductor.start();
      feed.work();
      assertNotNull(conductor.snapshot().igp());

      broken = true;
      nowNs += source.viewLife().toNanos();
      feed.work();
      StatusResponse.Builder status = StatusResponse.newBuilder();
      feed.addTo(status);
      assertEquals("stale", status.getParts(0).getState());
      assertNull(conductor.snapshot().igp());

      broken = false;
      feed.work();
      assertNotNull(conductor.snapshot().igp());
    }
  }

  private long clockOrFault() {
    if (broken) {
      throw new IllegalStateException("a fault");
    }
    return nowNs;
  }
}
