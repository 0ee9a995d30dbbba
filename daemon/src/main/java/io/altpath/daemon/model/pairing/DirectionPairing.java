package io.altpath.daemon.model.pairing;

import io.altpath.daemon.model.Attribute;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.pairing.AdvertisedDirection.End;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Warnings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Pairs directions that mirror each other, in routers and in interfaces. Nothing less is a link. It
 * is named after its interfaces, as in "10.0.12.1-10.0.12.2".
 */
public final class DirectionPairing {
  /** Shorter first, which puts 10.0.0.9 before 10.0.0.10. */
  public static final Comparator<String> NATURAL =
      Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

  private record Mirrored(AdvertisedDirection out, AdvertisedDirection back) {
    List<Object> likeness() {
      return List.of(out.near().router(), out.far().router(), figures(out), figures(back));
    }

    DirectionPair toPair() {
      return new DirectionPair(
          out.near().name() + "-" + back.near().name(),
          out.near().router(),
          back.near().router(),
          out.stated(),
          back.stated());
    }
  }

  private DirectionPairing() {}

  /**
   * Returns the links, whatever the order of the directions.
   *
   * @param routers a link runs from the one of its ends that comes first here
   */
  public static List<DirectionPair> pair(
      List<NodeRecord> routers, List<AdvertisedDirection> directions, Warnings warnings) {
    Map<String, Integer> ranks = new HashMap<>();
    routers.forEach(router -> ranks.put(router.id(), ranks.size()));
    Comparator<String> routerOrder =
        Comparator.comparing((String id) -> ranks.getOrDefault(id, ranks.size()))
            .thenComparing(NATURAL);
    List<DirectionPair> links = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    for (Mirrored each : joinFamilies(mirrored(directions, routerOrder, warnings), warnings)) {
      DirectionPair link = each.toPair();
      if (!ranks.containsKey(link.from()) || !ranks.containsKey(link.to())) {
        warnings.count("link", "dropped, as the database lacks a router at one end");
      } else if (!InputLimits.fitsId(link.id())) {
        warnings.count("link", "dropped, as the names of its ends are too long for an id");
      } else if (!ids.add(link.id())) {
        warnings.count("link", "dropped for having the addresses of another");
      } else {
        links.add(link);
      }
    }
    return links;
  }

  /** Whether a link's id is one that pairing would give it. */
  public static boolean isNamedAfterItsInterfaces(LinkRecord link) {
    String[] ends = link.id().split("-", -1);
    return ends.length == 2
        && link.back() != null
        && names(ends[0], link.from(), link.forward())
        && names(ends[1], link.to(), link.back());
  }

  private static boolean names(String end, String router, LinkDirection leaving) {
    return leaving.addresses().contains(end) || end.startsWith(router + "#");
  }

  private static List<Mirrored> mirrored(
      List<AdvertisedDirection> directions, Comparator<String> routerOrder, Warnings warnings) {
    Map<List<End>, AdvertisedDirection> byEnds = new HashMap<>();
    List<String> open = new ArrayList<>();
    List<String> unmirrored = new ArrayList<>();
    for (AdvertisedDirection each : directions) {
      if (!each.near().isKnown() || !each.far().isKnown()) {
        open.add(each.near().name() + " of " + each.near().router());
      } else if (byEnds.put(List.of(each.near(), each.far()), each) != null) {
        warnings.count("edge", "given twice");
      }
    }
    List<Mirrored> found = new ArrayList<>();
    for (AdvertisedDirection each : byEnds.values()) {
      AdvertisedDirection mirror = byEnds.get(List.of(each.far(), each.near()));
      int order = routerOrder.compare(each.near().router(), each.far().router());
      if (mirror == null || order == 0) {
        unmirrored.add(each.near().name() + " of " + each.near().router());
      } else if (order < 0) {
        found.add(new Mirrored(each, mirror));
      }
    }
    warnDropped(open, "with no far end dropped: links must be point-to-point, not LANs", warnings);
    warnDropped(
        unmirrored,
        "with no way back dropped: a dead router's, or not point-to-point but a LAN",
        warnings);
    found.sort(
        Comparator.comparing((Mirrored each) -> each.out.near().router(), routerOrder)
            .thenComparing(each -> each.out.far().router(), routerOrder)
            .thenComparing(each -> each.out.near().port(), NATURAL)
            .thenComparing(each -> each.out.far().port(), NATURAL));
    return found;
  }

  private static void warnDropped(List<String> edges, String why, Warnings warnings) {
    String what = why + ": " + SafeText.list(edges.stream().sorted().toList());
    edges.forEach(edge -> warnings.count("edge", what));
  }

  /**
   * IS-IS lists a dual-stack link once for each family, with the same attributes. Those that are
   * alike count as one, so that neither is offered as a backup for the other.
   */
  private static List<Mirrored> joinFamilies(List<Mirrored> all, Warnings warnings) {
    Map<List<Object>, List<Mirrored>> alike = new LinkedHashMap<>();
    all.forEach(each -> alike.computeIfAbsent(each.likeness(), key -> new ArrayList<>()).add(each));
    List<Mirrored> links = new ArrayList<>();
    for (List<Mirrored> group : alike.values()) {
      List<Mirrored> v4 = group.stream().filter(each -> !each.out.near().isIpv6()).toList();
      List<Mirrored> v6 = group.stream().filter(each -> each.out.near().isIpv6()).toList();
      if (v4.size() == 1 && v6.size() == 1) {
        Mirrored twin = v6.get(0);
        links.add(new Mirrored(join(v4.get(0).out, twin.out), join(v4.get(0).back, twin.back)));
      } else {
        links.addAll(v6.size() > v4.size() ? v6 : v4);
        for (int i = 0; i < Math.min(v4.size(), v6.size()); i++) {
          warnings.count(
              "dual-stack link", "kept in one address family only, as a parallel link is alike");
        }
      }
    }
    return links;
  }

  private static LinkDirection figures(AdvertisedDirection direction) {
    return direction
        .stated()
        .values()
        .with(Set.of(Attribute.ADDRESSES, Attribute.LABEL), LinkDirection.DEFAULT);
  }

  private static AdvertisedDirection join(AdvertisedDirection v4, AdvertisedDirection v6) {
    List<String> both = new ArrayList<>(v4.stated().values().addresses());
    both.addAll(v6.stated().values().addresses());
    return v4.with(LinkDirection.builder().addresses(both).build());
  }
}
