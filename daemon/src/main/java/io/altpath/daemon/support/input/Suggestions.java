package io.altpath.daemon.support.input;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Finds what a mistyped name probably meant. */
public final class Suggestions {
  private static final int MAX_SUGGESTIONS = 3;

  /** Some milliseconds' worth: a slip must not hold up the thread that refuses it. */
  private static final long MAX_STEPS = 4_000_000;

  private static final int STEPS_PER_NAME = 100;

  private record Match(String name, int distance) {}

  private Suggestions() {}

  /** Returns the refusal {@code unknown node "Lisbn"; did you mean "Lisbon"?}. */
  public static BadInputException unknown(String kind, String typed, Iterable<String> known) {
    return new BadInputException(
        "unknown " + kind + " " + SafeText.quote(typed) + didYouMean(typed, known));
  }

  /** Returns {@code ; did you mean "a" or "b"?}, or nothing when no name is near. */
  public static String didYouMean(String typed, Iterable<String> known) {
    if (typed.isEmpty() || typed.length() > InputLimits.ID_BYTES) {
      return "";
    }
    String wanted = typed.toLowerCase(Locale.ROOT);
    int tolerance = Math.min(3, 1 + wanted.length() / 4);
    List<Match> matches = new ArrayList<>();
    long steps = 0;
    for (String name : known) {
      steps += STEPS_PER_NAME + name.length();
      if (steps > MAX_STEPS) {
        return "";
      }
      String candidate = name.toLowerCase(Locale.ROOT);
      if (Math.abs(candidate.length() - wanted.length()) <= tolerance) {
        steps += (long) wanted.length() * candidate.length();
        int distance = editDistance(wanted, candidate);
        if (distance <= tolerance && distance < wanted.length()) {
          matches.add(new Match(name, distance));
          continue;
        }
      }
      if (wanted.length() > 2 && candidate.contains(wanted)) {
        matches.add(new Match(name, tolerance));
      }
    }
    List<String> nearest =
        matches.stream()
            .sorted(Comparator.comparingInt(Match::distance))
            .map(match -> SafeText.quote(match.name()))
            .distinct()
            .limit(MAX_SUGGESTIONS)
            .toList();
    return nearest.isEmpty() ? "" : "; did you mean " + String.join(" or ", nearest) + "?";
  }

  private static int editDistance(String a, String b) {
    int[] row = new int[b.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[b.length()];
  }
}
