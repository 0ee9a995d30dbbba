package io.altpath.search.core;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.RandomAccess;

/** A reusable list from which results are cut to size, with no garbage left over. */
public final class ListBuilder<T> {
  private final List<T> items = new ArrayList<>();

  /** The list to fill. */
  public List<T> items() {
    return items;
  }

  /** Adds places that must all be set before the list is built. */
  @SuppressWarnings("NullAway")
  public void fill(int count) {
    for (int i = 0; i < count; i++) {
      items.add(null);
    }
  }

  /** Moves the items to an immutable list. */
  public List<T> build() {
    List<T> taken = items.isEmpty() ? List.of() : new ImmutableArrayList<>(items.toArray());
    items.clear();
    return taken;
  }

  /** Unlike {@code List.copyOf}, this copies the array once. */
  private static final class ImmutableArrayList<T> extends AbstractList<T> implements RandomAccess {
    private final Object[] items;

    ImmutableArrayList(Object[] items) {
      this.items = items;
    }

    @Override
    @SuppressWarnings("unchecked")
    public T get(int index) {
      return (T) items[index];
    }

    @Override
    public int size() {
      return items.length;
    }
  }
}
