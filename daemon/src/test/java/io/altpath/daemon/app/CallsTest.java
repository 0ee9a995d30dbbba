package io.altpath.daemon.app;

import static io.altpath.daemon.app.RunningDaemon.BY_METRIC;
import static io.altpath.daemon.app.RunningDaemon.assertRefused;
import static io.altpath.daemon.app.RunningDaemon.assertStatus;
import static io.altpath.daemon.app.RunningDaemon.to;
import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.grid;
import static io.altpath.daemon.linkstate.Batches.metric;
import static io.altpath.daemon.linkstate.Batches.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.app.RunningDaemon.Collector;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.Counters;
import io.altpath.v1.Link;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.Route;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.SplitRequest;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.TopologyRequest;
import io.altpath.v1.TopologyResponse;
import io.altpath.v1.TrafficClass;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import io.altpath.v1.WatchRequest;
import io.altpath.v1.WatchResponse;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServerReflectionResponse;
import io.grpc.stub.StreamObserver;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Each call, as a client sees it. */
@Timeout(120)
class CallsTest {
  @TempDir Path directory;

  @Test
  void failsOverAndCountsIt() {
    try (RunningDaemon run =
        new RunningDaemon(directory, THREE_WAYS, BY_METRIC + "[class.other]")) {
      assertEquals("sa at", run.way());
      assertEquals(1, run.blocking.update(down("sa")).getGeneration());
      assertEquals("sb bt", run.way());
      assertTrue(run.blocking.lookup(to("t").toBuilder().setFrom("c").build()).getComputed());
      run.blocking.lookup(to("t").toBuilder().addFailedNodes("b").build());
      assertTrue(run.blocking.lookup(to("t").toBuilder().addFailedNodes("t").build()).hasNoPath());
      StatusResponse status = run.blocking.status(StatusRequest.getDefaultInstance());
      Counters counters = status.getCounters();
      assertEquals(
          List.of(5, 6, 1), List.of(status.getNodes(), status.getLinks(), status.getLinksDown()));
      assertEquals(
          List.of(5L, 1L, 1L),
          List.of(counters.getLookups(), counters.getUpdates(), counters.getNoPathLookups()));
      assertTrue(counters.getFailovers() >= 1);
      assertEquals(4, status.getClasses(1).getRoutes());
    }
  }

