package io.altpath.daemon.feed.carrier;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.v1.Link;
import io.altpath.v1.LinkChange;
import io.altpath.v1.Reverse;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CarrierMonitorTest {
  private static final Link OUT = link("out", "me", "b", "10.0.1.1", "10.0.1.2");
  private static final Topology TOPOLOGY =
      Topology.newBuilder()
          .addLinks(OUT)
          .addLinks(link("in", "c", "me", "fd00::2", "FD00:0::1"))
          .addLinks(link("not-here", "me", "d", "10.0.3.1", "10.0.3.2"))
          .addLinks(link("far", "b", "c", "10.0.1.1", "10.0.4.2"))
          .build();

  private final Map<InetAddress, Boolean> running = new HashMap<>();
  private final Conductor conductor = new Conductor(Batches.state(TOPOLOGY));
  private final CarrierMonitor carrier = new CarrierMonitor(conductor, () -> "me", () -> running);

  @BeforeEach
  void start() {
    conductor.start();
    set("10.0.1.1", true);
    set("fd00::1", true);
  }

  @AfterEach
  void stop() {
    conductor.close();
  }

  @Test
  void failsOnlyTheRoutersOwnLinkWhileItLacksCarrier() {
    assertEquals(List.of(), down());
    set("10.0.1.1", false);
    assertEquals(List.of("out"), down());
    set("10.0.1.1", true);
    assertEquals(List.of(), down());
  }

  @Test
  void anAddressThatGoesWithItsInterfaceFailsTheLink() {
    running.remove(IpAddresses.parse("fd00::1"));
    carrier.work();
    assertEquals(List.of("in"), down());
  }

  @Test
  void noUpdateBringsUpALinkWithoutCarrier() {
    set("10.0.1.1", false);
    update(UpdateRequest.newBuilder().addRemoveLinks("out"));
    carrier.work();
    update(UpdateRequest.newBuilder().addLinks(OUT));
    assertEquals(List.of("out"), down());
  }

  @Test
  void carrierBringsUpNoLinkThatWasTakenDown() {
    set("10.0.1.1", false);
    update(
        UpdateRequest.newBuilder()
            .addLinkChanges(LinkChange.newBuilder().setId("out").setDown(true)));
    set("10.0.1.1", true);
    assertEquals(List.of("out"), down());
  }

  @Test
  void forgetsALinkThatMovesToAnotherInterface() {
    set("10.0.1.1", false);
    update(UpdateRequest.newBuilder().addLinks(link("out", "me", "b", "10.0.9.1", "10.0.9.2")));
    carrier.work();
    assertEquals(List.of(), down());
  }

  private void set(String address, boolean up) {
    running.put(IpAddresses.parse(address), up);
    carrier.work();
  }

  private void update(UpdateRequest.Builder batch) {
    Batches.submit(conductor, batch.build()).join();
  }

  private List<String> down() {
    return conductor.state().network().links().stream()
        .filter(link -> link.forward().down())
        .map(link -> link.id())
        .toList();
  }

  private static Link link(String id, String from, String to, String atFrom, String atTo) {
    return Link.newBuilder()
        .setId(id)
        .setFrom(from)
        .setTo(to)
        .addAddresses(atFrom)
        .setReverse(Reverse.newBuilder().addAddresses(atTo))
        .build();
  }
}
