package io.altpath.daemon.app;

import static io.altpath.daemon.app.RunningDaemon.BY_METRIC;
import static io.altpath.daemon.app.RunningDaemon.assertRefused;
import static io.altpath.daemon.app.RunningDaemon.assertStatus;
import static io.altpath.daemon.app.RunningDaemon.await;
import static io.altpath.daemon.app.RunningDaemon.bulkyNodes;
import static io.altpath.daemon.app.RunningDaemon.to;
import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.grid;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.collect.Iterators;
import io.altpath.daemon.app.RunningDaemon.Collector;
import io.altpath.daemon.cli.Main;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.SplitRequest;
import io.altpath.v1.SplitResponse;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.TopologyRequest;
import io.altpath.v1.TopologyResponse;
import io.altpath.v1.UndrainRequest;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.StreamObserver;
import io.netty.channel.epoll.Epoll;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Whatever stalled clients hold, a failure can be reported and the status read. */
@Timeout(120)
class StalledClientsTest {
  @TempDir Path directory;

  private final MemoryAccount memory = new MemoryAccount(16 << 20);

  @Test
  void idleConnectionsShutOutNoUpdaterAndASpareIsAdmittedWhenThereIsRoom() throws IOException {
    try (RunningDaemon run = start("connections = 1")) {
      assertEquals("sa at", run.way());
      List<SocketChannel> silent = new ArrayList<>();
      for (int i = 0; i < 100; i++) {
        silent.add(SocketChannel.open(UnixDomainSocketAddress.of(run.socket)));
      }
      ManagedChannel late = RunningDaemon.connect(run.socket);
      var stub = AltpathGrpc.newBlockingStub(late);

      assertEquals(1, stub.update(down("sa")).getGeneration());
      assertEquals(
          100 + 1 - 32,
          stub.status(StatusRequest.getDefaultInstance()).getCounters().getRefusedCalls());
      assertRefused(Code.RESOURCE_EXHAUSTED, "limits.connections is 1", () -> stub.lookup(to("t")));
      assertEquals("sb bt", run.way());
      String[] drain = {"drain", "--link=sb", "--server=unix:" + run.socket};
      ByteArrayOutputStream printed = new ByteArrayOutputStream();
      assertEquals(0, Main.run(drain, printed, printed), printed::toString);
      assertEquals(
          1, stub.undrain(UndrainRequest.newBuilder().addLinks("sb").build()).getDrainsCount());
      run.channel.shutdownNow();
      await(
          "room",
          () ->
              OverloadTest.<LookupResponse>succeeds(
                  answer -> AltpathGrpc.newStub(late).lookup(to("t"), answer)));
      late.shutdownNow();
      for (SocketChannel each : silent) {
        each.close();
      }
    }
  }

  @Test
  void aFloodOfConnectionsClosesNoSpareOfAnotherProcess() throws IOException {
    assumeTrue(Epoll.isAvailable(), "only the native transport tells processes apart");
    try (RunningDaemon run = start("connections = 1")) {
      assertEquals("sa at", run.way());
      ManagedChannel late = RunningDaemon.connect(run.socket);
      Collector<UpdateResponse> answers = new Collector<>();
      StreamObserver<UpdateRequest> updates = AltpathGrpc.newStub(late).updateStream(answers);
      updates.onNext(down("sb"));
      await("the first update", () -> run.daemon.status().getGeneration() == 1);

      ConnectionFlood flood = new ConnectionFlood(run.socket, 100);
      try (flood) {
        await(
            "the flood", () -> run.daemon.status().getCounters().getRefusedCalls() == 100 + 1 - 32);
        updates.onNext(down("sa"));
        updates.onCompleted();
        assertEquals(Status.OK, answers.status());
      }
      assertEquals(2, run.daemon.status().getLinksDown());
      late.shutdownNow();
    }
  }

  @Test
  void idleStreamsShutOutNoUpdateStream() {
    try (RunningDaemon run = start("streams = 2")) {
      List<Collector<UpdateResponse>> idle =
          Stream.generate(Collector<UpdateResponse>::new).limit(50).toList();
      idle.forEach(run.async::updateStream);

      assertFailureIsReportedOnAStream(run);
      assertStatus(Code.RESOURCE_EXHAUSTED, "limits.streams is 2", idle.get(2).status());
      assertFalse(idle.get(0).hasEnded());
    }
  }

