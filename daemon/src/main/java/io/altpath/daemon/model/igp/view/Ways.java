package io.altpath.daemon.model.igp.view;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * All the ways that the IGP may take from one router to some prefixes, or else an objection.
 * Immutable.
 */
public final class Ways {
  private final List<List<Hop>> regions;
  private final Set<String> ends;
  private final @Nullable String objection;

  /** Takes the hops of each region in topological order. */
  Ways(List<List<Hop>> regions, Set<String> ends) {
    this.regions = regions;
    this.ends = Collections.unmodifiableSet(ends);
    this.objection = null;
  }

  Ways(String objection) {
    this.regions = List.of();
    this.ends = Set.of();
    this.objection = objection;
  }

  /** Why these ways are not safe or not known, or null. With an objection there are no hops. */
  public @Nullable String objection() {
    return objection;
  }

  /** The routers that deliver the packets. Those of the least specific prefix come first. */
  public Set<String> ends() {
    return ends;
  }

  /** Every hop of every way. There are none if the first router delivers. */
  public Set<Hop> hops() {
    Set<Hop> all = new LinkedHashSet<>();
    regions.forEach(all::addAll);
    return all;
  }

  /** Returns the way with the greatest sum of a weight, such as delay. It takes linear time. */
  public List<Hop> longest(ToDoubleFunction<Hop> weight) {
    Step worst = null;
    for (List<Hop> hops : regions) {
      Map<String, Step> arrivals = new HashMap<>();
      for (Hop hop : hops) {
        Step before = arrivals.get(hop.from());
        Step step =
            new Step(before, hop, (before == null ? 0 : before.sum) + weight.applyAsDouble(hop));
        arrivals.merge(hop.to(), step, (one, other) -> other.sum > one.sum ? other : one);
      }
      hops.forEach(hop -> arrivals.remove(hop.from()));
      for (Step last : arrivals.values()) {
        worst = worst == null || last.sum > worst.sum ? last : worst;
      }
    }
    List<Hop> way = new ArrayList<>();
    for (Step step = worst; step != null; step = step.before) {
      way.add(step.hop);
    }
    return List.copyOf(Lists.reverse(way));
  }

  private record Step(@Nullable Step before, Hop hop, double sum) {}
}
