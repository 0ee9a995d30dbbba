package io.altpath.storage;

import java.util.List;
import java.util.SplittableRandom;

/**
 * An immutable list of distinct ids that finds each one's index. They lie end to end in one string,
 * where a map of strings would miss the processor's cache four times for each.
 */
public final class Ids {
  public static final int ABSENT = -1;

  private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

  /** Unforeseeable, so that no choice of ids makes them all collide. */
  private static final long SEED = new SplittableRandom().nextLong();

  private final String text;
  private final int[] starts;

  /** A hash table, at most half full, of each index plus one. */
  private final int[] slots;

  /**
   * Indexes the ids of one kind of thing, such as "node".
   *
   * @throws IllegalArgumentException if an id repeats
   */
  public Ids(String kind, List<String> ids) {
    text = String.join("", ids);
    starts = new int[ids.size() + 1];
    slots = new int[4 * Integer.highestOneBit(ids.size() + 1)];
    int count = 0;
    for (String id : ids) {
      int slot = slotOf(id);
      if (slots[slot] != 0) {
        throw new IllegalArgumentException("two " + kind + "s have the id " + id);
      }
      starts[count + 1] = starts[count] + id.length();
      slots[slot] = ++count;
    }
  }

  /** Returns a new copy of an id. */
  public String get(int index) {
    return text.substring(starts[index], starts[index + 1]);
  }

  /** Returns the index of an id, or {@link #ABSENT}. Allocates nothing. */
  public int indexOf(String id) {
    return slots[slotOf(id)] - 1;
  }

  /** Returns the slot that holds an id, or else the free one that would. */
  private int slotOf(String id) {
    long hash = SEED;
    for (int i = 0; i < id.length(); i++) {
      hash = (hash ^ id.charAt(i)) * GOLDEN_RATIO;
      hash ^= hash >>> Integer.SIZE;
    }
    int mask = slots.length - 1;
    int slot = (int) hash & mask;
    while (slots[slot] != 0 && !isAt(slots[slot] - 1, id)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean isAt(int index, String id) {
    return starts[index + 1] - starts[index] == id.length() && text.startsWith(id, starts[index]);
  }
}
