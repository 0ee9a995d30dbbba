package io.altpath.storage;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.ToIntFunction;

/** An immutable list whose changed copies share every chunk that the change leaves alone. */
public final class Chunks<T> extends AbstractList<T> implements RandomAccess {
  private static final int SHIFT = 7;
  private static final int LENGTH = 1 << SHIFT;

  private final Object[][] chunks;
  private final int size;

  private Chunks(Object[][] chunks, int size) {
    this.chunks = chunks;
    this.size = size;
  }

  public static <T> Chunks<T> of(List<T> items) {
    Object[] all = items.toArray();
    Object[][] chunks = new Object[(all.length + LENGTH - 1) >> SHIFT][];
    Arrays.setAll(
        chunks, i -> Arrays.copyOfRange(all, i << SHIFT, Math.min(all.length, (i + 1) << SHIFT)));
    return new Chunks<>(chunks, all.length);
  }

  public Chunks<T> with(Iterable<T> replacements, ToIntFunction<T> indexOf) {
    Object[][] copy = chunks.clone();
    for (T item : replacements) {
      int index = indexOf.applyAsInt(item);
      int chunk = index >> SHIFT;
      if (copy[chunk] == chunks[chunk]) {
        copy[chunk] = chunks[chunk].clone();
      }
      copy[chunk][index & (LENGTH - 1)] = item;
    }
    return new Chunks<>(copy, size);
  }

  /**
   * Returns the first index, from one on, at which two lists of one size hold different objects, or
   * else their size. Chunks that they share are skipped.
   */
  @SuppressWarnings("ReferenceEquality") // An equal copy merely counts as a difference.
  public static <T> int nextDifference(List<T> one, List<T> other, int from) {
    int index = from;
    while (index < one.size() && one.get(index) == other.get(index)) {
      boolean shared =
          one instanceof Chunks<T> a
              && other instanceof Chunks<T> b
              && a.chunks[index >> SHIFT] == b.chunks[index >> SHIFT];
      index = shared ? (index | (LENGTH - 1)) + 1 : index + 1;
    }
    return Math.min(index, one.size());
  }

  @Override
  @SuppressWarnings("unchecked") // Only values of T are ever stored.
  public T get(int index) {
    return (T) chunks[index >> SHIFT][index & (LENGTH - 1)];
  }

  @Override
  public Object[] toArray() {
    Object[] all = new Object[size];
    for (int i = 0; i < chunks.length; i++) {
      System.arraycopy(chunks[i], 0, all, i << SHIFT, chunks[i].length);
    }
    return all;
  }

  @Override
  public int size() {
    return size;
  }
}
