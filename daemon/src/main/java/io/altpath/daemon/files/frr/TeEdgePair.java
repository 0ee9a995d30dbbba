package io.altpath.daemon.files.frr;

import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Link;
import io.altpath.v1.Reverse;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Two edges that mirror each other, in routers and in addresses. Nothing less is a link. */
record TeEdgePair(TeEdge out, TeEdge back) {
  /** Shorter first, which puts 10.0.0.9 before 10.0.0.10. */
  static final Comparator<String> NATURAL =
      Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

  /** Pairs edges up. The result does not depend on their order. */
  static List<TeEdgePair> match(List<TeEdge> edges, Warnings warnings) {
    Map<List<TeEdge.End>, TeEdge> byEnds = new HashMap<>();
    for (TeEdge edge : edges) {
      if (!edge.near().isKnown() || !edge.far().isKnown()) {
        warnings.count("edge", "with no far end dropped: links must be point-to-point, not LANs");
      } else if (byEnds.put(List.of(edge.near(), edge.far()), edge) != null) {
        warnings.count("edge", "given twice");
      }
    }
    List<TeEdgePair> found = new ArrayList<>();
    for (TeEdge edge : byEnds.values()) {
      TeEdge mirror = byEnds.get(List.of(edge.far(), edge.near()));
      int order = NATURAL.compare(edge.near().vertex(), edge.far().vertex());
      if (mirror == null || order == 0) {
        warnings.count(
            "edge", "with no way back dropped: a dead router's, or not point-to-point but a LAN");
      } else if (order < 0) {
        found.add(new TeEdgePair(edge, mirror));
      }
    }
    found.sort(
        Comparator.comparing((TeEdgePair each) -> each.out.near().vertex(), NATURAL)
            .thenComparing(each -> each.out.far().vertex(), NATURAL)
            .thenComparing(each -> each.out.near().port(), NATURAL)
            .thenComparing(each -> each.out.far().port(), NATURAL));
    return joinFamilies(found, warnings);
  }

  /** Makes the link between the nodes of these ids. */
  Link toLink(String from, String to, FrrOverrides mapping) {
    Reverse forward = mapping.overlay(out.state());
    Link.Builder link =
        Link.newBuilder()
            .setId(LinkIds.of(from, out.near().port(), to, back.near().port()))
            .setFrom(from)
            .setTo(to)
            .addAllSrlgs(mapping.srlgs(out.state(), back.state()))
            .setReverse(mapping.overlay(back.state()));
    forward.toBuilder()
        .clearStandalone()
        .getAllFields()
        .forEach(
            (field, value) ->
                link.setField(Link.getDescriptor().findFieldByName(field.getName()), value));
    return link.build();
  }

  /**
   * IS-IS lists a dual-stack link once for each family, with the same attributes. Those that are
   * alike count as one, so that neither is offered as a backup for the other.
   */
  private static List<TeEdgePair> joinFamilies(List<TeEdgePair> all, Warnings warnings) {
    Map<List<Object>, List<TeEdgePair>> alike = new LinkedHashMap<>();
    all.forEach(each -> alike.computeIfAbsent(each.likeness(), key -> new ArrayList<>()).add(each));
    List<TeEdgePair> links = new ArrayList<>();
    for (List<TeEdgePair> group : alike.values()) {
      List<TeEdgePair> v4 = group.stream().filter(each -> !each.out.near().isIpv6()).toList();
      List<TeEdgePair> v6 = group.stream().filter(each -> each.out.near().isIpv6()).toList();
      if (v4.size() == 1 && v6.size() == 1) {
        TeEdgePair twin = v6.get(0);
        links.add(new TeEdgePair(join(v4.get(0).out, twin.out), join(v4.get(0).back, twin.back)));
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

  private List<Object> likeness() {
    return List.of(out.near().vertex(), out.far().vertex(), attributes(out), attributes(back));
  }

  private static Reverse attributes(TeEdge edge) {
    return edge.state().toBuilder().clearAddresses().clearLabel().build();
  }

  private static TeEdge join(TeEdge v4, TeEdge v6) {
    Reverse state = v4.state().toBuilder().addAllAddresses(v6.state().getAddressesList()).build();
    return new TeEdge(v4.near(), v4.far(), state);
  }
}
