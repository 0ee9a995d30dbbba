package io.altpath.daemon.model.igp.view;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import io.altpath.daemon.model.igp.AreaLinks;
import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpLink;
import io.altpath.daemon.model.igp.IgpLink.Direction;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpRouter;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.model.igp.LinkStateDatabase.Protocol;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.storage.Alignment;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the routers at which the views of two versions of a database may differ. */
final class ChangedRouters {
  private ChangedRouters() {}

  /**
   * Returns the routers that have changed, and both ends of each adjacency that has, or null if the
   * views may differ anywhere.
   */
  static @Nullable Set<String> between(
      DatabaseView before, DatabaseView after, AddressFamily family) {
    if (!outline(before, family).equals(outline(after, family))
        || hasUnlistedOrigins(before.database())
        || hasUnlistedOrigins(after.database())) {
      return null;
    }
    Set<String> changed = new HashSet<>();
    for (int area = 0; area < after.areas().size(); area++) {
      AreaLinks old = before.areas().get(area);
      AreaLinks now = after.areas().get(area);
      Alignment.of(old.area().routers(), now.area().routers())
          .changed()
          .forEach(router -> changed.add(router.id()));
      addEnds(old, now, changed);
      if (!after.database().self().isEmpty()) {
        int index = area;
        now.area().routers().stream()
            .map(IgpRouter::id)
            .filter(id -> before.isConnected(index, id) != after.isConnected(index, id))
            .forEach(changed::add);
      }
    }
    if (after.database().protocol() == Protocol.ISIS) {
      Set<Prefix> subnets = subnets(changed, before.database());
      subnets.addAll(subnets(changed, after.database()));
      addAdvertisers(subnets, after.database(), changed);
    }
    return changed;
  }

  /** Adds the routers that share a subnet with one of these: {@link HiddenLevel1} goes by those. */
  static Set<String> withSubnetSharers(Set<String> ids, LinkStateDatabase database) {
    Set<String> all = new HashSet<>(ids);
    if (database.protocol() == Protocol.ISIS) {
      addAdvertisers(subnets(ids, database), database, all);
    }
    return all;
  }

  private static Set<Prefix> subnets(Set<String> ids, LinkStateDatabase database) {
    Set<Prefix> subnets = new HashSet<>();
    forEachRouter(
        database,
        router -> {
          if (ids.contains(router.id())) {
            router.prefixes().forEach(each -> subnets.add(each.prefix()));
          }
        });
    subnets.removeIf(prefix -> !HiddenLevel1.canHoldLink(prefix));
    return subnets;
  }

  private static void addAdvertisers(
      Set<Prefix> subnets, LinkStateDatabase database, Set<String> ids) {
    if (subnets.isEmpty()) {
      return;
    }
    forEachRouter(
        database,
        router -> {
          for (IgpPrefix each : router.prefixes()) {
            if (subnets.contains(each.prefix())) {
              ids.add(router.id());
            }
          }
        });
  }

  private static void forEachRouter(LinkStateDatabase database, Consumer<IgpRouter> action) {
    database.areas().forEach(area -> area.routers().forEach(action));
  }

  /** What bears on every router. */
  private static List<Object> outline(DatabaseView view, AddressFamily family) {
    return List.of(
        view.database().protocol(),
        view.database().self(),
        view.hasOwnTopology(family),
        view.areas().stream().map(each -> each.area().kind()).toList());
  }

  /** Whether an IS-IS router may share a subnet that is not among its own prefixes. */
  private static boolean hasUnlistedOrigins(LinkStateDatabase database) {
    return database.protocol() == Protocol.ISIS
        && (!database.externals().isEmpty()
            || database.areas().stream()
                .flatMap(area -> area.pseudonodes().stream())
                .anyMatch(lan -> lan.prefix() != null));
  }

  /** Every link of a changed router is a new object, but few are routed over differently. */
  private static void addEnds(AreaLinks before, AreaLinks after, Set<String> changed) {
    Alignment<IgpLink> links = Alignment.of(before.links(), after.links());
    Multiset<List<Object>> old = routed(links.removed(), before.unpaired());
    Multiset<List<Object>> now = routed(links.added(), after.unpaired());
    for (List<Object> each : Sets.union(old.elementSet(), now.elementSet())) {
      if (old.count(each) != now.count(each)) {
        changed.add((String) each.get(0));
        changed.add((String) each.get(1));
      }
    }
  }

  private static Multiset<List<Object>> routed(List<IgpLink> links, List<Direction> unpaired) {
    Multiset<List<Object>> all = HashMultiset.create();
    for (IgpLink link : links) {
      all.add(routed(link.id(), link.forward()));
      all.add(routed(link.id(), link.back()));
    }
    unpaired.forEach(direction -> all.add(routed("", direction)));
    return all;
  }

  /** The two ends of an adjacency, and then all else that a view takes from it. */
  private static List<Object> routed(String link, Direction direction) {
    IgpAdjacency adjacency = direction.adjacency();
    return List.of(
        direction.from().id(),
        direction.to().id(),
        link,
        direction.from().flags(),
        direction.to().flags(),
        adjacency.kind(),
        adjacency.metric(),
        adjacency.ipv6Metric());
  }
}
