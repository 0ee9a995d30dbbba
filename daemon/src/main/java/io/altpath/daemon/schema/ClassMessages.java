package io.altpath.daemon.schema;

import io.altpath.daemon.model.LinkIds;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.graph.Units;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.SplitRules;
import io.altpath.qos.Threshold;
import io.altpath.qos.TrafficClass;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Checks a class of the schema and makes the solver's. A refusal is a {@link BadInputException}
 * whose message starts with the field's name and a colon.
 */
public final class ClassMessages {
  /** The hop slack that stands for no bound. */
  public static final int NO_HOP_SLACK = -1;

  /** Routers advertise their maximum SID depth in one octet. */
  private static final int MAX_SEGMENTS = 255;

  private ClassMessages() {}

  /** Refuses a class with a limit on segments, for something that would not honour it. */
  public static void refuseSegmentLimit(TrafficClass trafficClass, String what) {
    require(!trafficClass.limitsSegments(), "max_segments", "does not apply to " + what);
  }

  /** Makes a class for ranked routes or a Pareto front. */
  public static TrafficClass ranked(io.altpath.v1.TrafficClass given) {
    require(given.getDisjoint().isEmpty(), "disjoint", "applies to splits only");
    require(given.getEpsilon() == 0, "epsilon", "applies to splits only");
    require(!given.hasEpsilonPairs(), "epsilon_pairs", "applies to splits only");
    return make(given, Cost.INVERSE_BANDWIDTH);
  }

  /** Makes a class for splits, which also need its {@link #splitRules}. */
  public static TrafficClass split(io.altpath.v1.TrafficClass given) {
    return make(given, Cost.LOAD);
  }

  public static SplitRules splitRules(io.altpath.v1.TrafficClass given) {
    SplitRules defaults = SplitRules.DEFAULT;
    return new SplitRules(
        given.getDisjoint().isEmpty()
            ? defaults.disjoint()
            : EnumWords.parse("disjoint", given.getDisjoint(), SplitRules.Disjoint.values()),
        within("epsilon", given.getEpsilon(), 0, 1000),
        given.hasEpsilonPairs()
            ? count("epsilon_pairs", given.getEpsilonPairs(), 0, TrafficClass.MAX_PATHS)
            : defaults.epsilonPairs());
  }

  /**
   * Returns the class with the nodes to avoid given by id, and refuses avoid lists that name what
   * the network lacks. In a query that is a slip of the keyboard, and the answer would run through
   * what was to be avoided.
   *
   * @param nodeId finds a node by its id or name, or refuses
   */
  public static TrafficClass avoidingKnown(
      TrafficClass given, Network network, UnaryOperator<String> nodeId) {
    for (String id : given.avoidLinks()) {
      LinkIds.require(network, "avoid_links", id);
    }
    Set<Integer> unseen = new HashSet<>(given.avoidSrlgs());
    for (int i = 0; i < network.links().size() && !unseen.isEmpty(); i++) {
      network.link(i).srlgs().forEach(unseen::remove);
    }
    if (!unseen.isEmpty()) {
      throw new BadInputException(
          "avoid_srlgs: no link is in SRLG " + Integer.toUnsignedString(Collections.min(unseen)));
    }
    try {
      return given.toBuilder()
          .avoidNodes(given.avoidNodes().stream().map(nodeId).collect(Collectors.toSet()))
          .build();
    } catch (BadInputException e) {
      throw e.at("avoid_nodes");
    }
  }

