package io.altpath.daemon.feed.frr;

import io.altpath.daemon.files.lsdb.LsaIndex;
import io.altpath.daemon.files.lsdb.LsaKey;
import io.altpath.daemon.files.lsdb.LsaType;
import io.altpath.daemon.files.lsdb.OspfDatabase;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** Follows ospfd's database. */
final class OspfCopy implements DatabaseCopy {
  static final String COUNTERS = "show ip ospf";
  static final String FLUSHED = "show ip ospf database max-age";

  /** A flush moves no counter, unless SPF runs for it. That leaves the externals. */
  private static final long FLUSH_POLL_NS = TimeUnit.MILLISECONDS.toNanos(100);

  /** Past this many changes of one type, a listing is quicker than asking for each. */
  private static final int MAX_SINGLE_LSAS = 200;

  private final Vty vty;
  private final OspfDatabase database = new OspfDatabase();

  private final ReplyWatch counters;
  private final ReplyWatch flushed;
  private OptionalLong flushedNs = OptionalLong.empty();
  private Optional<LsaIndex> index = Optional.empty();

  OspfCopy(Vty vty) {
    this.vty = vty;
    // Opaque LSAs are left out: they do not change forwarding, yet make most of the refreshes.
    this.counters =
        new ReplyWatch(
            vty,
            COUNTERS,
            line ->
                (line.contains("Checksum Sum") && !line.contains("opaque"))
                    || line.contains("SPF algorithm executed"));
    this.flushed = new ReplyWatch(vty, FLUSHED, line -> !line.contains("lock count"));
  }

  @Override
  public boolean seemsChanged(long nowNs) throws IOException {
    boolean changed = counters.hasChanged();
    if (flushedNs.isEmpty() || nowNs - flushedNs.getAsLong() >= FLUSH_POLL_NS) {
      flushedNs = OptionalLong.of(nowNs);
      changed |= flushed.hasChanged();
    }
    return changed;
  }

  @Override
  public LinkStateDatabase synchronise() throws IOException {
    Optional<LsaIndex> latest = LsaIndex.read(vty.askIfKnown(LsaIndex.COMMAND));
    Set<LsaKey> changes =
        latest.isPresent() && index.isPresent() ? latest.get().changesSince(index.get()) : null;
    index = latest;
    for (LsaType type : LsaType.values()) {
      List<LsaKey> keys =
          changes == null ? List.of() : changes.stream().filter(key -> key.type() == type).toList();
      if (changes == null || keys.size() > MAX_SINGLE_LSAS) {
        fetch(type, "", key -> true);
        continue;
      }
      // By id alone: FRR 8.4 lists nothing when it is given the router as well.
      for (String id : keys.stream().map(LsaKey::id).distinct().toList()) {
        fetch(type, " " + id, key -> key.id().equals(id));
      }
    }

    return database.toDatabase();
  }

  private void fetch(LsaType type, String selector, Predicate<LsaKey> selected) throws IOException {

    // Few networks have these, and without an index it is not known whether this one does.
    boolean rare = type == LsaType.ASBR_SUMMARY || type == LsaType.NSSA_EXTERNAL;
    if (!rare || index.isPresent() || vty.askIfKnown(type.command()).length > 0) {
      database.read(type, selector, selected, vty::askText);
    }
  }
}
