package io.altpath.daemon.feed.frr;

import io.altpath.daemon.feed.FeedReport;
import io.altpath.daemon.feed.FeedSource;
import io.altpath.daemon.model.igp.AdjacencyPairing;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.support.agent.DutyCycle;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the link-state database of ospfd or isisd. Each poll asks only for counters. When they move
 * it asks for the index, and then for the advertisements that have changed.
 */
public final class FrrSource implements FeedSource {
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  /** The index is also read unprompted, for what moves no counter: at most this rarely. */
  private static final Duration MAX_UNCHECKED = Duration.ofSeconds(2);

  private static final int REST_PER_CHECK = 100;

  private final FrrSettings settings;
  private final LongSupplier clockNs;
  private final DutyCycle checking;
  private final AdjacencyPairing pairing = new AdjacencyPairing();
  private @Nullable Vty vty;
  private @Nullable DatabaseCopy copy;
  private @Nullable FeedReport last;

  public FrrSource(FrrSettings settings) {
    this(settings, System::nanoTime);
  }

  FrrSource(FrrSettings settings, LongSupplier clockNs) {
    this.settings = settings;
    this.clockNs = clockNs;
    this.checking = new DutyCycle(REST_PER_CHECK, MAX_UNCHECKED, clockNs.getAsLong());
  }

  /** FRR's uptime goes by when it made its socket. */
  @Override
  public Duration connect() throws IOException {
    vty = new Vty(settings.socket(), TIMEOUT);
    copy = settings.igp().follow(vty);
    Instant started = Files.getLastModifiedTime(settings.socket()).toInstant();
    Duration uptime = Duration.between(started, Instant.now());
    return uptime.isNegative() ? Duration.ZERO : uptime;
  }

  @Override
  public FeedReport read() throws IOException {
    DatabaseCopy current = Objects.requireNonNull(copy);
    boolean changed = current.seemsChanged(clockNs.getAsLong());
    long startNs = clockNs.getAsLong();
    if (last != null && !changed && checking.restNs(startNs) > 0) {
      return last;
    }
    LinkStateDatabase database = current.synchronise();
    long endNs = clockNs.getAsLong();
    checking.worked(endNs - startNs, endNs);
    if (last == null || !database.equals(last.database())) {
      last = new FeedReport(database, current.complete(pairing.next(database), database.self()));
    }
    return last;
  }

  @Override
  public void disconnect() throws IOException {
    Vty open = vty;
    vty = null;
    copy = null;
    last = null;
    if (open != null) {
      open.close();
    }
  }
}
