package io.altpath.daemon.feed.frr;

import io.altpath.daemon.files.lsdb.IsisDatabase;
import io.altpath.daemon.files.lsdb.IsisNeighbours;
import io.altpath.daemon.model.igp.AreaLinks;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.support.input.TextFile;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows isisd's database. */
final class IsisCopy implements DatabaseCopy {
  static final String COUNTERS = "show isis summary";

  private final Vty vty;
  private final ReplyWatch counters;
  private @Nullable IsisDatabase database;

  IsisCopy(Vty vty) {
    this.vty = vty;
    // The LSPs that it has sent, received, made and purged.
    this.counters =
        new ReplyWatch(vty, COUNTERS, line -> line.contains("LSP") && !line.contains("RXMT"));
  }

  @Override
  public boolean seemsChanged(long nowNs) throws IOException {
    return counters.hasChanged();
  }

  @Override
  public LinkStateDatabase synchronise() throws IOException {
    if (database == null || !database.update(askIfKnown(IsisDatabase.INDEX), this::askIfKnown)) {
      database =
          IsisDatabase.read(vty.askText(IsisDatabase.DETAIL), vty.askText(IsisDatabase.HOSTNAMES));
    }
    return database.toDatabase();
  }

  @Override
  public List<AreaLinks> complete(List<AreaLinks> links, String self) throws IOException {
    IsisNeighbours neighbours =
        IsisNeighbours.read(
            askIfKnown(IsisNeighbours.NEIGHBOURS), askIfKnown(IsisNeighbours.INTERFACES));
    return links.stream().map(area -> neighbours.complete(area, self)).toList();
  }

  private TextFile askIfKnown(String command) throws IOException {
    return TextFile.of(command, vty.askIfKnown(command));
  }
}
