package io.altpath.daemon.linkstate;

import com.google.common.collect.ImmutableMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The nodes or links that a feed has withdrawn, for as long as the operator has them down. It
 * copies the map that it starts from at the first change.
 */
final class Withdrawn<T> {
  private final Predicate<T> isTakenDown;
  private Map<String, T> byId;

  Withdrawn(Map<String, T> base, Predicate<T> isTakenDown) {
    this.byId = base;
    this.isTakenDown = isTakenDown;
  }

  @Nullable T get(String id) {
    return byId.get(id);
  }

  /** Remembers an item if it is down, and otherwise forgets it. */
  void put(String id, T item) {
    if (isTakenDown.test(item)) {
      own().put(id, item);
    } else {
      remove(id);
    }
  }

  /** Returns whether it was there. */
  boolean remove(String id) {
    return byId.containsKey(id) && own().remove(id) != null;
  }

  void clear() {
    byId = ImmutableMap.of();
  }

  Map<String, T> build() {
    return ImmutableMap.copyOf(byId);
  }

  private Map<String, T> own() {
    if (byId instanceof ImmutableMap) {
      byId = new LinkedHashMap<>(byId);
    }
    return byId;
  }
}
