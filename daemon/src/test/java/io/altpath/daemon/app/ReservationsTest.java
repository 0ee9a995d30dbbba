package io.altpath.daemon.app;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import io.altpath.daemon.api.transport.OpenCall;
import io.altpath.daemon.app.RunningDaemon.Collector;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.v1.Link;
import io.altpath.v1.PlanRequest;
import io.altpath.v1.ReleaseRequest;
import io.altpath.v1.ReservationStatus;
import io.altpath.v1.ReservationsRequest;
import io.altpath.v1.ReserveRequest;
import io.altpath.v1.ReserveResponse;
import io.altpath.v1.TopologyRequest;
import io.altpath.v1.TrafficMatrix;
import io.altpath.v1.TrafficRequest;
import io.grpc.Status.Code;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Each of the three ways from s to t has 100 Mb/s. */
@Timeout(120)
class ReservationsTest {
  private static final String NO_HOLD_DOWN =
      RunningDaemon.BY_METRIC + "[stability]\nhold_down = '0s'\n";

  @TempDir Path directory;

  @Test
  void callsFillThePathsInOrderAndThenAreBlocked() {
    try (RunningDaemon running = start("")) {
      assertEquals(
          List.of("sa at", "sb bt", "sc ct", "bandwidth"),
          Stream.of("1", "2", "3", "4").map(id -> reserve(running, id, 70)).toList());
      Link first = links(running).get(0);
      assertEquals(
          List.of(30.0, 100.0),
          List.of(first.getAvailableMbps(), first.getReverse().getAvailableMbps()));

      assertEquals("sa at", reserve(running, "1", 70));
      assertEquals("sa at", reserve(running, "1", 100));
      assertEquals("bandwidth", reserve(running, "1", 101));
      assertEquals(100, list(running).get(0).getBandwidthMbps());

      var released =
          running.blocking.release(ReleaseRequest.newBuilder().addIds("2").addIds("4").build());
      assertEquals(List.of("4"), released.getUnknownIdsList());
      assertEquals("sb bt", reserve(running, "4", 70));
    }
  }

  @Test
  void aFlowThatIsReservedAndReportedCountsOnce() {
    try (RunningDaemon running = start("")) {
      reserve(running, "1", 40);
      running.blocking.update(Batches.available("sa", 60));
      assertEquals("sa at", reserve(running, "2", 60));
      running.blocking.release(ReleaseRequest.newBuilder().addIds("1").addIds("2").build());
      assertEquals(60, links(running).get(0).getAvailableMbps());
    }
  }

  @Test
  void theOldestAreAdmittedAgainFirstAndTheRestWaitForRoom() {
    try (RunningDaemon running = start("")) {
      running.blocking.update(Batches.down("sc"));
      Stream.of("old", "young", "other").forEach(id -> reserve(running, id, 50));
      running.blocking.update(Batches.remove("at"));
      assertEquals(List.of("sb bt", "", "sb bt"), ways(running));
      running.blocking.update(Batches.change("bt", change -> change.setCapacityMbps(60)));
      assertEquals(List.of("sb bt", "", ""), ways(running));
      running.blocking.update(Batches.up("sc"));
      RunningDaemon.await("room", () -> ways(running).equals(List.of("sb bt", "sc ct", "sc ct")));
      assertTrue(
          running.daemon.events().after(0, 100).events().stream()
              .anyMatch(event -> event.message().startsWith("reservation young is stranded")));
    }
  }

  /** A copy of the directory is what a kill would leave. */
  @Test
  void whatWasAcknowledgedIsSavedAndLeasesRunOn() throws IOException {
    Path copy = Files.createDirectory(directory.resolve("copy"));
    List<ReservationStatus> before;
    try (RunningDaemon running = start("state_dir = '" + directory.resolve("state") + "'\n")) {
      Stream.of("1", "2", "3").forEach(id -> reserve(running, id, 60));
      running.blocking.release(ReleaseRequest.newBuilder().addIds("2").build());
      before = list(running);
      running.blocking.reserve(call("brief", 5).setLeaseSeconds(0.001).build());
      Files.copy(directory.resolve("state/state"), copy.resolve("state"));
    }
    for (int run = 0; run < 2; run++) {
      try (RunningDaemon running = start("period = '50ms'\nstate_dir = '" + copy + "'\n")) {
        assertEquals(before, list(running));
        assertEquals(40, links(running).get(0).getAvailableMbps());
      }
    }
  }

  @Test
  void racingCallersAndFailuresNeverOverbook() {
    try (RunningDaemon running = start("")) {
      List<Collector<ReserveResponse>> callers = new ArrayList<>();
      for (int caller = 0; caller < 4; caller++) {
        callers.add(new Collector<>());
        StreamObserver<ReserveRequest> stream = running.async.reserveStream(callers.get(caller));
        Random random = new Random(caller);
        for (int i = 0; i < 600; i++) {
          stream.onNext(
              call("call" + random.nextInt(40), 1 + random.nextInt(30))
                  .setRelease(random.nextInt(3) == 0)
                  .build());
        }
        stream.onCompleted();
      }
      Random random = new Random(9);
      for (int round = 0; round < 30 || !callers.stream().allMatch(Collector::hasEnded); round++) {
        String link = THREE_WAYS.getLinks(random.nextInt(6)).getId();
        running.blocking.update(Batches.down(link));
        Map<String, Double> booked = booked(running);
        assertFalse(booked.containsKey(link));
        assertTrue(booked.values().stream().allMatch(mbps -> mbps <= 100), booked::toString);
        running.blocking.update(Batches.up(link));
      }
      callers.forEach(
          caller ->
              assertEquals(
                  List.of(Code.OK, 600),
                  List.of(caller.status().getCode(), caller.responses.size())));
      running.blocking.release(
          ReleaseRequest.newBuilder()
              .addAllIds(Lists.transform(list(running), ReservationStatus::getId))
              .build());
      assertTrue(
          links(running).stream()
              .allMatch(link -> link.getAvailableMbps() == 100 && !link.hasReverse()));
    }
  }

