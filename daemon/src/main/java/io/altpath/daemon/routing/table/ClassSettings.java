package io.altpath.daemon.routing.table;

import io.altpath.daemon.schema.ClassKind;
import io.altpath.daemon.schema.ClassMessages;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.qos.Objective;
import io.altpath.v1.Threshold;
import io.altpath.v1.TrafficClass;
import java.util.List;
import java.util.function.Supplier;

/** Reads a table {@code [class.NAME]}, whose keys are the fields of the schema's class. */
final class ClassSettings {
  private ClassSettings() {}

  static boolean isSplit(ConfigTable table) {
    String kind = table.string("kind").orElse(EnumWords.of(ClassKind.RANKED));
    return placed(table, () -> EnumWords.parse("kind", kind, ClassKind.values()))
        == ClassKind.SPLIT;
  }

  /** Returns what the table says, which {@link ClassMessages} has yet to check. */
  static TrafficClass read(ConfigTable table) {
    TrafficClass.Builder read =
        TrafficClass.newBuilder()
            .addAllObjectives(table.strings("objectives"))
            .addAllProtect(table.strings("protect"))
            .addAllAvoidLinks(table.strings("avoid_links"))
            .addAllAvoidNodes(table.strings("avoid_nodes"))
            .addAllAvoidSrlgs(table.values("avoid_srlgs", EnumWords::unsigned))
            .addAllIncludeAny(table.strings("include_any"))
            .addAllIncludeAll(table.strings("include_all"))
            .addAllExcludeAny(table.strings("exclude_any"));
    if (read.getProtectCount() == 0 && table.keys().contains("protect")) {
      read.addProtect("none");
    }
    table.string("cost").ifPresent(read::setCost);
    table.value("bandwidth_mbps", Quantity.BANDWIDTH::parse).ifPresent(read::setBandwidthMbps);
    table.value("max_delay_ms", Quantity.DELAY::parse).ifPresent(read::setMaxDelayMs);
    table.value("max_hops", EnumWords::unsigned).ifPresent(read::setMaxHops);
    table.value("max_segments", EnumWords::unsigned).ifPresent(read::setMaxSegments);
    table.value("hop_slack", EnumWords::hopSlack).ifPresent(read::setHopSlack);
    table.value("paths", EnumWords::unsigned).ifPresent(read::setPaths);
    table.bool("acceptable_only").ifPresent(read::setAcceptableOnly);
    table.string("disjoint").ifPresent(read::setDisjoint);
    table.number("epsilon", 0, 1000).ifPresent(read::setEpsilon);
    table.value("epsilon_pairs", EnumWords::unsigned).ifPresent(read::setEpsilonPairs);
    ConfigTable thresholds = table.table("thresholds");
    for (Objective objective : Objective.values()) {
      String key = EnumWords.of(objective);
      List<Double> values = thresholds.values(key, ClassSettings::number);
      if (values.size() == 2) {
        read.addThresholds(
            Threshold.newBuilder()
                .setObjective(key)
                .setRequested(values.get(0))
                .setAcceptable(values.get(1)));
      } else if (thresholds.keys().contains(key)) {
        throw thresholds.refuse(key, "expected [requested, acceptable], such as [4, 6]");
      }
    }
    return read.build();
  }

  /** Refuses what a split class would ignore. A query may say it, to reuse a ranked class. */
  static void refuseRanking(ConfigTable table, TrafficClass split) {
    if (split.hasPaths() || split.getProtectCount() > 0) {
      throw table.refuse(split.hasPaths() ? "paths" : "protect", "applies to ranked classes only");
    }
  }

  /** Runs a check whose refusal starts with a key of the table, and adds that key's line. */
  static <T> T placed(ConfigTable table, Supplier<T> check) {
    try {
      return check.get();
    } catch (BadInputException e) {
      String[] parts = String.valueOf(e.getMessage()).split(": ", 2);
      throw parts.length == 2 ? table.refuse(parts[0], parts[1]) : table.refuse(parts[0]);
    }
  }

  private static double number(String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw new BadInputException(SafeText.quote(text) + " is not a number", e);
    }
  }
}
