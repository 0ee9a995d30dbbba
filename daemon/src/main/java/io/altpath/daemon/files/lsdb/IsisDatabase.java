package io.altpath.daemon.files.lsdb;

import io.altpath.daemon.model.igp.IgpArea;
import io.altpath.daemon.model.igp.IgpRouter;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.model.igp.Pseudonode;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A copy of isisd's database, which is filled and kept up to date from its replies. For one thread.
 * A reply that is refused changes nothing.
 */
public final class IsisDatabase {
  /** Lists every LSP in full. Its JSON form can abort isisd. */
  public static final String DETAIL = "show isis database detail";

  public static final String HOSTNAMES = "show isis hostname";

  /** Lists the header of every LSP. */
  public static final String INDEX = "show isis database";

  /** Past this many changes, a listing is quicker than asking for each. */
  private static final int MAX_SINGLE_LSPS = 200;

  /** In the order listed, each with its system. */
  private final List<Lsp> lsps;

  private final long[] systems;

  /** What the fragments of a router came to last time, for as long as the two fields below hold. */
  private Map<List<Lsp>, IgpRouter> routers = Map.of();

  private Map<Long, String> nodeIds = Map.of();
  private boolean takesNarrow;
  private @Nullable LinkStateDatabase built;

  private IsisDatabase(List<Lsp> lsps, long[] systems) {
    this.lsps = lsps;
    this.systems = systems;
  }

  /** Reads the replies to {@link #DETAIL} and {@link #HOSTNAMES}. */
  public static IsisDatabase read(TextFile detail, TextFile hostnames) {
    List<Lsp> lsps = LspListing.readAll(detail);
    SystemIds ids = SystemIds.read(hostnames);
    long[] systems = new long[lsps.size()];
    for (int start = 0, end; start < systems.length; start = end) {
      end = levelEnd(lsps, start);
      try {
        System.arraycopy(ids.resolve(lsps.subList(start, end)), 0, systems, start, end - start);
      } catch (BadInputException e) {
        throw e.at(detail.name());
      }
    }
    return new IsisDatabase(lsps, systems);
  }

  /**
   * Asks for the LSPs that have been reissued.
   *
   * @param index the reply to {@link #INDEX}
   * @return false if LSPs have come or gone, or many have changed, so that all must be read anew
   */
  public boolean update(TextFile index, ReplySource frr) throws IOException {
    List<LspHeader> rows = LspListing.readHeaders(index);
    if (rows.isEmpty() || rows.size() != lsps.size()) {
      return false;
    }
    Map<Integer, Lsp> fetched = new HashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      LspHeader row = rows.get(i);
      if (row.equals(lsps.get(i).header)) {
        continue;
      }
      if (!row.hasIdOf(lsps.get(i).header)
          || systems[i] == SystemIds.UNKNOWN
          || fetched.size() == MAX_SINGLE_LSPS) {
        return false;
      }
      String id =
          "%s.%02x-%02x".formatted(SystemIds.format(systems[i]), row.pseudonode(), row.fragment());
      // The same header shows that the row was of this system, and not of one with a like name.
      Optional<Lsp> lsp =
          LspListing.readSome(frr.ask(DETAIL + " " + id)).stream()
              .filter(each -> each.header.equals(row))
              .findAny();
      if (lsp.isEmpty()) {
        return false;
      }
      fetched.put(i, lsp.get());
    }
    fetched.forEach(lsps::set);
    built = fetched.isEmpty() ? built : null;
    return true;
  }

  /** Returns the database. It is the same object for as long as no LSP has been reissued. */
  public LinkStateDatabase toDatabase() {
    if (built == null) {
      built = build();
    }
    return built;
  }

  private LinkStateDatabase build() {
    Map<Long, String> ids = nodeIds();
    boolean narrow =
        lsps.stream()
            .anyMatch(lsp -> lsp.header.own() && !lsp.neighbours.get(Lsp.Style.NARROW).isEmpty());
    Map<List<Lsp>, IgpRouter> known =
        ids.equals(nodeIds) && narrow == takesNarrow ? routers : Map.of();
    nodeIds = ids;
    takesNarrow = narrow;
    routers = new HashMap<>();
    List<IgpArea> areas = new ArrayList<>();
    for (int start = 0, end; start < systems.length; start = end) {
      end = levelEnd(lsps, start);
      areas.add(area(start, end, known));
    }
    areas.sort(Comparator.comparing(IgpArea::kind));
    String self =
        IntStream.range(0, systems.length)
            .filter(i -> lsps.get(i).header.own() && systems[i] != SystemIds.UNKNOWN)
            .mapToObj(i -> nodeId(systems[i]))
            .findFirst()
            .orElse("");
    return new LinkStateDatabase(LinkStateDatabase.Protocol.ISIS, self, areas, Map.of());
  }

  private IgpArea area(int start, int end, Map<List<Lsp>, IgpRouter> known) {
    List<IgpRouter> members = new ArrayList<>();
    List<Pseudonode> lans = new ArrayList<>();
    for (int first = start, last; first < end; first = last) {
      LspHeader zero = lsps.get(first).header;
      last = first + 1;
      while (last < end
          && systems[last] == systems[first]
          && lsps.get(last).header.pseudonode() == zero.pseudonode()) {
        last++;
      }
      if (systems[first] == SystemIds.UNKNOWN || zero.fragment() != 0 || zero.purged()) {
        continue;
      }
      List<Lsp> fragments = List.copyOf(lsps.subList(first, last));
      IsisRouterLsps whole =
          new IsisRouterLsps(systems[first], fragments, this::nodeId, takesNarrow);
      if (zero.pseudonode() == 0) {
        members.add(
            routers.computeIfAbsent(
                fragments, key -> known.containsKey(key) ? known.get(key) : whole.toRouter()));
      } else {
        lans.add(whole.toPseudonode());
      }
    }
    LspHeader header = lsps.get(start).header;
    boolean main = header.instance().equals(lsps.get(0).header.instance());
    return new IgpArea(
        "level-" + header.level() + (main ? "" : " of " + header.instance()),
        header.level() == 2 ? IgpArea.Kind.BACKBONE : IgpArea.Kind.NORMAL,
        members,
        lans);
  }

  /** Of two systems that claim one router id, as after a change of system id, the first has it. */
  private Map<Long, String> nodeIds() {
    Map<Long, String> claims = new TreeMap<>();
    for (int i = 0; i < systems.length; i++) {
      String id = lsps.get(i).routerId;
      if (!id.isEmpty() && !id.equals("0.0.0.0") && systems[i] != SystemIds.UNKNOWN) {
        claims.putIfAbsent(systems[i], id);
      }
    }
    Set<String> taken = new HashSet<>();
    claims.values().removeIf(id -> !taken.add(id));
    return new HashMap<>(claims);
  }

  private String nodeId(long system) {
    String id = nodeIds.get(system);
    return id != null ? id : Long.toString(system);
  }

  private static int levelEnd(List<Lsp> lsps, int start) {
    int end = start + 1;
    while (end < lsps.size() && lsps.get(end).header.isInLevelOf(lsps.get(start).header)) {
      end++;
    }
    return end;
  }
}
