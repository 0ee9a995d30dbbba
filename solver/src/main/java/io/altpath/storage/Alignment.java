package io.altpath.storage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;

/**
 * The difference between two versions of a list, by identity. A kept item costs one comparison of
 * references and is never read, so what was derived from it carries over at the speed of a copy. An
 * item that has left its place in the order counts as removed and added.
 */
public final class Alignment<T> {
  /** The index of an item in a version that lacks it. */
  public static final int NONE = -1;

  private final List<T> before;
  private final List<T> after;
  private final int[] earlier;
  private final BitSet removed = new BitSet();
  private final BitSet added = new BitSet();

  private Alignment(List<T> before, List<T> after) {
    this.before = before;
    this.after = after;
    this.earlier = new int[after.size()];
    Arrays.fill(earlier, NONE);
    removed.set(0, before.size());
    added.set(0, after.size());
  }

  public static <T> Alignment<T> of(List<T> before, List<T> after) {
    Alignment<T> alignment = new Alignment<>(before, after);
    alignment.align(before.toArray(), after.toArray());
    return alignment;
  }

  /** Returns the index that an item had before, or {@link #NONE}. */
  public int earlier(int index) {
    return earlier[index];
  }

  /** Returns the index that each earlier item has now, or {@link #NONE}. */
  public int[] laterIndices() {
    int[] later = new int[before.size()];
    Arrays.fill(later, NONE);
    for (int index = 0; index < earlier.length; index++) {
      if (earlier[index] != NONE) {
        later[earlier[index]] = index;
      }
    }
    return later;
  }

  public boolean isUnchanged() {
    return removed.isEmpty() && added.isEmpty();
  }

  public int[] removedIndices() {
    return removed.stream().toArray();
  }

  public int[] addedIndices() {
    return added.stream().toArray();
  }

  public List<T> removed() {
    return removed.stream().mapToObj(before::get).toList();
  }

  public List<T> added() {
    return added.stream().mapToObj(after::get).toList();
  }

  /** Returns the items that have been removed, and then those that have been added. */
  public List<T> changed() {
    List<T> changed = new ArrayList<>(removed());
    changed.addAll(added());
    return changed;
  }

  /** Maps the later list, given the results for the earlier one. Only added items are converted. */
  @SuppressWarnings("unchecked") // Only values of R are ever stored.
  public <R> List<R> map(List<R> known, Function<T, R> conversion) {
    Object[] old = known.toArray();
    Object[] results = new Object[earlier.length];
    for (int index = 0; index < results.length; ) {
      int length = keptRun(index);
      if (length == 0) {
        results[index] = conversion.apply(after.get(index));
      } else {
        System.arraycopy(old, earlier[index], results, index, length);
      }
      index += Math.max(1, length);
    }
    return Collections.unmodifiableList((List<R>) Arrays.asList(results));
  }

  List<T> after() {
    return after;
  }

  /** Counts the items from an index on that followed one another before, too. */
  public int keptRun(int index) {
    int length = 0;
    while (earlier[index] != NONE
        && index + length < earlier.length
        && earlier[index + length] == earlier[index] + length) {
      length++;
    }
    return length;
  }

  /** Where the lists fall out of step, it reads ahead in both until they have an item in common. */
  private void align(Object[] old, Object[] now) {
    int was = 0;
    int is = 0;
    while (was < old.length && is < now.length) {
      IdentityHashMap<Object, Integer> passedOld = new IdentityHashMap<>();
      IdentityHashMap<Object, Integer> passedNow = new IdentityHashMap<>();
      int length = keep(old, was, now, is);
      while (length == 0 && (was < old.length || is < now.length)) {
        Integer match = null;
        if (was < old.length && (match = passedNow.get(old[was])) != null) {
          is = match;
        } else if (is < now.length && (match = passedOld.get(now[is])) != null) {
          was = match;
        } else {
          was = pass(old, was, passedOld);
          is = pass(now, is, passedNow);
        }
        length = keep(old, was, now, is);
      }
      was += length;
      is += length;
    }
  }

  private static int pass(Object[] items, int index, IdentityHashMap<Object, Integer> passed) {
    if (index == items.length) {
      return index;
    }
    passed.putIfAbsent(items[index], index);
    return index + 1;
  }

  /** Matches the items from two indices on while they are the same, and counts them. */
  @SuppressWarnings("ReferenceEquality") // An equal copy merely counts as a change.
  private int keep(Object[] old, int was, Object[] now, int is) {
    int most = Math.min(old.length - was, now.length - is);
    int length = 0;
    while (length < most && old[was + length] == now[is + length]) {
      earlier[is + length] = was + length;
      length++;
    }
    removed.clear(was, was + length);
    added.clear(is, is + length);
    return length;
  }
}