  @Test
  void aRefusedRequestEndsItsStreamAfterTheAnswersBeforeIt() {
    try (RunningDaemon running = start("")) {
      Collector<ReserveResponse> answers = new Collector<>();
      StreamObserver<ReserveRequest> stream = running.async.reserveStream(answers);
      Stream.of(call("1", 1), call("2", 1).setTo("nowhere"), call("3", 1))
          .forEach(each -> stream.onNext(each.build()));
      RunningDaemon.assertStatus(Code.INVALID_ARGUMENT, "unknown node", answers.status());
      assertEquals(List.of(1, 1), List.of(answers.responses.size(), list(running).size()));
    }
  }

  @Test
  void aMessageThatTheTransportRefusesDoesLikewise() {
    try (RunningDaemon running = start("")) {
      Collector<ReserveResponse> answers = new Collector<>();
      StreamObserver<ReserveRequest> stream = running.async.reserveStream(answers);
      for (int i = 0; i < 200; i++) {
        stream.onNext(call("call" + i, 0.1).build());
      }
      stream.onNext(call("x".repeat(OpenCall.MAX_MESSAGE_BYTES), 1).build());
      RunningDaemon.assertStatus(Code.RESOURCE_EXHAUSTED, "at most", answers.status());
      assertEquals(List.of(200, 200), List.of(answers.responses.size(), list(running).size()));
    }
  }

  @Test
  void longTextsAreRefusedBeforeTheyWait() {
    try (RunningDaemon running = start("")) {
      String text = "x".repeat(257);
      for (var request :
          List.of(
              call("1", 1).setFrom(text),
              call("1", 1).setTo(text),
              call(text, 1).setRelease(true))) {
        Collector<ReserveResponse> answers = new Collector<>();
        running.async.reserveStream(answers).onNext(request.build());
        RunningDaemon.assertStatus(Code.INVALID_ARGUMENT, "is too long", answers.status());
      }
    }
  }

  @Test
  void aCallOfAPlannedServiceTriesOnlyThePlansChoices() {
    try (RunningDaemon running = start("")) {
      TrafficMatrix.Builder matrix = TrafficMatrix.newBuilder();
      matrix.addServicesBuilder().setName("video").setBandwidthKbps(100_000);
      matrix.addDemandsBuilder().setFrom("s").setTo("t").setErlangs(1);
      running.blocking.traffic(TrafficRequest.newBuilder().setTraffic(matrix).build());
      RunningDaemon.await(
          "a plan", () -> running.blocking.plan(PlanRequest.getDefaultInstance()).next().hasPlan());
      List<Boolean> admitted =
          Stream.of("1", "2", "3")
              .map(
                  id ->
                      running.blocking.reserve(call(id, 100).setService("video").build()).hasPath())
              .toList();
      assertEquals(List.of(true, true, false), admitted);
      assertTrue(running.blocking.reserve(call("3", 100).build()).hasPath());
    }
  }

  @Test
  void aClassThatLimitsSegmentsCannotFollowThePlan() {
    try (RunningDaemon running = start("class.short.max_segments = 2\n")) {
      Collector<ReserveResponse> answers = new Collector<>();
      running.async.reserve(
          call("1", 1).setClassName("short").setService("video").build(), answers);
      RunningDaemon.assertStatus(Code.INVALID_ARGUMENT, "max_segments", answers.status());
    }
  }

  @Test
  void theCallsSeenArePlannedFor() {
    try (RunningDaemon running =
        new RunningDaemon(
            directory, THREE_WAYS, "period = '200ms'\nplanning.estimate = true\n" + NO_HOLD_DOWN)) {
      running.blocking.reserve(call("1", 10).setService("video").build());
      RunningDaemon.await(
          "a plan", () -> running.blocking.plan(PlanRequest.getDefaultInstance()).next().hasPlan());
    }
  }

  private RunningDaemon start(String toml) {
    return new RunningDaemon(directory, THREE_WAYS, toml + NO_HOLD_DOWN);
  }

  private static ReserveRequest.Builder call(String id, double mbps) {
    return ReserveRequest.newBuilder().setId(id).setTo("t").setBandwidthMbps(mbps);
  }

  private static String reserve(RunningDaemon running, String id, double mbps) {
    ReserveResponse answer = running.blocking.reserve(call(id, mbps).build());
    return answer.hasPath()
        ? String.join(" ", answer.getPath().getLinksList())
        : answer.getNoPath().getReason();
  }

  private static List<ReservationStatus> list(RunningDaemon running) {
    return Streams.stream(running.blocking.reservations(ReservationsRequest.getDefaultInstance()))
        .flatMap(part -> part.getReservationsList().stream())
        .toList();
  }

  private static List<String> ways(RunningDaemon running) {
    return list(running).stream()
        .map(each -> String.join(" ", each.getPath().getLinksList()))
        .toList();
  }

  private static Map<String, Double> booked(RunningDaemon running) {
    Map<String, Double> booked = new HashMap<>();
    list(running)
        .forEach(
            each ->
                each.getPath()
                    .getLinksList()
                    .forEach(link -> booked.merge(link, each.getBandwidthMbps(), Double::sum)));
    return booked;
  }

  private static List<Link> links(RunningDaemon running) {
    return Streams.stream(running.blocking.topology(TopologyRequest.getDefaultInstance()))
        .flatMap(part -> part.getTopology().getLinksList().stream())
        .toList();
  }
}
