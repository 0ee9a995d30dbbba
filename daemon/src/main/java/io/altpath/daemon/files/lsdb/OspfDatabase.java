package io.altpath.daemon.files.lsdb;

import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpArea;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpRouter;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.model.igp.Pseudonode;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A copy of ospfd's database, which is filled and kept up to date from its replies. For one thread.
 * A reply that is refused changes nothing.
 */
public final class OspfDatabase {
  private static final String BACKBONE = "0.0.0.0";
  private static final Comparator<String> NUMERIC =
      Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

  private final Map<LsaKey, LsaBody> lsas = new HashMap<>();
  private final Map<String, AreaLsas> areas =
      new TreeMap<>(Comparator.comparingLong(ReplyText::ipv4));
  private final Map<LsaKey, IgpPrefix> externals = new LinkedHashMap<>();
  private String self = "";
  private @Nullable LinkStateDatabase built;

  /**
   * Asks for some LSAs of one type, and takes in the reply.
   *
   * @param selector as in {@link LsaType#command(String)}
   * @param asked which LSAs it picks. Those that the reply lacks are gone
   */
  public void read(LsaType type, String selector, Predicate<LsaKey> asked, ReplySource frr)
      throws IOException {
    TextFile reply = frr.ask(type.command(selector));
    Map<LsaKey, LsaBody> listed;
    if (type == LsaType.OPAQUE_AREA) {
      OspfOpaqueText text = OspfOpaqueText.read(reply);
      listed = text.lsas;
      if (text.hidesLabels) {
        // The later releases, in which this command leaks, never get here.
        OspfJson.read(frr.ask(type.command(selector) + " json")).lsas.forEach(listed::replace);
      }
    } else {
      listed = readJson(type, reply);
    }
    lsas.keySet().stream()
        .filter(key -> key.type() == type && !listed.containsKey(key) && asked.test(key))
        .toList()
        .forEach(key -> put(key, null));
    addAll(listed);
  }

  void addAll(Map<LsaKey, LsaBody> listed) {
    listed.forEach(this::put);
  }

  /** Returns the database. It is the same object for as long as no LSA says anything new. */
  public LinkStateDatabase toDatabase() {
    if (built == null) {
      List<IgpArea> all = new ArrayList<>();
      areas.forEach((id, area) -> all.add(area.toArea(id, self)));
      all.removeIf(area -> area.routers().isEmpty());
      Map<String, List<IgpPrefix>> byRouter = new TreeMap<>(NUMERIC);
      externals.forEach(
          (key, prefix) ->
              byRouter.computeIfAbsent(key.router(), id -> new ArrayList<>()).add(prefix));
      built = new LinkStateDatabase(LinkStateDatabase.Protocol.OSPF, self, all, byRouter);
    }
    return built;
  }

  private Map<LsaKey, LsaBody> readJson(LsaType type, TextFile reply) {
    OspfJson json = reply.sizeBytes() > 0 && reply.startsAsJson() ? OspfJson.read(reply) : null;
    if (json == null || json.routerId.isEmpty()) {
      throw new BadInputException("OSPF does not run: is 'router ospf' configured?")
          .at(reply.name());
    }
    if (!json.types.contains(type) && type == LsaType.ROUTER) {
      throw new BadInputException(type.jsonField + " is missing").at(reply.name());
    }
    if (!json.routerId.equals(self)) {
      self = json.routerId;
      built = null;
    }
    return json.lsas;
  }

  private void put(LsaKey key, @Nullable LsaBody body) {
    if (Objects.equals(body, body == null ? lsas.remove(key) : lsas.put(key, body))) {
      return;
    }
    built = null;
    if (key.type() != LsaType.EXTERNAL) {
      areas.computeIfAbsent(key.area(), id -> new AreaLsas()).put(key, body);
    } else if (body instanceof LsaBody.PrefixLsa external) {
      externals.put(key, external.prefix());
    } else {
      externals.remove(key);
    }
  }

  /** One area's LSAs. Only the routers whose LSAs have changed are put together again. */
  private static final class AreaLsas {
    private final Map<String, OspfRouterLsas> byRouter = new TreeMap<>(NUMERIC);
    private final Map<String, IgpRouter> routers = new HashMap<>();
    private final Map<LsaKey, LsaBody.NetworkLsa> networks =
        new TreeMap<>(Comparator.comparing(LsaKey::id).thenComparing(LsaKey::router));
    private Map<String, String> designated = Map.of();

    void put(LsaKey key, @Nullable LsaBody body) {
      if (key.type() == LsaType.NETWORK) {
        networks.compute(key, (unused, old) -> (LsaBody.NetworkLsa) body);
        return;
      }
      Map<LsaKey, LsaBody> own = byRouter.computeIfAbsent(key.router(), OspfRouterLsas::new).lsas();
      own.compute(key, (unused, old) -> body);
      if (own.isEmpty()) {
        byRouter.remove(key.router());
      }
      routers.remove(key.router());
    }

    IgpArea toArea(String id, String self) {
      Map<String, Pseudonode> lans = new LinkedHashMap<>();
      Map<String, String> nowDesignated = new HashMap<>();
      networks.forEach(
          (key, lsa) -> {
            // A router that changes its id leaves an LSA behind under the same address.
            if (!lans.containsKey(key.id()) || isLive(key)) {
              lans.put(key.id(), new Pseudonode(key.id(), lsa.prefix(), lsa.routers()));
              nowDesignated.put(key.id(), key.router());
            }
          });
      if (!nowDesignated.equals(designated)) {
        designated = nowDesignated;
        routers
            .values()
            .removeIf(
                router ->
                    router.adjacencies().stream()
                        .anyMatch(each -> each.kind() == IgpAdjacency.Kind.LAN));
      }
      List<IgpRouter> all = new ArrayList<>();
      byRouter.forEach(
          (router, own) -> {
            IgpRouter whole = routers.computeIfAbsent(router, unused -> own.toRouter(designated));
            if (whole != null) {
              all.add(whole);
            }
          });
      OspfRouterLsas own = byRouter.get(self);
      IgpArea.Kind kind =
          own != null && own.isInStubArea() ? IgpArea.Kind.STUB : IgpArea.Kind.NORMAL;
      return new IgpArea(
          id, id.equals(BACKBONE) ? IgpArea.Kind.BACKBONE : kind, all, List.copyOf(lans.values()));
    }

    /** Whether a network LSA's router still says that it is on that LAN. */
    private boolean isLive(LsaKey network) {
      OspfRouterLsas own = byRouter.get(network.router());
      IgpRouter router = own == null ? null : own.toRouter(Map.of());
      return router != null
          && router.adjacencies().stream().anyMatch(each -> each.neighbour().equals(network.id()));
    }
  }
}
