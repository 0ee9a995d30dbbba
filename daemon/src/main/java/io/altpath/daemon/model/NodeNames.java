package io.altpath.daemon.model;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Suggestions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds a node by its id, or by its name where that is unique. Immutable. */
public final class NodeNames {
  private static final int MAX_LISTED = 8;

  private final Map<String, String> namesById = new LinkedHashMap<>();
  private final ListMultimap<String, String> idsByName = ArrayListMultimap.create();

  public <N> NodeNames(Iterable<N> nodes, Function<N, String> idOf, Function<N, String> nameOf) {
    for (N node : nodes) {
      String name = nameOf.apply(node);
      namesById.put(idOf.apply(node), name);
      if (!name.isEmpty()) {
        idsByName.put(name, idOf.apply(node));
      }
    }
  }

  /** Returns the id of the node meant, or refuses with near names. */
  public String id(String idOrName) {
    if (namesById.containsKey(idOrName)) {
      return idOrName;
    }
    if (!idsByName.containsKey(idOrName)) {
      throw Suggestions.unknown(
          "node", idOrName, Iterables.concat(namesById.keySet(), namesById.values()));
    }
    List<String> ids = idsByName.get(idOrName);
    if (ids.size() > 1) {
      throw new BadInputException(
          ids.size()
              + " nodes are named "
              + SafeText.quote(idOrName)
              + "; use an id: "
              + String.join(", ", ids.stream().limit(MAX_LISTED).map(SafeText::quote).toList()));
    }
    return ids.get(0);
  }

  /** Returns the id of the one node with this name, or null. */
  public @Nullable String find(String name) {
    List<String> ids = idsByName.containsKey(name) ? idsByName.get(name) : List.of();
    return ids.size() == 1 ? ids.get(0) : null;
  }

  /** Returns what to call a node: its name if that finds it, and otherwise its id. Not escaped. */
  public String label(String id) {
    String name = namesById.getOrDefault(id, "");
    boolean findsIt =
        idsByName.containsKey(name)
            && idsByName.get(name).size() == 1
            && !namesById.containsKey(name);
    return findsIt ? name : id;
  }
}
