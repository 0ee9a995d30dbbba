package io.altpath.daemon.app;

import static io.altpath.daemon.app.RunningDaemon.BY_METRIC;
import static io.altpath.daemon.app.RunningDaemon.assertRefused;
import static io.altpath.daemon.app.RunningDaemon.await;
import static io.altpath.daemon.app.RunningDaemon.to;
import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.grid;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.app.RunningDaemon.Collector;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.DrainRequest;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.PeersRequest;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.RoutesResponse;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.TrafficClass;
import io.altpath.v1.WatchRequest;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status.Code;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class OverloadTest {
  /** A quarter of a million paths, which nobody reads to the end. */
  private static final RoutesRequest ENDLESS =
      RoutesRequest.newBuilder()
          .setFrom("n0")
          .setTrafficClass(TrafficClass.newBuilder().setPaths(256).setCost("metric"))
          .build();

  @TempDir Path directory;

  @Test
  void refusesMessagesPastTheirSize() {
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, BY_METRIC)) {
      assertRefused(
          Code.RESOURCE_EXHAUSTED, "4194304", () -> run.blocking.update(down("x".repeat(4 << 20))));
      assertRefused(
          Code.RESOURCE_EXHAUSTED,
          "a lookup holds at most",
          () -> run.blocking.lookup(to("x".repeat(1 << 14))));
      assertEquals("sa at", run.way());
    }
  }

  @Test
  void refusesWatchersAndStreamsUntilOneLeaves() {
    try (RunningDaemon run =
        new RunningDaemon(
            directory, THREE_WAYS, BY_METRIC + "[limits]\nwatchers = 1\nstreams = 2")) {
      WatchRequest all = WatchRequest.getDefaultInstance();
      ClientCall<?, ?> watcher = neverRead(run, AltpathGrpc.getWatchMethod(), all);
      await("the watcher", () -> run.daemon.status().getWatchers() == 1);
      assertRefused(
          Code.RESOURCE_EXHAUSTED, "limits.watchers is 1", () -> run.blocking.watch(all).next());
      neverRead(run, AltpathGrpc.getLookupStreamMethod(), to("t"));
      assertRefused(
          Code.RESOURCE_EXHAUSTED, "limits.streams is 2", () -> run.blocking.watch(all).next());
      assertEquals("sa at", run.way());
      assertEquals(2, run.daemon.status().getCounters().getRefusedCalls());
      watcher.cancel("done", null);
      await("its leaving", () -> run.daemon.status().getWatchers() == 0);
      assertTrue(run.blocking.watch(all).next().getSynced());
    }
  }

  @Test
  void expensiveQueryDelaysNoLookupOrDrainAndStopsWithItsCaller() {
    try (RunningDaemon run =
        new RunningDaemon(directory, grid(32, 32), "sources = 'n0'\n[limits]\ncomputations = 1")) {
      RoutesRequest cheap = RoutesRequest.newBuilder().setTo("n1").build();
      ClientCall<?, ?> slow = neverRead(run, AltpathGrpc.getRoutesMethod(), ENDLESS);
      assertTrue(run.blocking.lookup(to("n9")).hasPath());
      assertTrue(
          run.blocking.drain(DrainRequest.newBuilder().addNodes("n1023").build()).hasMoved());
      assertEquals(0, run.blocking.peers(PeersRequest.getDefaultInstance()).next().getPeersCount());
      assertRefused(
          Code.RESOURCE_EXHAUSTED,
          "limits.computations is 1",
          () -> run.blocking.routes(cheap).next());
      slow.cancel("gone", null);
      await("the end of the search", () -> isAnswered(run, cheap));
      var hurried = run.blocking.withDeadlineAfter(20, TimeUnit.MILLISECONDS);
      assertRefused(
          Code.DEADLINE_EXCEEDED, "", () -> hurried.routes(ENDLESS).forEachRemaining(part -> {}));
      await("the end of the search", () -> isAnswered(run, cheap));
    }
  }

  @Test
  void clientThatNeverReadsIsNoLongerRead() {
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, BY_METRIC)) {
      ClientCall<LookupRequest, ?> unread =
          neverRead(run, AltpathGrpc.getLookupStreamMethod(), to("t"));
      int sent = 10_000;
      for (int i = 0; i < sent; i++) {
        unread.sendMessage(to("t"));
      }
      long[] last = {-1};
      await(
          "the daemon to stop reading",
          () -> {
            run.blocking.status(StatusRequest.getDefaultInstance());
            long before = last[0];
            last[0] = run.daemon.status().getCounters().getLookups();
            return last[0] == before;
          });
      assertTrue(last[0] > 0 && last[0] < sent, last[0] + " answers were queued");
    }
  }

  private static boolean isAnswered(RunningDaemon run, RoutesRequest request) {
    return OverloadTest.<RoutesResponse>succeeds(answer -> run.async.routes(request, answer));
  }

  static <R> boolean succeeds(Consumer<Collector<R>> call) {
    Collector<R> answer = new Collector<>();
    call.accept(answer);
    return answer.status().isOk();
  }

  static <Q, R> ClientCall<Q, R> neverRead(
      RunningDaemon run, MethodDescriptor<Q, R> method, Q request) {
    return neverRead(run.channel, method, request);
  }

  static <Q, R> ClientCall<Q, R> neverRead(
      ManagedChannel channel, MethodDescriptor<Q, R> method, Q request) {
    ClientCall<Q, R> call = channel.newCall(method, CallOptions.DEFAULT);
    call.start(new ClientCall.Listener<>() {}, new Metadata());
    call.sendMessage(request);
    if (method.getType().clientSendsOneMessage()) {
      call.halfClose();
    }
    return call;
  }
}
