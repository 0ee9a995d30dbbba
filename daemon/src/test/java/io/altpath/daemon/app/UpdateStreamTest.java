package io.altpath.daemon.app;

import static io.altpath.daemon.app.RunningDaemon.assertRefused;
import static io.altpath.daemon.app.RunningDaemon.await;
import static io.altpath.daemon.app.RunningDaemon.bulkyNodes;
import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.metric;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import io.altpath.daemon.app.RunningDaemon.Collector;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import io.altpath.v1.TopologyRequest;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import io.grpc.Status.Code;
import io.grpc.stub.StreamObserver;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What becomes of each batch, however its call ends. */
@Timeout(120)
class UpdateStreamTest {
  @TempDir Path directory;

  @Test
  void everyAppliedBatchIsAnsweredWhateverEndsTheStream() {
    Map<String, byte[]> endings =
        Map.of(
            "at most 4194304 bytes", new byte[5 << 20],
            "not a valid altpath.v1.UpdateRequest", new byte[] {0x32, 0x7F},
            "unknown link", down("zz").toByteArray(),
            "too many bytes in name", named("x".repeat(100_000)).toByteArray(),
            "in the middle of a batch", bulkyNodes(1).setMore(true).build().toByteArray());
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, "")) {
      endings.forEach(
          (words, last) -> {
            long before = run.daemon.status().getGeneration();
            Collector<UpdateResponse> answers = new Collector<>();
            StreamObserver<byte[]> stream = RunningDaemon.rawUpdates(run.channel, answers);
            for (int i = 0; i < 60; i++) {
              stream.onNext(
                  (i % 30 == 29 ? bulkyNodes(40).build() : metric("sa", i)).toByteArray());
            }
            stream.onNext(last);
            stream.onCompleted();

            assertTrue(
                answers.status().getDescription().contains(words), answers.status().toString());
            assertEquals(
                LongStream.rangeClosed(before + 1, before + 60).boxed().toList(),
                answers.responses.stream().map(UpdateResponse::getGeneration).toList());
            assertEquals(before + 60, run.daemon.status().getGeneration());
          });
      await(
          "the memory",
          () -> run.daemon.status().getMemory().getReservedBytesOrThrow("requests") == 0);
    }
  }

  @Test
  void aDaemonThatStopsAnswersWhatItHasApplied() {
    Collector<UpdateResponse> answers = new Collector<>();
    String saving = "state_dir = '" + directory.resolve("state") + "'";
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, saving)) {
      StreamObserver<UpdateRequest> stream = run.async.updateStream(answers);
      for (int i = 0; i < 5000; i++) {
        stream.onNext(metric("sa", i));
      }
      await("the first", () -> run.daemon.status().getGeneration() > 0);
      run.daemon.close();

      assertEquals(Code.UNAVAILABLE, answers.status().getCode());
    }
    try (RunningDaemon run = new RunningDaemon(directory, THREE_WAYS, saving)) {
      assertEquals(run.daemon.status().getGeneration(), answers.responses.size());
    }
  }

  @Test
  void whatIsStoredIsBoundedAndCanBeReadBack() {
    Link.Builder link = Link.newBuilder().setId("l").setFrom("s").setTo("t");
    Link.Builder addresses = link.clone();
    addresses.getReverseBuilder().addAllAddresses(Collections.nCopies(4097, "10.0.0.1"));
    Map<String, Link.Builder> refused =
        Map.of(
            "links[0]: too many items in srlgs",
                link.clone().addAllSrlgs(Collections.nCopies(4097, 1)),
            "too many items in reverse.addresses", addresses,
            "too many bytes: the limit is 262,144",
                link.clone().addAllGroups(Collections.nCopies(2000, "g".repeat(200))));
    UnknownFieldSet unknown =
        UnknownFieldSet.newBuilder()
            .mergeLengthDelimitedField(999, ByteString.copyFrom(new byte[4_150_000]))
            .build();
    // As an earlier release may have stored it.
    Topology stored =
        THREE_WAYS.toBuilder()
            .addAllNodes(
                Stream.of("s", "a", "b", "c", "t")
                    .map(id -> Node.newBuilder().setId(id).setName("y".repeat(12_000)).build())
                    .toList())
            .addNodes(Node.newBuilder().setId("old").setName("x".repeat(4_150_000)))
            .build();
    try (RunningDaemon run = new RunningDaemon(directory, stored, "")) {
      refused.forEach(
          (words, each) ->
              assertRefused(
                  Code.INVALID_ARGUMENT,
                  words,
                  () -> run.blocking.update(UpdateRequest.newBuilder().addLinks(each).build())));
      assertRefused(
          Code.INVALID_ARGUMENT,
          "bytes in name",
          () -> run.blocking.update(named("é".repeat(2049))));
      run.blocking.update(named("é".repeat(2048)));
      run.blocking.update(
          UpdateRequest.newBuilder().addLinks(link.setUnknownFields(unknown)).build());

      Topology.Builder read = Topology.newBuilder();
      run.blocking
          .topology(TopologyRequest.getDefaultInstance())
          .forEachRemaining(part -> read.mergeFrom(part.getTopology()));
      assertEquals(List.of(7, 7), List.of(read.getNodesCount(), read.getLinksCount()));
      assertTrue(read.getLinks(6).getSerializedSize() < 100);
    }
  }

  private static UpdateRequest named(String name) {
    return UpdateRequest.newBuilder().addNodes(Node.newBuilder().setId("n").setName(name)).build();
  }
}
