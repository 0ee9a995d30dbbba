package io.altpath.daemon.linkstate;

import com.google.common.collect.Iterables;
import io.altpath.daemon.linkstate.events.Change;
import io.altpath.graph.Network;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Changes laid over an immutable list of nodes or links, which they leave alone. */
final class PendingChanges<T> {
  private final List<T> base;
  private final ToIntFunction<String> indexInBase;
  private final Function<T, String> idOf;
  private final ToLongFunction<T> heapBytesOf;
  private final Map<String, T> changed = new LinkedHashMap<>();
  private final Set<String> removed = new HashSet<>();
  private Map<String, Optional<T>> beforeCommand = new LinkedHashMap<>();
  private int size;
  private long grownBytes;

  PendingChanges(
      List<T> base,
      ToIntFunction<String> indexInBase,
      Function<T, String> idOf,
      ToLongFunction<T> heapBytesOf) {
    this.base = base;
    this.indexInBase = indexInBase;
    this.idOf = idOf;
    this.heapBytesOf = heapBytesOf;
    this.size = base.size();
  }

  @Nullable T get(String id) {
    T item = changed.get(id);
    if (item != null || removed.contains(id)) {
      return item;
    }
    int index = indexInBase.applyAsInt(id);
    return index == Network.ABSENT ? null : base.get(index);
  }

  /** Returns what the item takes the place of, if anything. */
  @Nullable T put(T item) {
    String id = idOf.apply(item);
    T old = get(id);
    beforeCommand.putIfAbsent(id, Optional.ofNullable(old));
    changed.put(id, item);
    size += old == null ? 1 : 0;
    return old;
  }

  void remove(T item) {
    String id = idOf.apply(item);
    beforeCommand.putIfAbsent(id, Optional.of(item));
    changed.remove(id);
    removed.add(id);
    size--;
  }

  /** Ends a command, and returns the items whose effective form it has changed. */
  <R> List<Change<R>> endCommand(Function<T, R> effective) {
    if (beforeCommand.isEmpty()) {
      return List.of();
    }
    List<Change<R>> changes = new ArrayList<>();
    beforeCommand.forEach(
        (id, old) -> {
          Optional<T> now = Optional.ofNullable(get(id));
          // Once an item, however often the command has changed it.
          grownBytes += heapBytes(now) - heapBytes(old);
          R before = old.map(effective).orElse(null);
          R after = now.map(effective).orElse(null);
          if (!Objects.equals(before, after)) {
            changes.add(new Change<>(before, after));
          }
        });
    beforeCommand = new LinkedHashMap<>();
    return changes;
  }

  int size() {
    return size;
  }

  long grownBytes() {
    return grownBytes;
  }

  Collection<T> changed() {
    return changed.values();
  }

  /** Lists the items in their old order, then the new ones and those that were added again. */
  List<T> toList() {
    List<T> old = new ArrayList<>(base);
    List<T> appended = new ArrayList<>();
    changed.forEach(
        (id, item) -> {
          int index = removed.contains(id) ? Network.ABSENT : indexInBase.applyAsInt(id);
          if (index == Network.ABSENT) {
            appended.add(item);
          } else {
            old.set(index, item);
          }
        });
    List<T> items = new ArrayList<>(size);
    int from = 0;
    for (int index : removed.stream().mapToInt(indexInBase).sorted().toArray()) {
      if (index != Network.ABSENT) {
        items.addAll(old.subList(from, index));
        from = index + 1;
      }
    }
    items.addAll(old.subList(from, old.size()));
    items.addAll(appended);
    return items;
  }

  Iterable<String> ids() {
    Iterable<String> unchanged =
        Iterables.filter(
            Iterables.transform(base, idOf::apply),
            id -> !removed.contains(id) && !changed.containsKey(id));
    return Iterables.concat(unchanged, changed.keySet());
  }

  private long heapBytes(Optional<T> item) {
    return item.isPresent() ? heapBytesOf.applyAsLong(item.get()) : 0;
  }
}
