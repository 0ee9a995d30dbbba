package io.altpath.daemon.app;

import static io.altpath.daemon.wire.pcep.PccMessages.DELAY;
import static io.altpath.daemon.wire.pcep.PccMessages.DELEGATE;
import static io.altpath.daemon.wire.pcep.PccMessages.REMOVE;
import static io.altpath.daemon.wire.pcep.PccMessages.bound;
import static io.altpath.daemon.wire.pcep.PccMessages.ero;
import static io.altpath.daemon.wire.pcep.PccMessages.report;
import static io.altpath.daemon.wire.pcep.PccMessages.request;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.output.pcep.PceNetwork;
import io.altpath.daemon.output.pcep.ScriptedPcc;
import io.altpath.daemon.wire.pcep.PccMessages;
import io.altpath.v1.EventsRequest;
import io.altpath.v1.ImpactRequest;
import io.altpath.v1.ImpactResponse;
import io.altpath.v1.Link;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.PeersRequest;
import io.altpath.v1.PeersResponse;
import io.altpath.v1.ReserveRequest;
import io.altpath.v1.TopologyRequest;
import io.grpc.Status.Code;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the rest of a daemon shows of its PCE. */
class PceTest {
  private static final String PCE =
      "[pcep]\nlisten = '127.0.0.1:0'\npeer.r1.address = '127.0.0.1'\n";
  private static final String WITH_CALLS =
      "class.wide = {cost = 'metric', bandwidth_mbps = 21}\n"
          + "sources = '10.255.0.1'\nclass.default.cost = 'metric'\nstability.hold_down = 0\n"
          + PCE;

  @Test
  void listsPreviewsAndRecordsDelegatedPathsAcrossAReload(@TempDir Path directory)
      throws IOException {
    try (RunningDaemon running = new RunningDaemon(directory, PceNetwork.LABELED, PCE);
        ScriptedPcc pcc =
            ScriptedPcc.synchronizing(
                port(running),
                report(0, 1, DELEGATE, 1, 4, ero(1200, 2400)),
                report(0, 2, DELEGATE, 1, 4, ero(1300, 3200, 2400), bound(DELAY, 5000)),
                report(0, 3, DELEGATE, 1, 3, ero(1300)))) {
      RunningDaemon.await(
          "the backups",
          () ->
              peers(running, "r1").getPathsList().stream()
                      .filter(path -> path.getLinksCount() > 0 && !path.getSearching())
                      .count()
                  == 3);
      assertEquals("paths: 3 installed", peers(running, "").getPeers(0).getSummary());
      assertEquals(
          Map.of("delay", 5.0), peers(running, "").getPaths(1).getConstraints().getBoundsMap());
      RunningDaemon.assertRefused(Code.INVALID_ARGUMENT, "r1", () -> peers(running, "r11"));

      ImpactResponse.Builder impact = ImpactResponse.newBuilder();
      running
          .blocking
          .impact(ImpactRequest.newBuilder().addFailedLinks("24").build())
          .forEachRemaining(impact::mergeFrom);
      assertEquals(
          List.of("r1/p1 [13, 34] false", "r1/p2 [] true"),
          Lists.transform(
              impact.getPoliciesList(),
              change ->
                  change.getName()
                      + " "
                      + change.getAfter().getLinksList()
                      + " "
                      + change.getReason().contains("ms")));

      running.daemon.reload(running.configuration(PCE + "peer.r2.address = '127.0.0.2'"));
      running.blocking.update(Batches.down("12"));
      assertEquals("update 1 [1300, 3400]", pcc.next());
      assertEquals("link 12", peers(running, "r1").getPaths(0).getCause());
      List<String> events = new ArrayList<>();
      running
          .blocking
          .events(EventsRequest.getDefaultInstance())
          .forEachRemaining(
              part -> part.getEventsList().forEach(event -> events.add(event.getMessage())));
      assertTrue(
          events.containsAll(List.of("pcep peer r1 is up", "path r1/p1 goes over 13, 34")),
          events.toString());
    }
  }

