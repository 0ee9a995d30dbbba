package io.altpath.daemon.files.graph;

import java.util.List;
import java.util.stream.Stream;

/** The likely headings of the two ends of a link or demand, such as "Device A" and "src_site". */
public final class EndNames {
  /** Where a file has several, the most exact is the node. */
  private static final List<String> THINGS =
      List.of(
          "node",
          "router",
          "device",
          "switch",
          "host",
          "hostname",
          "id",
          "name",
          "vertex",
          "pop",
          "site",
          "location",
          "city",
          "side",
          "end",
          "endpoint");

  private EndNames() {}

  public static List<String> from(String... others) {
    return names(
        List.of(
            "from", "source", "src", "a", "1", "side_a", "a_side", "a_end", "local", "start",
            "origin", "ingress"),
        others);
  }

  public static List<String> to(String... others) {
    return names(
        List.of(
            "to",
            "target",
            "destination",
            "dest",
            "dst",
            "b",
            "z",
            "2",
            "side_b",
            "side_z",
            "b_side",
            "z_side",
            "b_end",
            "z_end",
            "remote",
            "peer",
            "neighbor",
            "end",
            "egress"),
        others);
  }

  private static List<String> names(List<String> ends, String... others) {
    Stream<String> compound =
        THINGS.stream()
            .flatMap(
                thing ->
                    ends.stream().flatMap(end -> Stream.of(thing + "_" + end, end + "_" + thing)));
    return Stream.concat(compound, Stream.of(others)).toList();
  }
}
