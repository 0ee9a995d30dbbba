package io.altpath.daemon.api.messages;

import com.google.common.hash.Hashing;
import io.altpath.daemon.routing.lookup.LookupQuery;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.routing.lookup.RouteWatch;
import io.altpath.solver.Solver;
import io.altpath.v1.RouteChange;
import io.altpath.v1.WatchRequest;
import io.altpath.v1.WatchResponse;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Gathers a watcher's changes into one message. */
public final class WatchMessages implements RouteWatch.Listener {
  private static final int PART_BYTES = 32 << 10;

  private final WatchResponse.Builder message = WatchResponse.newBuilder();
  private int bytes;

  private WatchMessages() {}

  public static LookupQuery toQuery(WatchRequest request) {
    return LookupQuery.of(request.getFrom(), request.getTo(), request.getClassName());
  }

  /**
   * Goes on until a message is full, the pass ends or time is up. Returns null if there is no news.
   */
  public static @Nullable WatchResponse next(
      RouteWatch watch, Solver solver, BooleanSupplier timeIsUp) {
    WatchMessages part = new WatchMessages();
    watch.next(solver, timeIsUp, part);
    return part.bytes > 0 || part.message.getSynced() ? part.message.build() : null;
  }

  /** Hashes the message itself, so that no field, now or later, can change unreported. */
  @Override
  public long fingerprint(LookupResult answer) {
    byte[] bytes =
        LookupMessages.toMessage(answer).toBuilder().clearGeneration().build().toByteArray();
    return Hashing.farmHashFingerprint64().hashBytes(bytes).asLong();
  }

  @Override
  public void changed(LookupQuery route, @Nullable LookupResult answer) {
    RouteChange.Builder change =
        RouteChange.newBuilder()
            .setFrom(route.from())
            .setTo(route.to())
            .setClassName(route.className());
    RouteChange built =
        (answer == null ? change : change.setAnswer(LookupMessages.toMessage(answer))).build();
    message.addChanges(built);
    bytes += built.getSerializedSize();
  }

  @Override
  public void synced() {
    message.setSynced(true);
  }

  @Override
  public boolean isFull() {
    return bytes >= PART_BYTES;
  }
}