  @Test
  void unfinishedBatchesAndMessagesYieldToAFailure() throws IOException {
    try (RunningDaemon run = start("");
        StallingSender sender = new StallingSender(run.socket)) {
      for (int kib : List.of(1000, 100, 10, 1)) {
        for (int i = 0; i < 10; i++) {
          run.async.updateStream(new Collector<>()).onNext(bulkyNodes(kib).setMore(true).build());
          sender.begin(i % 2 == 0 ? "Update" : "Traffic", kib << 10);
        }
      }
      await("a full account", () -> memory.revocations() > 0);

      assertFailureIsReportedOnAStream(run);
      UpdateRequest.Builder many = UpdateRequest.newBuilder();
      Collections.nCopies(3000, down("sb")).forEach(many::mergeFrom);
      run.blocking.update(many.build());
      assertEquals(2, run.blocking.status(StatusRequest.getDefaultInstance()).getLinksDown());
      assertTrue(memory.usedBytes(MemoryUse.REQUESTS) <= 10 << 20);
    }
  }

  @Test
  void aStalledSenderIsTimedOutButAnIdleOneIsNot() throws IOException {
    try (RunningDaemon run = start("");
        StallingSender sender = new StallingSender(run.socket)) {
      run.daemon.reload(run.configuration(BY_METRIC + "[limits]\nstall_timeout = '100ms'"));
      Collector<UpdateResponse> idle = new Collector<>();
      Collector<UpdateResponse> stalled = new Collector<>();
      run.async.updateStream(idle);
      run.async.updateStream(stalled).onNext(bulkyNodes(100).setMore(true).build());
      sender.begin("Lookup", 1000);
      sender.begin("UpdateStream", 1 << 20);

      assertStatus(Code.RESOURCE_EXHAUSTED, "limits.stall_timeout", stalled.status());
      await("the timeouts", () -> run.daemon.status().getCounters().getRefusedCalls() == 3);
      await("their memory", () -> memory.usedBytes(MemoryUse.REQUESTS) < 20 << 10);
      assertFalse(idle.hasEnded());
    }
  }

  @Test
  void readersThatPinOldNetworksAreChargedAndEnded() {
    try (RunningDaemon run = start("")) {
      UpdateRequest replacement = bulkyNodes(1000).setReplace(true).build();
      List<Iterator<TopologyResponse>> readers = new ArrayList<>();
      // What is charged rises and falls, since decoding a replacement can end a reader too.
      long mostBytes = 0;
      for (int i = 0; i < 10; i++) {
        run.blocking.update(replacement);
        readers.add(run.blocking.topology(TopologyRequest.getDefaultInstance()));
        readers.get(i).next();
        mostBytes = Math.max(mostBytes, memory.usedBytes(MemoryUse.RESPONSES));
      }
      assertTrue(mostBytes > 4 << 20, mostBytes + " bytes");
      // A reader that has stalled for 2 s is reset, and so gets no status.
      Status first =
          assertThrows(StatusRuntimeException.class, () -> Iterators.size(readers.get(0)))
              .getStatus();
      assertTrue(
          Set.of(Code.RESOURCE_EXHAUSTED, Code.CANCELLED).contains(first.getCode()),
          first::toString);
      assertTrue(Iterators.size(readers.get(9)) > 10);
      run.channel.shutdownNow();
      await(
          "their memory",
          () -> memory.usedBytes(MemoryUse.RESPONSES) + memory.usedBytes(MemoryUse.REQUESTS) == 0);
    }
  }

  @Test
  void aStalledReaderGivesUpItsStreamOrItsComputation() {
    String limits = "sources = 'n0'\n[limits]\nstreams = 2\ncomputations = 1";
    try (RunningDaemon run = new RunningDaemon(directory, grid(20, 20), limits)) {
      run.blocking.update(bulkyNodes(1000).build());
      run.blocking.routes(RoutesRequest.getDefaultInstance()).next();
      await(
          "a computation",
          () ->
              OverloadTest.<SplitResponse>succeeds(
                  answer ->
                      run.async.split(SplitRequest.newBuilder().setTo("n21").build(), answer)));
      OverloadTest.neverRead(run, AltpathGrpc.getLookupStreamMethod(), to("n1"));
      await(
          "the reset",
          () ->
              OverloadTest.<TopologyResponse>succeeds(
                  answer -> run.async.topology(TopologyRequest.getDefaultInstance(), answer)));
      await(
          "its memory",
          () -> run.daemon.status().getMemory().getReservedBytesOrThrow("responses") == 0);
    }
  }

  private RunningDaemon start(String limits) {
    return new RunningDaemon(directory, THREE_WAYS, BY_METRIC + "[limits]\n" + limits, memory);
  }

  private static void assertFailureIsReportedOnAStream(RunningDaemon run) {
    Collector<UpdateResponse> answers = new Collector<>();
    StreamObserver<UpdateRequest> stream = run.async.updateStream(answers);
    stream.onNext(down("sa"));
    stream.onCompleted();
    assertEquals(Status.OK, answers.status());
    assertEquals("sb bt", run.way());
  }
}
