package io.altpath.daemon.cli.terminal;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Iterables;
import io.altpath.daemon.model.NodeNames;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.NoPath;
import io.altpath.v1.Path;
import io.altpath.v1.Risk;
import io.altpath.v1.Threshold;
import java.util.List;

/** Formats the parts of an answer as text. Nodes go by name where that is unique. */
public record PathText(NodeNames names) {
  public static final String TRUNCATED =
      "truncated: the search ran out of budget, so better answers may exist";

  public String node(String id) {
    return names.label(id);
  }

  public String nodes(Path path) {
    return path.getNodesList().stream().map(this::node).collect(joining(" > "));
  }

  /** Gives a path's nodes, and its links too if another path has the same nodes. */
  public String distinguishing(Iterable<Path> all, Path path) {
    boolean sameNodes =
        Iterables.any(
            all,
            other ->
                other.getNodesList().equals(path.getNodesList())
                    && !other.getLinksList().equals(path.getLinksList()));
    return nodes(path) + (sameNodes ? "  (" + links(path) + ")" : "");
  }

  /** Gives a path's segment list, each node or link with its label. */
  public String segments(Path path) {
    return path.getSegmentsList().stream()
        .map(
            each ->
                (each.hasNode() ? node(each.getNode()) : "link " + each.getLink())
                    + (each.hasLabel() ? " (" + each.getLabel() + ")" : ""))
        .collect(joining(", "));
  }

  public String risks(List<Risk> risks) {
    return risks.stream().map(this::risk).collect(joining(", "));
  }

  /** Says where a lookup's answer came from. */
  public static String origin(LookupResponse answer) {
    if (answer.getComputed()) {
      return "searched for on demand";
    }
    int position = answer.getPosition();
    return position == 0 ? "first listed" : "failover to number " + (position + 1) + " listed";
  }

  public static String noPath(NoPath why) {
    return (why.getMessage().startsWith("no ") ? "" : "no path: ") + why.getMessage();
  }

  public static String links(Path path) {
    return String.join(" ", path.getLinksList());
  }

  public static String delay(Path path) {
    return path.hasDelayMs() ? TerminalText.number(path.getDelayMs()) : "-";
  }

  public static String thresholds(List<Threshold> thresholds) {
    return thresholds.stream()
        .map(PathText::threshold)
        .collect(joining(", ", "thresholds (requested:acceptable): ", ""));
  }

  private static String threshold(Threshold one) {
    return "%s=%s:%s"
        .formatted(
            one.getObjective(),
            TerminalText.number(one.getRequested()),
            TerminalText.number(one.getAcceptable()));
  }

  private String risk(Risk risk) {
    if (risk.hasSrlg()) {
      return "SRLG " + Integer.toUnsignedString(risk.getSrlg());
    }
    return risk.hasLink() ? "link " + risk.getLink() : "node " + node(risk.getNode());
  }
}
