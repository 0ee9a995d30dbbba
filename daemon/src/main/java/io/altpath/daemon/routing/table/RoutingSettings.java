package io.altpath.daemon.routing.table;

import com.google.common.collect.ImmutableMap;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.schema.ClassMessages;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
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
    Map<String, NamedClass> classes,
    Duration period,
    double hysteresis,
    int threads) {
  public static final String EVERY_NODE = "*";

  private static final Duration DEFAULT_PERIOD = Duration.ofSeconds(10);
  private static final Duration MIN_PERIOD = Duration.ofMillis(10);
  private static final double DEFAULT_HYSTERESIS = 0.1;

  /**
   * Reads the settings.
   *
   * @param known unless empty, must hold the sources and whatever a class avoids
   * @param givenSources unless empty, replace the file's, as does a given period
   * @param defaultClass changes what the file says of the default class
   */
  public static RoutingSettings read(
      ConfigTable root,
      LinkState known,
      List<String> givenSources,
      @Nullable Duration givenPeriod,
      UnaryOperator<TrafficClass> defaultClass) {
    Map<String, ConfigTable> tables = new LinkedHashMap<>();
    tables.put(NamedClass.DEFAULT_NAME, root.table("class").table(NamedClass.DEFAULT_NAME));
    tables.putAll(root.namedTables("class"));
    ImmutableMap.Builder<String, NamedClass> classes = ImmutableMap.builder();
    tables.forEach(
        (name, table) -> {
          if (name.isEmpty() || !InputLimits.fitsId(name)) {
            throw table.refuse("a class's name takes 1 to " + InputLimits.ID_BYTES + " bytes");
          }
          TrafficClass written = ClassSettings.read(table);
          boolean split = ClassSettings.isSplit(table);
          ClassSettings.placed(table, () -> ClassMessages.split(written));
          TrafficClass given =
              name.equals(NamedClass.DEFAULT_NAME) ? defaultClass.apply(written) : written;
          if (split) {
            ClassSettings.refuseRanking(table, given);
          }
          classes.put(
              name,
              ClassSettings.placed(
                  table, () -> avoidingKnown(NamedClass.of(name, given, split), known)));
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
      InputLimits.requireAtMost(
          sources * tables.size() * (nodes - 1),
          InputLimits.PRECOMPUTED_ROUTES,
          "precomputed routes");
    } catch (BadInputException e) {
      throw root.refuse("sources", String.valueOf(e.getMessage()));
    }
    return settings;
  }

  /** Returns the class of this name, or the default class for none. Allocates nothing. */
  public NamedClass requireClass(String name) {
    NamedClass found = classes.get(name.isEmpty() ? NamedClass.DEFAULT_NAME : name);
    if (found == null) {
      throw Suggestions.unknown("class", name, classes.keySet());
    }
    return found;
  }

  private static NamedClass avoidingKnown(NamedClass given, LinkState known) {
    return known.network().nodes().isEmpty()
        ? given
        : given.with(
            needs -> ClassMessages.avoidingKnown(needs, known.network(), known::requireId));
  }

  private static List<String> sources(ConfigTable root, List<String> given, LinkState known) {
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
    InputLimits.requireId("a node's id", name);
    return name.equals(EVERY_NODE) || known.network().nodes().isEmpty()
        ? name
        : known.requireId(name);
  }

  private static Duration period(ConfigTable root, @Nullable Duration given) {
    Duration written = root.duration("period").orElse(DEFAULT_PERIOD);
    Duration period = given == null ? written : given;
    if (period.compareTo(MIN_PERIOD) < 0) {
      String why = "must be 10ms or more, not " + period.toMillis() + "ms";
      throw given == null ? root.refuse("period", why) : new BadInputException("--period: " + why);
    }
    return period;
  }
}
