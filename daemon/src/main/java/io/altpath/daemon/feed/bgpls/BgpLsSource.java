package io.altpath.daemon.feed.bgpls;

import io.altpath.daemon.feed.FeedReport;
import io.altpath.daemon.feed.FeedSource;
import io.altpath.daemon.model.igp.AdjacencyPairing;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.support.input.Warnings;
import java.io.IOException;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Reports the RIB as an IGP's database. The sessions run whether it is connected or not. */
final class BgpLsSource implements FeedSource {
  private final LinkStateRib rib;
  private final DatabaseTranslator translator;
  private final AdjacencyPairing pairing = new AdjacencyPairing();
  private final Duration settle;
  private final LongSupplier clockNs;
  private OptionalLong firstUpNs = OptionalLong.empty();
  private @Nullable FeedReport last;

  BgpLsSource(BgpLsSettings settings, LinkStateRib rib, LongSupplier clockNs) {
    this.rib = rib;
    this.translator = new DatabaseTranslator(settings.igp());
    this.settle = settings.feed().settle();
    this.clockNs = clockNs;
  }

  /** The RIB keeps what a lost peer has told, so only our own start counts as a restart. */
  @Override
  public Duration connect() throws IOException {
    if (!rib.isUp()) {
      throw noPeer();
    }
    firstUpNs = OptionalLong.of(firstUpNs.orElseGet(clockNs));
    return Duration.ofNanos(clockNs.getAsLong() - firstUpNs.getAsLong());
  }

  @Override
  public FeedReport read() throws IOException {
    LinkStateRib.Changes changes = rib.takeChanges();
    if (changes == null) {
      throw noPeer();
    }
    FeedReport.Extent extent = FeedReport.Extent.UNKNOWN;
    if (changes.stale() > 0) {
      extent = FeedReport.Extent.PARTLY_STALE;
    } else if (changes.complete()) {
      extent = FeedReport.Extent.COMPLETE;
    }
    if (last == null || !changes.nodes().isEmpty()) {
      Warnings warnings = new Warnings();
      LinkStateDatabase database = translator.translate(changes.nodes(), warnings);
      last = new FeedReport(database, pairing.next(database), extent, warnings.lines());
    } else if (last.extent() != extent) {
      last = new FeedReport(last.database(), last.links(), extent, last.warnings());
    }
    return last;
  }

  @Override
  public boolean hasBadNews() {
    return rib.hasLosses();
  }

  /** A reflector that restarts does not change how the routers forward. */
  @Override
  public Duration viewLife() {
    return settle;
  }

  @Override
  public void disconnect() {
    last = null;
  }

  private static IOException noPeer() {
    return new IOException("none is up");
  }
}
