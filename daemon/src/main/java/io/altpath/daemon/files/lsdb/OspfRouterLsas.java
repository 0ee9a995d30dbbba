package io.altpath.daemon.files.lsdb;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.altpath.daemon.files.lsdb.LsaBody.ExtendedLinkLsa;
import io.altpath.daemon.files.lsdb.LsaBody.LinkLsa;
import io.altpath.daemon.files.lsdb.LsaBody.RouterLink;
import io.altpath.daemon.files.lsdb.LsaBody.TeLsa;
import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpAdjacency.Port;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpRouter;
import io.altpath.daemon.model.igp.IgpRouter.Flag;
import io.altpath.daemon.model.igp.SegmentRouting;
import io.altpath.daemon.model.igp.TeFigures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The LSAs of one router in one area, and the {@link IgpRouter} that they add up to. */
final class OspfRouterLsas {
  /** The key of the label that leads to a LAN's designated router, until that is known. */
  private static final String DESIGNATED = "";

  private static final Comparator<LsaKey> ORDER =
      Comparator.comparing(LsaKey::type)
          .thenComparingInt(key -> key.id().length())
          .thenComparing(LsaKey::id);

  private final String id;
  private final Map<LsaKey, LsaBody> lsas = new TreeMap<>(ORDER);

  OspfRouterLsas(String id) {
    this.id = id;
  }

  Map<LsaKey, LsaBody> lsas() {
    return lsas;
  }

  /**
   * Returns the router, or null if it has no router LSA.
   *
   * @param designated the designated router of each LAN
   */
  @Nullable IgpRouter toRouter(Map<String, String> designated) {
    LsaBody.RouterLsa own = Iterables.getFirst(all(LsaBody.RouterLsa.class), null);
    if (own == null) {
      return null;
    }
    List<IgpPrefix> prefixes = new ArrayList<>(own.stubs());
    all(LsaBody.PrefixLsa.class).forEach(lsa -> prefixes.add(lsa.prefix()));
    Map<String, Long> asbrMetrics = new LinkedHashMap<>();
    lsas.forEach(
        (key, body) -> {
          if (body instanceof LsaBody.AsbrLsa summary) {
            asbrMetrics.put(key.id(), summary.metric());
          }
        });
    List<TeLsa> teLsas = all(TeLsa.class);
    List<ExtendedLinkLsa> sidLsas = all(ExtendedLinkLsa.class);
    List<IgpAdjacency> adjacencies = new ArrayList<>();
    for (RouterLink link : own.links()) {
      adjacencies.add(
          adjacency(link, find(link, own, teLsas), find(link, own, sidLsas), designated));
    }
    return new IgpRouter(
        id,
        ReplyText.ipv4(id),
        "",
        own.border() ? EnumSet.of(Flag.IPV4, Flag.BORDER) : EnumSet.of(Flag.IPV4),
        List.of(),
        adjacencies,
        prefixes,
        asbrMetrics,
        segmentRouting());
  }

  boolean isInStubArea() {
    return all(LsaBody.RouterLsa.class).stream().anyMatch(lsa -> !lsa.takesExternals());
  }

  private static IgpAdjacency adjacency(
      RouterLink link,
      @Nullable TeLsa te,
      @Nullable ExtendedLinkLsa sids,
      Map<String, String> designated) {
    Map<String, Integer> labels = new HashMap<>(sids == null ? Map.of() : sids.labels());
    Integer label = labels.remove(DESIGNATED);
    boolean lan = link.kind() == IgpAdjacency.Kind.LAN;
    String far = lan ? designated.get(link.neighbour()) : link.neighbour();
    if (label != null && far != null) {
      labels.putIfAbsent(far, label);
    }
    Port remote = te == null || lan ? Port.UNKNOWN : te.remote();
    return new IgpAdjacency(
        link.kind(),
        link.neighbour(),
        link.metric(),
        IgpAdjacency.ABSENT,
        link.local(),
        link.local().addresses().isEmpty() ? new Port(List.of(), remote.index()) : remote,
        link.subnet(),
        te == null ? TeFigures.NONE : te.te(),
        labels,
        Map.of());
  }

  /**
   * Finds the opaque LSA about a link. On a LAN its address says it all: the DR may have changed.
   */
  private static <T extends LinkLsa> @Nullable T find(
      RouterLink link, LsaBody.RouterLsa own, List<T> candidates) {
    for (T lsa : candidates) {
      if ((link.kind() == IgpAdjacency.Kind.LAN || lsa.neighbour().equals(link.neighbour()))
          && isAbout(lsa, link)) {
        return lsa;
      }
    }
    if (!link.local().addresses().isEmpty()) {
      return null;
    }
    // Only their order joins FRR's to unnumbered links, so one that is missing spoils them all.
    List<RouterLink> parallel =
        own.links().stream().filter(each -> each.neighbour().equals(link.neighbour())).toList();
    List<RouterLink> unnumbered =
        parallel.stream().filter(each -> each.local().addresses().isEmpty()).toList();
    List<T> unclaimed =
        candidates.stream()
            .filter(lsa -> lsa.neighbour().equals(link.neighbour()))
            .filter(lsa -> parallel.stream().noneMatch(each -> isAbout(lsa, each)))
            .toList();
    return unclaimed.size() == unnumbered.size() ? unclaimed.get(unnumbered.indexOf(link)) : null;
  }

  private static boolean isAbout(LinkLsa lsa, RouterLink link) {
    return link.local().addresses().isEmpty()
        ? lsa.local().index() == link.local().index()
        : lsa.local().addresses().contains(link.local().addresses().get(0));
  }

  private SegmentRouting segmentRouting() {
    List<LabelBlock> srgb = List.of();
    OptionalInt msd = OptionalInt.empty();
    for (LsaBody.RouterInformationLsa lsa : all(LsaBody.RouterInformationLsa.class)) {
      srgb = srgb.isEmpty() ? lsa.srgb() : srgb;
      msd = msd.isEmpty() ? lsa.msd() : msd;
    }
    OptionalLong index = OptionalLong.empty();
    for (LsaBody.NodeSidLsa lsa : all(LsaBody.NodeSidLsa.class)) {
      if (index.isEmpty() || lsa.prefix().toString().equals(id + "/32")) {
        index = OptionalLong.of(lsa.index());
      }
    }
    return new SegmentRouting(srgb, index, msd, List.of(), List.of(), List.of());
  }

  private <T extends LsaBody> List<T> all(Class<T> type) {
    return ImmutableList.copyOf(Iterables.filter(lsas.values(), type));
  }
}
