package io.altpath.storage;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says whether one immutable value was derived from another, and keeps neither on the heap. */
public final class Ancestry {
  private static final int MAX_GENERATIONS = 33;

  /** A value that knows its latest ancestors. It has no methods, so its subclass exports none. */
  public abstract static class Member {
    /** A token for itself, and then one for each ancestor, latest first. */
    private final List<Object> tokens = new ArrayList<>(List.of(new Object()));

    protected Member(@Nullable Member parent) {
      if (parent != null) {
        parent.tokens.stream().limit(MAX_GENERATIONS - 1).forEach(tokens::add);
      }
    }
  }

  private Ancestry() {}

  /** Whether a value is the other, or is known to descend from it. Takes constant time. */
  public static boolean descends(Member later, Member earlier) {
    return later.tokens.contains(earlier.tokens.get(0));
  }
}
