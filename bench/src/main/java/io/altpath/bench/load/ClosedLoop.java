package io.altpath.bench.load;

import io.altpath.v1.AltpathGrpc.AltpathStub;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Keeps a number of lookups in flight for a while, on the client's thread, and checks each. */
final class ClosedLoop {
  /** The two forms of Lookup. */
  enum Form {
    UNARY,
    STREAM
  }

  /** What one run measured. */
  record Result(double medianMicros, double perSecond) {}

  private final AltpathStub stub;
  private final Workload workload;
  private final long[] sentNs;
  private final Histogram roundTripsNs = new Histogram(3);
  private final CompletableFuture<Long> endNs = new CompletableFuture<>();
  private final long startNs = System.nanoTime();
  private final long durationNs;
  private final @Nullable StreamObserver<LookupRequest> stream;
  private int sent;
  private int answered;

  private ClosedLoop(AltpathStub stub, Workload workload, Form form, int inFlight, Duration time) {
    this.stub = stub;
    this.workload = workload;
    this.sentNs = new long[inFlight];
    this.durationNs = time.toNanos();
    this.stream =
        form == Form.UNARY
            ? null
            : stub.lookupStream(
                new Replies<>(endNs, answer -> receive(answered, answered % inFlight, answer)));
  }

  static Result run(
      ServiceProcess service, Workload workload, Form form, int inFlight, Duration time) {
    ClosedLoop loop = new ClosedLoop(service.stub(), workload, form, inFlight, time);
    ServiceProcess.LOOP.execute(
        () -> {
          for (int slot = 0; slot < inFlight; slot++) {
            loop.send(slot);
          }
        });
    long elapsedNs = loop.endNs.orTimeout(1, TimeUnit.MINUTES).join() - loop.startNs;
    return new Result(
        loop.roundTripsNs.getValueAtPercentile(50) / 1e3, loop.answered * 1e9 / elapsedNs);
  }

  private void send(int slot) {
    int index = sent++;
    LookupRequest request = workload.at(index).request();
    sentNs[slot] = System.nanoTime();
    if (stream == null) {
      stub.lookup(request, new Replies<>(endNs, answer -> receive(index, slot, answer)));
    } else {
      stream.onNext(request);
    }
  }

  private void receive(int index, int slot, LookupResponse answer) {
    long nowNs = System.nanoTime();
    roundTripsNs.recordValue(nowNs - sentNs[slot]);
    workload.at(index).check(answer);
    answered++;
    if (nowNs - startNs < durationNs) {
      send(slot);
    } else if (answered == sent) {
      if (stream != null) {
        stream.onCompleted();
      }
      endNs.complete(nowNs);
    }
  }
}
