package io.altpath.bench.load;

import io.grpc.stub.StreamObserver;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Hands each reply to a consumer, and fails a run if the call or the consumer fails. */
record Replies<T>(CompletableFuture<?> run, Consumer<T> consumer) implements StreamObserver<T> {
  @Override
  public void onNext(T reply) {
    try {
      consumer.accept(reply);
    } catch (RuntimeException wrong) {
      run.completeExceptionally(wrong);
    }
  }

  @Override
  public void onError(Throwable cause) {
    run.completeExceptionally(cause);
  }

  @Override
  public void onCompleted() {}
}
