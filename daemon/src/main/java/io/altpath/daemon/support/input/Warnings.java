package io.altpath.daemon.support.input;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects what was defaulted, clamped or dropped: one line for each kind. Not thread-safe. */
public final class Warnings {
  private record Kind(String thing, String what) {}

  private final Map<Kind, Integer> counts = new LinkedHashMap<>();

  /** Counts one more case. ("link", "with no capacity") reads "3 links with no capacity". */
  public void count(String thing, String what) {
    counts.merge(new Kind(thing, what), 1, Integer::sum);
  }

  /** Adds a warning that has no count, unless it is there already. */
  public void add(String warning) {
    counts.put(new Kind("", warning), 0);
  }

  /** Returns the warnings in the order first seen. */
  public List<String> lines() {
    return counts.entrySet().stream().map(each -> line(each.getKey(), each.getValue())).toList();
  }

  private static String line(Kind kind, int count) {
    return count == 0
        ? kind.what()
        : count + " " + kind.thing() + (count == 1 ? " " : "s ") + kind.what();
  }
}