  @Test
  void aPathBooksItsBandwidthUntilItEnds(@TempDir Path directory) throws IOException {
    try (RunningDaemon running = new RunningDaemon(directory, PceNetwork.LABELED, WITH_CALLS);
        ScriptedPcc pcc = ScriptedPcc.synchronizing(port(running))) {
      assertEquals("reply 1 [1200, 2400]", pcc.ask(request(1, 1, 4, mbps(80))));
      assertEquals(Map.of("12", 80.0, "24", 80.0), booked(running));
      assertEquals(
          List.of("13", "34"),
          running
              .blocking
              .lookup(LookupRequest.newBuilder().setTo("10.255.0.4").setClassName("wide").build())
              .getPath()
              .getLinksList());

      // As pathd does: it reports the path first, and delegates it later.
      pcc.send(
          report(0, 1, 0, 1, 4, ero(1200, 2400), mbps(80)),
          report(0, 1, DELEGATE, 1, 4, ero(1200, 2400), mbps(80)));
      awaitSummary(running, "paths: 1 installed");
      assertEquals(Map.of("12", 80.0, "24", 80.0), booked(running));

      assertEquals(List.of("13", "34"), reserve(running, "call", 1000));
      assertEquals("reply 2 no path", pcc.ask(request(2, 1, 4, mbps(80))));
      pcc.send(report(0, 2, DELEGATE, 1, 4, ero(), mbps(40)));
      awaitSummary(running, "paths: 1 installed, 2 no-path");
      assertEquals(List.of(), reserve(running, "other", 21));

      assertEquals("update 2 [1200, 2400]", pcc.ask(report(0, 1, REMOVE, 1, 4, ero())));
      pcc.send(report(0, 2, REMOVE, 1, 4, ero()));
      assertEquals(
          "reply 3 [1200, 2400]",
          pcc.ask(request(3, 1, 4, mbps(100))),
          "no refused request has booked");
      assertEquals(1, running.daemon.status().getReservations());
      RunningDaemon.assertRefused(
          Code.INVALID_ARGUMENT, "pcep:", () -> reserve(running, "pcep:x", 1));
    }
  }

  @Test
  void aPathMayReuseItsOwnBookingButNoOthers(@TempDir Path directory) throws IOException {
    try (RunningDaemon running = new RunningDaemon(directory, PceNetwork.LABELED, WITH_CALLS);
        ScriptedPcc pcc =
            ScriptedPcc.synchronizing(
                port(running),
                report(0, 1, DELEGATE, 1, 4, ero(1200, 2400), mbps(60)),
                report(0, 2, DELEGATE, 2, 4, ero(2400), mbps(40)),
                report(0, 3, 0, 1, 3, ero(1300), mbps(1000)))) {
      awaitBooked(running, Map.of("12", 60.0, "24", 100.0, "13", 1000.0));
      running.blocking.update(Batches.change("23", link -> link.setCapacityMbps(80)));
      assertEquals(List.of("r1/p1 [12, 23, 34]", "r1/p2 []"), impact(running, "24"));

      // Its own traffic shows as load.
      running.blocking.update(
          Batches.change("12", link -> link.setFrom("10.255.0.1").setAvailableMbps(0)));
      pcc.send(report(0, 2, REMOVE, 2, 4, ero()));
      pcc.assertQuiet();
      running.blocking.update(Batches.remove("24"));
      assertEquals("update 1 [1200, 2300, 3400]", pcc.next());

      pcc.send(
          report(pcc.srpId, 1, DELEGATE, 1, 4, ero(1200, 2300, 3400), mbps(40)),
          report(0, 3, REMOVE, 1, 3, ero()));
      running.blocking.update(Batches.change("23", link -> link.setCapacityMbps(39)));
      assertEquals("update 1 [1300, 3400]", pcc.next());
    }
  }

  @Test
  void theWayThatAPathIsToLeaveStaysBookedUntilItsRouterConfirms(@TempDir Path directory)
      throws IOException {
    String unmoved = ero(1200, 2400);
    try (RunningDaemon running =
            new RunningDaemon(directory, PceNetwork.LABELED, "period = '100ms'\n" + WITH_CALLS);
        ScriptedPcc pcc =
            ScriptedPcc.synchronizing(
                port(running), report(0, 1, DELEGATE, 1, 4, unmoved, mbps(80)))) {
      awaitSummary(running, "paths: 1 installed");
      running.blocking.update(
          Batches.together(Batches.metric("24", 100), Batches.metric("13", 100)));
      assertEquals("update 1 [1200, 2300, 3400]", pcc.next());
      Map<String, Double> both = Map.of("12", 80.0, "24", 80.0, "23", 80.0, "34", 80.0);
      awaitBooked(running, both);

      pcc.send(report(pcc.srpId, 1, DELEGATE, 1, 4, unmoved, mbps(80)));
      awaitSummary(running, "paths: 1 refused");
      assertEquals(both, booked(running));
      running.blocking.update(Batches.down("24"));
      awaitBooked(running, Map.of("12", 80.0, "23", 80.0, "34", 80.0));
      running.blocking.update(Batches.up("24"));
      awaitBooked(running, both);

      pcc.send(report(pcc.srpId, 1, DELEGATE, 1, 4, ero(1200, 2300, 3400), mbps(80)));
      awaitBooked(running, Map.of("12", 80.0, "23", 80.0, "34", 80.0));
    }
  }