  private static TrafficClass make(io.altpath.v1.TrafficClass given, Cost defaultCost) {
    String cost = given.getCost();
    double mbps = within("bandwidth_mbps", given.getBandwidthMbps(), 0, Units.mbps(Units.MAX));
    List<Objective> objectives = objectives(given.getObjectivesList());
    TrafficClass.Builder made =
        TrafficClass.builder()
            .cost(cost.isEmpty() ? defaultCost : EnumWords.parse("cost", cost, Cost.values()))
            .bandwidthBps(Units.bps(mbps))
            .objectives(objectives)
            .thresholds(thresholds(given.getThresholdsList(), objectives))
            .acceptableOnly(given.getAcceptableOnly())
            .protect(protect(given.getProtectList()))
            .avoidLinks(Set.copyOf(given.getAvoidLinksList()))
            .avoidNodes(Set.copyOf(given.getAvoidNodesList()))
            .avoidSrlgs(Set.copyOf(given.getAvoidSrlgsList()))
            .includeAny(given.getIncludeAnyList())
            .includeAll(given.getIncludeAllList())
            .excludeAny(given.getExcludeAnyList());
    if (given.hasMaxDelayMs()) {
      made.maxDelayNs(
          Units.ns(within("max_delay_ms", given.getMaxDelayMs(), 0, Units.ms(Units.MAX))));
    }
    if (given.hasMaxHops()) {
      made.maxHops(count("max_hops", given.getMaxHops(), 1, Integer.MAX_VALUE));
    }
    if (given.hasMaxSegments()) {
      made.maxSegments(count("max_segments", given.getMaxSegments(), 1, MAX_SEGMENTS));
    }
    if (given.hasHopSlack()) {
      int slack = given.getHopSlack();
      require(
          slack >= NO_HOP_SLACK, "hop_slack", "must be 0 or more, or -1 for none, not " + slack);
      made.hopSlack(slack == NO_HOP_SLACK ? TrafficClass.ANY_HOPS : slack);
    }
    if (given.hasPaths()) {
      made.paths(count("paths", given.getPaths(), 1, TrafficClass.MAX_PATHS));
    }
    return made.build();
  }

  private static List<Objective> objectives(List<String> words) {
    List<Objective> objectives =
        words.stream()
            .map(word -> EnumWords.parse("objectives", word, Objective.values()))
            .toList();
    require(
        Set.copyOf(objectives).size() == objectives.size(),
        "objectives",
        "one is repeated in " + String.join(",", words));
    return objectives.isEmpty() ? List.of(Objective.COST, Objective.HOPS) : objectives;
  }

  private static Map<Objective, Threshold> thresholds(
      List<io.altpath.v1.Threshold> given, List<Objective> objectives) {
    String field = "thresholds";
    Map<Objective, Threshold> thresholds = new EnumMap<>(Objective.class);
    for (io.altpath.v1.Threshold one : given) {
      String word = one.getObjective();
      Objective objective = EnumWords.parse(field, word, Objective.values());
      double requested = one.getRequested();
      double acceptable = one.getAcceptable();
      require(
          requested >= 0 && requested <= acceptable && Double.isFinite(acceptable),
          field,
          "%s needs finite values with 0 <= requested <= acceptable, not %s:%s"
              .formatted(word, Quantity.format(requested), Quantity.format(acceptable)));
      require(
          objectives.contains(objective),
          field,
          word
              + " is not among the objectives, "
              + objectives.stream().map(EnumWords::of).collect(Collectors.joining(",")));
      require(!thresholds.containsKey(objective), field, word + " is given twice");
      thresholds.put(objective, new Threshold(requested, acceptable));
    }
    require(
        thresholds.containsKey(Objective.DELAY) || !objectives.contains(Objective.DELAY),
        field,
        "delay as an objective needs its requested and acceptable ms, such as delay=20:40");
    return thresholds;
  }

  private static Set<Risk.Kind> protect(List<String> words) {
    if (words.isEmpty()) {
      return EnumSet.allOf(Risk.Kind.class);
    }
    Set<Risk.Kind> kinds = EnumSet.noneOf(Risk.Kind.class);
    if (words.contains("none")) {
      require(words.size() == 1, "protect", "none stands alone, not in " + String.join(",", words));
    } else {
      words.forEach(word -> kinds.add(EnumWords.parse("protect", word, Risk.Kind.values())));
    }
    return kinds;
  }

  private static int count(String field, int unsigned, int least, int most) {
    return (int) within(field, (double) Integer.toUnsignedLong(unsigned), least, most);
  }

  private static double within(String field, double value, double least, double most) {
    return Quantity.requireWithin(field + ":", value, least, most);
  }

  private static void require(boolean holds, String field, String otherwise) {
    if (!holds) {
      throw new BadInputException(field + ": " + otherwise);
    }
  }
}
