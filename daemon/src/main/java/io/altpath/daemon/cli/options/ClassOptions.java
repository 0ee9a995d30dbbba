package io.altpath.daemon.cli.options;

import io.altpath.daemon.schema.ClassMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.Threshold;
import io.altpath.v1.TrafficClass;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Option;

/** A mixin: the flags that describe a class of traffic. */
public final class ClassOptions {
  private static final Map<String, String> IRREGULAR_FLAG_NAMES =
      Map.of(
          "bandwidth_mbps", "--bandwidth",
          "max_delay_ms", "--max-delay",
          "thresholds", "--threshold",
          "avoid_links", "--avoid-link",
          "avoid_nodes", "--avoid-node",
          "avoid_srlgs", "--avoid-srlg");

  private final TrafficClass.Builder given = TrafficClass.newBuilder();

  // The message cannot tell a bandwidth of 0 from none.
  private boolean bandwidthGiven;

  @Option(
      names = "--cost",
      order = 10,
      paramLabel = "COST",
      description = "inverse-bandwidth (default; load for a split), metric, delay or load.")
  void cost(String cost) {
    given.setCost(cost);
  }

  @Option(
      names = "--bandwidth",
      order = 11,
      paramLabel = "MBPS",
      converter = FlagConverters.Bandwidth.class,
      description = "Bandwidth needed, in Mb/s or as 10G. Default 0.")
  void bandwidth(double mbps) {
    given.setBandwidthMbps(mbps);
    bandwidthGiven = true;
  }

  @Option(
      names = "--max-delay",
      order = 12,
      paramLabel = "MS",
      converter = FlagConverters.Delay.class,
      description = "Most total delay, in ms or as 500us.")
  void maxDelay(double ms) {
    given.setMaxDelayMs(ms);
  }

  @Option(
      names = "--max-hops",
      order = 13,
      converter = FlagConverters.Unsigned.class,
      paramLabel = "N",
      description = "Most hops.")
  void maxHops(int hops) {
    given.setMaxHops(hops);
  }

  @Option(
      names = "--max-segments",
      order = 13,
      converter = FlagConverters.Unsigned.class,
      paramLabel = "N",
      description = "Most node and adjacency segments. Paths then show their lists.")
  void maxSegments(int segments) {
    given.setMaxSegments(segments);
  }

  @Option(
      names = "--hop-slack",
      converter = FlagConverters.HopSlack.class,
      order = 14,
      paramLabel = "N|none",
      description = "Hops allowed above the fewest possible. Default 6.")
  void hopSlack(int slack) {
    given.setHopSlack(slack);
  }

  @Option(
      names = "--paths",
      order = 15,
      converter = FlagConverters.Unsigned.class,
      paramLabel = "K",
      description = "How many paths to rank. Default 3.")
  void paths(int paths) {
    given.setPaths(paths);
  }

  @Option(
      names = "--objectives",
      order = 16,
      paramLabel = "LIST",
      description = "An ordered choice of cost, hops and delay. Default cost,hops.")
  void objectives(String list) {
    given.addAllObjectives(List.of(list.split(",", -1)));
  }

  @Option(
      names = "--threshold",
      converter = FlagConverters.ThresholdSpec.class,
      order = 17,
      paramLabel = "NAME=REQ:ACC",
      description =
          "An objective's requested and acceptable values, such as hops=4:6. Repeatable."
              + " Automatic for cost and hops.")
  void thresholds(List<Threshold> thresholds) {
    given.clearThresholds().addAllThresholds(thresholds);
  }

  @Option(
      names = "--acceptable-only",
      order = 18,
      description = "Drop paths that miss an acceptable value (region D).")
  void acceptableOnly(boolean only) {
    given.setAcceptableOnly(only);
  }

  @Option(
      names = "--protect",
      order = 19,
      paramLabel = "LIST|none",
      description = "The failures that get backups. Default link,node,srlg.")
  void protect(String list) {
    given.addAllProtect(List.of(list.split(",", -1)));
  }

  @Option(
      names = "--avoid-link",
      order = 20,
      paramLabel = "ID",
      description = "Keep off a link. This and the next five are repeatable.")
  void avoidLinks(List<String> ids) {
    given.clearAvoidLinks().addAllAvoidLinks(ids);
  }

  @Option(names = "--avoid-node", order = 21, paramLabel = "NODE", description = "Keep off a node.")
  void avoidNodes(List<String> ids) {
    given.clearAvoidNodes().addAllAvoidNodes(ids);
  }

  @Option(
      names = "--avoid-srlg",
      order = 22,
      converter = FlagConverters.Unsigned.class,
      paramLabel = "N",
      description = "Keep off a shared-risk link group.")
  void avoidSrlgs(List<Integer> srlgs) {
    given.clearAvoidSrlgs().addAllAvoidSrlgs(srlgs);
  }

  @Option(
      names = "--include-any",
      order = 23,
      paramLabel = "GROUP",
      description = "Use only links in one of these admin groups.")
  void includeAny(List<String> groups) {
    given.clearIncludeAny().addAllIncludeAny(groups);
  }

  @Option(
      names = "--include-all",
      order = 24,
      paramLabel = "GROUP",
      description = "Use only links in all of these admin groups.")
  void includeAll(List<String> groups) {
    given.clearIncludeAll().addAllIncludeAll(groups);
  }

  @Option(
      names = "--exclude-any",
      order = 25,
      paramLabel = "GROUP",
      description = "Use no link in any of these admin groups.")
  void excludeAny(List<String> groups) {
    given.clearExcludeAny().addAllExcludeAny(groups);
  }

  /** Whether any of the flags was given. */
  public boolean isGiven() {
    return bandwidthGiven || !message().equals(TrafficClass.getDefaultInstance());
  }

  /** Returns what the flags say, unchecked; with none, the message's default instance. */
  public TrafficClass message() {
    return given.build();
  }

  /** Returns a function that lays the flags over a configured class: each replaces its field. */
  public UnaryOperator<TrafficClass> overlay() {
    return configured -> {
      TrafficClass.Builder merged = configured.toBuilder();
      message().getAllFields().forEach(merged::setField);
      if (bandwidthGiven) {
        merged.setBandwidthMbps(given.getBandwidthMbps());
      }
      withFlagNames(() -> ClassMessages.split(merged.build()));
      return merged.build();
    };
  }

  /**
   * Runs a check of {@link ClassMessages}, so that a refusal names the flag in place of the field.
   */
  public static <T> T withFlagNames(Supplier<T> check) {
    try {
      return check.get();
    } catch (BadInputException e) {
      throw new BadInputException(withFlagName(String.valueOf(e.getMessage())), e);
    }
  }

  /** Puts the flag in place of the field that a message starts with, if it starts with one. */
  static String withFlagName(String message) {
    String[] parts = message.split(":", 2);
    if (TrafficClass.getDescriptor().findFieldByName(parts[0]) == null) {
      return message;
    }
    return IRREGULAR_FLAG_NAMES.getOrDefault(parts[0], "--" + parts[0].replace('_', '-'))
        + ":"
        + parts[1];
  }
}