  @Test
  void aBookingOutlastsItsSessionAndARestart(@TempDir Path directory) throws IOException {
    String toml =
        "state_dir = '" + directory.resolve("state") + "'\nperiod = '100ms'\n" + WITH_CALLS;
    String first = report(0, 1, DELEGATE, 1, 4, ero(1300, 3400), mbps(80));
    String second = report(0, 2, DELEGATE, 1, 4, ero(1300, 3400), mbps(920));
    String waiting = report(0, 3, DELEGATE, 1, 4, ero(), mbps(200));
    Map<String, Double> full = Map.of("13", 1000.0, "34", 1000.0);
    try (RunningDaemon running = new RunningDaemon(directory, PceNetwork.LABELED, toml)) {
      for (int session = 0; session < 2; session++) {
        try (ScriptedPcc pcc = ScriptedPcc.synchronizing(port(running), waiting, first, second)) {
          awaitSummary(running, "paths: 2 installed, 1 no-path");
          pcc.assertQuiet();
        }
        awaitSummary(running, "no paths");
        assertEquals(List.of(), reserve(running, "call", 200));
        assertEquals(full, booked(running));
      }
    }
    try (RunningDaemon running = new RunningDaemon(directory, PceNetwork.LABELED, toml)) {
      assertEquals(List.of(), reserve(running, "call", 200));
      assertEquals(full, booked(running));
      try (ScriptedPcc pcc = ScriptedPcc.synchronizing(port(running), waiting, first)) {
        assertEquals("update 3 [1300, 3400]", pcc.next(), "the router no longer has the second");
        awaitSummary(running, "paths: 1 updating, 1 installed");
        assertEquals(Map.of("13", 280.0, "34", 280.0), booked(running));
      }
    }
  }

  @Test
  void pathsAndCallsThatRaceShareTheRoomExactly(@TempDir Path directory) throws IOException {
    try (RunningDaemon running = new RunningDaemon(directory, PceNetwork.LABELED, WITH_CALLS);
        ScriptedPcc pcc = ScriptedPcc.synchronizing(port(running))) {
      CompletableFuture<Long> calls =
          CompletableFuture.supplyAsync(
              () ->
                  IntStream.range(0, 100)
                      .filter(i -> !reserve(running, "call" + i, 10).isEmpty())
                      .count());
      int paths = 0;
      for (int id = 1; id <= 100; id += 4) {
        for (int i = 0; i < 4; i++) {
          pcc.send(request(id + i, 1, 4, mbps(10)));
        }
        for (int i = 0; i < 4; i++) {
          paths += pcc.next().endsWith("no path") ? 0 : 1;
        }
      }
      assertEquals(110, paths + calls.join(), "1,100 Mb/s leave the router");
      assertEquals(1100, booked(running).get("12") + booked(running).get("13"));
    }
  }

  private static String mbps(int mbps) {
    return PccMessages.bandwidth(mbps * 125_000f);
  }

  private static List<String> reserve(RunningDaemon running, String id, double mbps) {
    return running
        .blocking
        .reserve(
            ReserveRequest.newBuilder()
                .setId(id)
                .setTo("10.255.0.4")
                .setBandwidthMbps(mbps)
                .build())
        .getPath()
        .getLinksList();
  }

  /** What {@code topology} shows as taken, in the direction of rising numbers. */
  private static Map<String, Double> booked(RunningDaemon running) {
    return Streams.stream(running.blocking.topology(TopologyRequest.getDefaultInstance()))
        .flatMap(part -> part.getTopology().getLinksList().stream())
        .filter(link -> link.getAvailableMbps() < link.getCapacityMbps())
        .collect(
            Collectors.toMap(
                Link::getId, link -> link.getCapacityMbps() - link.getAvailableMbps()));
  }

  private static List<String> impact(RunningDaemon running, String link) {
    return Streams.stream(
            running.blocking.impact(ImpactRequest.newBuilder().addFailedLinks(link).build()))
        .flatMap(part -> part.getPoliciesList().stream())
        .map(change -> change.getName() + " " + change.getAfter().getLinksList())
        .toList();
  }

  private static void awaitBooked(RunningDaemon running, Map<String, Double> expected) {
    RunningDaemon.await("bookings of " + expected, () -> booked(running).equals(expected));
  }

  private static void awaitSummary(RunningDaemon running, String summary) {
    RunningDaemon.await(summary, () -> peers(running, "").getPeers(0).getSummary().equals(summary));
  }

  private static PeersResponse peers(RunningDaemon running, String name) {
    PeersResponse.Builder whole = PeersResponse.newBuilder();
    running
        .blocking
        .peers(PeersRequest.newBuilder().setName(name).build())
        .forEachRemaining(whole::mergeFrom);
    return whole.build();
  }

  private static int port(RunningDaemon running) {
    String summary =
        running.daemon.status().getPartsList().stream()
            .filter(part -> part.getName().equals("pcep"))
            .findAny()
            .orElseThrow()
            .getSummary();
    return Integer.parseInt(summary.replaceAll(".*:(\\d+);.*", "$1"));
  }
}
