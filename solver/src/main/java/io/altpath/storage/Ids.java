package io.altpath.storage;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * An immutable list of distinct ids that finds each one's index. They lie end to end in one string,
 * where a map of strings would miss the processor's cache four times for each.
 */
public final class Ids {
  public static final int ABSENT = -1;
  public static final Ids EMPTY = new Ids();

  private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

  /** Unforeseeable, so that no choice of ids makes them all collide. */
  private static final long SEED = new SplittableRandom().nextLong();

  private final String text;
  private final int[] starts;
  private final int[] hashes;

  /** A hash table, at most half full, of each index plus one. */
  private final int[] slots;

  private Ids() {
    text = "";
    starts = new int[1];
    hashes = new int[0];
    slots = new int[1];
  }

  private <T> Ids(
      String kind, Ids earlier, Alignment<T> alignment, Function<? super T, String> idOf) {
    List<T> items = alignment.after();
    starts = new int[items.size() + 1];
    hashes = new int[items.size()];
    slots = new int[4 * Integer.highestOneBit(items.size() + 1)];
    List<String> parts = new ArrayList<>();
    for (int index = 0; index < hashes.length; ) {
      int length = alignment.keptRun(index);
      if (length == 0) {
        String id = idOf.apply(items.get(index));
        parts.add(id);
        hashes[index] = hash(id);
        starts[index + 1] = starts[index] + id.length();
        index++;
      } else {
        parts.add(copy(earlier, alignment.earlier(index), index, length));
        index += length;
      }
    }
    text = String.join("", parts);
    for (int index : alignment.addedIndices()) {
      int slot = slotOf(idOf.apply(items.get(index)), hashes[index]);
      if (slots[slot] != 0) {
        throw new IllegalArgumentException("two " + kind + "s have the id " + get(index));
      }
      slots[slot] = index + 1;
    }
  }

  /**
   * Indexes the ids of one kind of thing, such as "node", in a later version of this list. It reads
   * only the items that have been added.
   *
   * @throws IllegalArgumentException if an id repeats
   */
  public <T> Ids after(String kind, Alignment<T> alignment, Function<? super T, String> idOf) {
    return alignment.isUnchanged() ? this : new Ids(kind, this, alignment, idOf);
  }

  /** Returns a new copy of an id. */
  public String get(int index) {
    return text.substring(starts[index], starts[index + 1]);
  }

  /** Returns the index of an id, or {@link #ABSENT}. Allocates nothing. */
  public int indexOf(String id) {
    return slots[slotOf(id, hash(id))] - 1;
  }

  /** Takes over a run of ids, which are known to be distinct, and returns their text. */
  private String copy(Ids earlier, int was, int index, int length) {
    System.arraycopy(earlier.hashes, was, hashes, index, length);
    int shift = starts[index] - earlier.starts[was];
    int mask = slots.length - 1;
    for (int i = 0; i < length; i++) {
      starts[index + i + 1] = earlier.starts[was + i + 1] + shift;
      int slot = hashes[index + i] & mask;
      while (slots[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      slots[slot] = index + i + 1;
    }
    return earlier.text.substring(earlier.starts[was], earlier.starts[was + length]);
  }

  private static int hash(String id) {
    long hash = SEED;
    for (int i = 0; i < id.length(); i++) {
      hash = (hash ^ id.charAt(i)) * GOLDEN_RATIO;
      hash ^= hash >>> Integer.SIZE;
    }
    return (int) hash;
  }

  /** Returns the slot that holds an id, or else the free one that would. */
  private int slotOf(String id, int hash) {
    int mask = slots.length - 1;
    int slot = hash & mask;
    while (slots[slot] != 0 && !isAt(slots[slot] - 1, id)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean isAt(int index, String id) {
    return starts[index + 1] - starts[index] == id.length() && text.startsWith(id, starts[index]);
  }
}
