package io.altpath.daemon.routing.table;

import com.google.common.collect.ImmutableMap;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.schema.Classes;
import io.altpath.daemon.support.config.Section;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Limits;
import io.altpath.daemon.support.input.Suggestions;
import io.altpath.v1.TrafficClass;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Which tables are kept, and how often they are renewed.
 *
 * @param sources ids or names of nodes, which need not exist yet, or {@link #EVERY_NODE}
 * @param classes by name, the default class first
 * @param hysteresis how much dearer than the best path the one in use may be; 0 turns it off
 * @param threads how many tables may be computed at once
 */
public record RoutingSettings(
    List<String> sources,
    Map<String, RouteClass> classes,
    Duration period,
    double hysteresis,
    int threads) {
  public static final String EVERY_NODE = "*";

  private static final Duration DEFAULT_PERIOD = Duration.ofSeconds(10);
  private static final Duration SHORTEST_PERIOD = Duration.ofMillis(10);
  private static final double DEFAULT_HYSTERESIS = 0.1;

  /**
   * Reads the settings.
   *
   * @param known unless empty, must hold the sources and whatever a class avoids
   * @param givenSources unless empty, replace the file's, as does a given period
   * @param defaultClass changes what the file says of the default class
   */
  public static RoutingSettings read(
      Section root,
      LinkState known,
      List<String> givenSources,
      @Nullable Duration givenPeriod,
      UnaryOperator<TrafficClass> defaultClass) {
    Map<String, Section> tables = new LinkedHashMap<>();
    tables.put(RouteClass.DEFAULT_NAME, root.table("class").table(RouteClass.DEFAULT_NAME));
    tables.putAll(root.namedTables("class"));
    ImmutableMap.Builder<String, RouteClass> classes = ImmutableMap.builder();
    tables.forEach(
        (name, table) -> {
          if (name.isEmpty() || !Limits.fitsId(name)) {
            throw table.refuse("a class's name takes 1 to " + Limits.ID_BYTES + " bytes");
          }
          TrafficClass written = ClassSettings.read(table);
          boolean split = ClassSettings.isSplit(table);
          ClassSettings.placed(table, () -> Classes.split(written));
          TrafficClass given =
              name.equals(RouteClass.DEFAULT_NAME) ? defaultClass.apply(written) : written;
          if (split) {
            ClassSettings.refuseRanking(table, given);
          }
          classes.put(
              name,
              ClassSettings.placed(
                  table, () -> avoidingKnown(RouteClass.of(name, given, split), known)));
        });
    int twoOrFewer = Math.min(2, Runtime.getRuntime().availableProcessors());
    RoutingSettings settings =
        new RoutingSettings(
            sources(root, givenSources, known),
            classes.buildOrThrow(),
            period(root, givenPeriod),
            root.table("stability").number("hysteresis", 0, 10).orElse(DEFAULT_HYSTERESIS),
            root.integer("solver_threads", 1, 64).map(Long::intValue).orElse(twoOrFewer));
    long nodes = known.network().nodes().size();
    long sources = settings.sources.contains(EVERY_NODE) ? nodes : settings.sources.size();
    try {
      Limits.requireAtMost(
          sources * tables.size() * (nodes - 1), Limits.PRECOMPUTED_ROUTES, "precomputed routes");
    } catch (BadInputException e) {
      throw root.refuse("sources", String.valueOf(e.getMessage()));
    }
    return settings;
  }

  /** Returns the class of this name, or the default class for none. Allocates nothing. */
  public RouteClass requireClass(String name) {
    RouteClass found = classes.get(name.isEmpty() ? RouteClass.DEFAULT_NAME : name);
    if (found == null) {
      throw Suggestions.unknown("class", name, classes.keySet());
    }
    return found;
  }

  private static RouteClass avoidingKnown(RouteClass given, LinkState known) {
    return known.network().nodes().isEmpty()
        ? given
        : given.with(needs -> Classes.avoidingKnown(needs, known.network(), known::requireId));
  }

  private static List<String> sources(Section root, List<String> given, LinkState known) {
    List<String> written =
        root.values("sources", name -> given.isEmpty() ? source(name, known) : name);
    try {
      return (given.isEmpty() ? written.stream() : given.stream().map(name -> source(name, known)))
          .distinct()
          .toList();
    } catch (BadInputException e) {
      throw e.at("--source");
    }
  }

  private static String source(String name, LinkState known) {
    Limits.requireId("a node's id", name);
    return name.equals(EVERY_NODE) || known.network().nodes().isEmpty()
        ? name
        : known.requireId(name);
  }

  private static Duration period(Section root, @Nullable Duration given) {
    Duration written = root.duration("period").orElse(DEFAULT_PERIOD);
    Duration period = given == null ? written : given;
    if (period.compareTo(SHORTEST_PERIOD) < 0) {
      String why = "must be 10ms or more, not " + period.toMillis() + "ms";
      throw given == null ? root.refuse("period", why) : new BadInputException("--period: " + why);
    }
    return period;
  }
}