  @Test
  void eachMistakeHasItsOwnMessage() {
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, BY_METRIC)) {
      Map.of(
              to("x"), "to: unknown node \"x\"",
              to(""), "to is missing",
              to("s"), "the source and the destination are the same node",
              to("t").toBuilder().setClassName("defualt").build(), "unknown class \"defualt\"")
          .forEach(
              (request, words) ->
                  assertRefused(Code.INVALID_ARGUMENT, words, () -> run.blocking.lookup(request)));
      assertRefused(
          Code.INVALID_ARGUMENT, "unknown link \"zz\"", () -> run.blocking.update(down("zz")));
      RoutesRequest noPaths =
          RoutesRequest.newBuilder()
              .setTrafficClass(TrafficClass.newBuilder().setPaths(257))
              .build();
      assertRefused(
          Code.INVALID_ARGUMENT,
          "paths: must be from 1 to 256",
          () -> run.blocking.routes(noPaths).next());
    }
  }

  @Test
  void routesNeverListADeadPathWhateverThePeriod() {
    try (RunningDaemon run =
        new RunningDaemon(directory, THREE_WAYS, "period = '1h'\n" + BY_METRIC)) {
      run.blocking.update(together(down("sa"), metric("sb", 100)));
      RoutesRequest request = RoutesRequest.newBuilder().setTo("t").build();
      Route route = run.blocking.routes(request).next().getRoutes(0);
      assertEquals(
          List.of("sc", "sb"), route.getPathsList().stream().map(p -> p.getLinks(0)).toList());
      assertEquals(40, run.blocking.pareto(request).next().getRoutes(0).getPaths(0).getCost());
      SplitRequest split = SplitRequest.newBuilder().setTo("t").build();
      assertEquals(2, run.blocking.split(split).getCandidates(0).getPathsCount());
    }
  }

  @Test
  void lookupStreamKeepsItsOrderAcrossSearches() {
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, BY_METRIC)) {
      Collector<LookupResponse> answers = new Collector<>();
      StreamObserver<LookupRequest> stream = run.async.lookupStream(answers);
      List<String> sources = new ArrayList<>();
      for (int i = 0; i < 300; i++) {
        sources.add(List.of("s", "s", "a").get(i % 3));
        stream.onNext(to("t").toBuilder().setFrom(sources.get(i)).build());
      }
      stream.onCompleted();
      assertEquals(Status.OK, answers.status());
      assertEquals(sources, answers.responses.stream().map(a -> a.getPath().getNodes(0)).toList());
    }
  }

  @Test
  void refusedBatchEndsItsStreamAndNoneAfterItApplies() {
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, BY_METRIC)) {
      Collector<UpdateResponse> answers = new Collector<>();
      StreamObserver<UpdateRequest> stream = run.async.updateStream(answers);
      List.of(down("sa"), down("zz"), down("sb")).forEach(stream::onNext);
      assertStatus(Code.INVALID_ARGUMENT, "zz", answers.status());
      assertEquals(1, answers.responses.size());
      assertEquals(2, run.blocking.update(metric("ct", 21)).getGeneration());
      assertEquals("sb bt", run.way());
    }
  }

  @Test
  void largeTopologyTravelsInPartsAndAppliesAsOne() {
    Topology grid = grid(50, 50);
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, "")) {
      for (boolean finished : List.of(false, true)) {
        Collector<UpdateResponse> answers = new Collector<>();
        StreamObserver<UpdateRequest> stream = run.async.updateStream(answers);
        for (int from = 0; from < grid.getLinksCount(); from += 700) {
          boolean last = finished && from + 700 == grid.getLinksCount();
          stream.onNext(
              UpdateRequest.newBuilder()
                  .setReplace(true)
                  .addAllLinks(grid.getLinksList().subList(from, from + 700))
                  .setMore(!last)
                  .build());
        }
        stream.onCompleted();
        assertEquals(finished ? Code.OK : Code.INVALID_ARGUMENT, answers.status().getCode());
        assertEquals(finished ? 4900 : 6, run.daemon.status().getLinks());
      }
      Collector<TopologyResponse> parts = new Collector<>();
      run.async.topology(TopologyRequest.getDefaultInstance(), parts);
      assertEquals(Status.OK, parts.status());
      assertTrue(parts.responses.size() > 2);
      assertEquals(
          grid.getLinksList().stream().map(Link::getId).toList(),
          parts.responses.stream()
              .flatMap(p -> p.getTopology().getLinksList().stream())
              .map(Link::getId)
              .toList());
    }
  }

  @Test
  void watcherHearsOfAFailure() {
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, BY_METRIC)) {
      Iterator<WatchResponse> watch =
          run.blocking.watch(WatchRequest.newBuilder().setTo("t").build());
      assertTrue(watch.next().getSynced());
      run.blocking.update(down("at"));
      assertEquals(
          List.of("sb", "bt"), watch.next().getChanges(0).getAnswer().getPath().getLinksList());
    }
  }

  @Test
  void offersHealthAndReflection() {
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, "")) {
      HealthCheckRequest check =
          HealthCheckRequest.newBuilder().setService(AltpathGrpc.SERVICE_NAME).build();
      assertEquals(
          ServingStatus.SERVING, HealthGrpc.newBlockingStub(run.channel).check(check).getStatus());
      Collector<ServerReflectionResponse> answers = new Collector<>();
      var stream = ServerReflectionGrpc.newStub(run.channel).serverReflectionInfo(answers);
      stream.onNext(
          ServerReflectionRequest.newBuilder()
              .setFileContainingSymbol("altpath.v1.Altpath.Lookup")
              .build());
      stream.onCompleted();
      assertEquals(Status.OK, answers.status());
      assertTrue(
          answers.responses.get(0).getFileDescriptorResponse().getFileDescriptorProtoCount() > 1);
    }
  }

  @Test
  void servesLoopbackTcp() {
    try (Daemon daemon =
            Daemon.start(Configuration.of(THREE_WAYS, "listen = '127.0.0.1:0'\n" + BY_METRIC));
        DaemonClient client = new DaemonClient(daemon.address(), null, null)) {
      assertEquals(20, client.call(stub -> stub.lookup(to("t"))).getPath().getCost());
      Configuration samePort = Configuration.of(THREE_WAYS, "listen = '" + daemon.address() + "'");
      assertTrue(
          assertThrows(BadInputException.class, () -> Daemon.start(samePort))
              .getMessage()
              .startsWith("cannot listen on " + daemon.address()));
    }
  }

  @Test
  void aRepeatedLookupSeesEachAcknowledgedUpdateAndIsCounted() {
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, BY_METRIC)) {
      for (int metric = 1; metric <= 2; metric++) {
        run.blocking.update(Batches.metric("sa", metric));
        // Enough for its response to be kept.
        for (int i = 0; i < 300; i++) {
          assertEquals(10 + metric, run.blocking.lookup(to("t")).getPath().getCost());
        }
      }
      assertEquals(600, run.daemon.status().getCounters().getLookups());
    }
  }
}
