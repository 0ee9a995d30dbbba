package io.altpath.daemon.app;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.add;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.link;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.altpath.daemon.app.RunningDaemon.Collector;
import io.altpath.v1.AltpathGrpc;
import io.altpath.v1.Node;
import io.altpath.v1.RoutesRequest;
import io.altpath.v1.SplitRequest;
import io.altpath.v1.UpdateRequest;
import io.grpc.CallOptions;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Senseless and damaged messages are answered or clearly refused, and a refusal changes nothing.
 */
@Timeout(300)
class MessageFuzzTest {
  private static final List<String> TEXTS =
      List.of(
          "s",
          "t",
          "a",
          "b",
          "sa",
          "at",
          "bt",
          "",
          "bulk",
          "cost",
          "hops",
          "delay",
          "load",
          "none",
          "link",
          "10.0.0.1",
          "\0\n",
          "😀".repeat(70));
  private static final List<Double> NUMBERS =
      List.of(0.0, -0.0, 1.0, 50.0, 1e-9, 1e9, 1e300, -1.0, Double.NaN, Double.POSITIVE_INFINITY);
  private static final List<Integer> INTEGERS =
      List.of(0, 1, 2, 256, -1, Integer.MAX_VALUE, Integer.MIN_VALUE);

  private static final MethodDescriptor.Marshaller<InputStream> RAW =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(InputStream bytes) {
          return bytes;
        }

        @Override
        public InputStream parse(InputStream bytes) {
          return bytes;
        }
      };

  private record Call(MethodDescriptor<?, ?> method, Message sound) {}

  private static final RoutesRequest PAIR = RoutesRequest.newBuilder().setTo("t").build();
  private static final List<Call> CALLS =
      List.of(
          new Call(AltpathGrpc.getUpdateMethod(), down("sa")),
          new Call(AltpathGrpc.getUpdateStreamMethod(), add("st s t 1")),
          new Call(AltpathGrpc.getLookupMethod(), RunningDaemon.to("t")),
          new Call(AltpathGrpc.getLookupStreamMethod(), RunningDaemon.to("t")),
          new Call(AltpathGrpc.getRoutesMethod(), PAIR),
          new Call(AltpathGrpc.getParetoMethod(), PAIR),
          new Call(AltpathGrpc.getSplitMethod(), SplitRequest.newBuilder().setTo("t").build()));

  @TempDir Path directory;

  @Test
  void everyMessageIsAnsweredOrRefusedAsInvalid() {
    Map<Code, Integer> outcomes = new EnumMap<>(Code.class);
    UpdateRequest restore =
        UpdateRequest.newBuilder().setReplace(true).addAllLinks(THREE_WAYS.getLinksList()).build();
    try (RunningDaemon run =
        new RunningDaemon(
            directory, THREE_WAYS, RunningDaemon.BY_METRIC + "[class.bulk]\nkind = 'split'")) {
      for (int seed = 0; seed < Integer.getInteger("fuzz.seeds", 1000); seed++) {
        Random random = new Random(seed);
        Call call = CALLS.get(random.nextInt(CALLS.size()));
        byte[] bytes = scramble(call.sound.toBuilder(), random).toByteArray();
        if (random.nextInt(4) == 0 && bytes.length > 0) {
          bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
          bytes = Arrays.copyOf(bytes, bytes.length - random.nextInt(2));
        }
        long before = run.daemon.status().getGeneration();
        Status status = send(run, call.method, bytes);
        outcomes.merge(status.getCode(), 1, Integer::sum);
        if (!status.isOk()) {
          assertEquals(Code.INVALID_ARGUMENT, status.getCode(), "seed " + seed + ": " + status);
          assertEquals(before, run.daemon.status().getGeneration(), "seed " + seed);
        }
        if (seed % 50 == 49) {
          run.blocking.update(restore);
        }
      }
    }
    assertTrue(outcomes.get(Code.OK) > 100, outcomes.toString());
    assertTrue(outcomes.get(Code.INVALID_ARGUMENT) > 100, outcomes.toString());
  }

  private static Status send(RunningDaemon run, MethodDescriptor<?, ?> method, byte[] bytes) {
    var raw =
        method.toBuilder(RAW, RAW).setType(MethodDescriptor.MethodType.BIDI_STREAMING).build();
    Collector<InputStream> answers = new Collector<>();
    StreamObserver<InputStream> requests =
        ClientCalls.asyncBidiStreamingCall(run.channel.newCall(raw, CallOptions.DEFAULT), answers);
    requests.onNext(new ByteArrayInputStream(bytes));
    requests.onCompleted();
    return answers.status();
  }

  /** Sets one or two fields to awkward values. */
  private static Message scramble(Message.Builder message, Random random) {
    for (int left = 1 + random.nextInt(2); left > 0; left--) {
      FieldDescriptor field = pick(message.getDescriptorForType().getFields(), random);
      Object value =
          switch (field.getJavaType()) {
            case STRING -> pick(TEXTS, random);
            case DOUBLE -> pick(NUMBERS, random);
            case INT -> pick(INTEGERS, random);
            case LONG -> (long) pick(INTEGERS, random);
            case BOOLEAN -> random.nextBoolean();
            default -> scramble(start(message, field), random);
          };
      if (field.isRepeated()
          && (message.getRepeatedFieldCount(field) == 0 || random.nextBoolean())) {
        message.addRepeatedField(field, value);
      } else if (field.isRepeated()) {
        message.setRepeatedField(field, 0, value);
      } else {
        message.setField(field, value);
      }
    }
    return message.build();
  }

  /** Starts an inner message from a sound one, so that it gets past the first checks. */
  private static Message.Builder start(Message.Builder outer, FieldDescriptor field) {
    return switch (field.getName()) {
      case "links" -> link("sa s a 1").toBuilder();
      case "link_changes" -> down("at").getLinkChanges(0).toBuilder();
      case "nodes" -> Node.newBuilder().setId("a");
      default -> outer.newBuilderForField(field);
    };
  }

  private static <T> T pick(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
