package io.altpath.search.splitting;

import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.qos.SplitRules.Disjoint;
import io.altpath.route.Pair;
import io.altpath.route.Path;
import io.altpath.search.core.Risks;
import io.altpath.search.core.SearchGraph;
import io.altpath.search.core.StampedIntSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The links that one path of a pair takes away from the other. */
final class Conflicts {
  private final Network network;
  private final Risks risks;
  private final StampedIntSet links;
  private final IntConsumer excludeRisk;

  Conflicts(SearchGraph graph, Disjoint disjoint) {
    network = graph.network();
    risks = new Risks(graph, kinds(disjoint));
    links = new StampedIntSet(graph.links());
    IntConsumer excludeLink = links::add;
    excludeRisk = risk -> risks.forEachLink(risk, excludeLink);
  }

  /** The links that are excluded now. */
  StampedIntSet links() {
    return links;
  }

  /** Excludes just what conflicts with the beginning of a path to a target. */
  void excludeConflictsOf(int[] arcs, int hops, int target) {
    links.clear();
    for (int i = 0; i < hops; i++) {
      risks.forEachOf(arcs[i], network.head(arcs[i]) != target, excludeRisk);
    }
  }

  boolean isDisjoint(Pair pair) {
    links.clear();
    risks.forEachOf(pair.first(), excludeRisk);
    Path second = pair.second();
    return IntStream.range(0, second.hops())
        .noneMatch(i -> links.has(Network.linkOf(second.arc(i))));
  }

  /**
   * Returns a risk of a path that no other path avoids, a link for choice, or null if it has none.
   *
   * @param hasWayRound searches for a path that keeps off the excluded links
   */
  @Nullable Risk unavoidable(Path path, BooleanSupplier hasWayRound) {
    IntStream.Builder all = IntStream.builder();
    risks.forEachOf(path, all);
    for (int risk : all.build().sorted().distinct().toArray()) {
      links.clear();
      excludeRisk.accept(risk);
      if (!hasWayRound.getAsBoolean()) {
        return risks.toRisk(risk);
      }
    }
    return null;
  }

  private static Set<Risk.Kind> kinds(Disjoint disjoint) {
    return switch (disjoint) {
      case LINK -> Set.of(Risk.Kind.LINK);
      case NODE -> Set.of(Risk.Kind.LINK, Risk.Kind.NODE);
      case SRLG -> Set.of(Risk.Kind.values());
    };
  }
}
