package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.schema.AdminGroups;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Network;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The settings in force, and a slot for each table that they call for. Only what the slots hold
 * changes, so a reader sees classes and tables that belong together. Any thread may read.
 */
public final class TableSet {
  private final RoutingSettings settings;
  private final List<String> named;
  private final Map<String, Map<String, TableSlot>> byClassAndSource = new LinkedHashMap<>();
  private final List<TableSlot> slots = new ArrayList<>();
  private final Set<String> sources = new LinkedHashSet<>();
  private final List<String> problems = new ArrayList<>();

  /**
   * Lays out the slots.
   *
   * @param named the sources, by id or name
   * @param before keeps its slots for the classes that are the same objects here
   */
  TableSet(
      RoutingSettings settings, List<String> named, LinkState state, @Nullable TableSet before) {
    this.settings = settings;
    this.named = named;
    findSources(state);
    long routesEach = state.network().nodes().size() - 1L;
    long routes = 0;
    for (NamedClass namedClass : settings.classes().values()) {
      checkAvoided(namedClass, state.network());
      problems.addAll(
          AdminGroups.warnings(namedClass.name(), namedClass.trafficClass(), state.network()));
      Map<String, TableSlot> bySource = new LinkedHashMap<>();
      byClassAndSource.put(namedClass.name(), bySource);

      for (String source : sources) {
        routes += routesEach;

        if (routes <= InputLimits.PRECOMPUTED_ROUTES) {
          TableSlot kept = before == null ? null : before.slot(source, namedClass);
          bySource.put(source, kept == null ? new TableSlot(source, namedClass) : kept);
        }
      }
      slots.addAll(bySource.values());
    }
    int left = sources.size() * settings.classes().size() - slots.size();
    if (left > 0) {
      problems.add(
          left
              + " tables are not kept, so their lookups search: the limit is "
              + InputLimits.PRECOMPUTED_ROUTES
              + " precomputed routes");
    }
  }

  public RoutingSettings settings() {
    return settings;
  }

  /** Class by class, in the order of the sources. */
  public List<TableSlot> slots() {
    return slots;
  }

  /** Returns the latest table, if there is one yet. Allocates nothing. */
  public @Nullable RouteTable table(String source, NamedClass namedClass) {
    TableSlot slot = slot(source, namedClass);
    return slot == null ? null : slot.table();
  }

  /** Has a table renewed before those that nothing waits for, until it is next replaced. */
  public void prioritize(String source, String className) {
    TableSlot slot = slot(source, className);
    if (slot != null && !slot.inDemand) {
      slot.inDemand = true;
    }
  }

  /** Returns the index of the node that a request means by {@code from}, or refuses. */
  public int requireFrom(String from, LinkState state) {
    if (from.isEmpty() && (named.size() != 1 || named.contains(RoutingSettings.EVERY_NODE))) {
      throw new BadInputException(
          "from is missing, and the daemon has "
              + (named.isEmpty() ? "no source" : "several sources"));
    }
    return state.requireNode("from", from.isEmpty() ? named.get(0) : from);
  }

  /** Whether the node with this id is a source, even if its tables are yet to come. */
  public boolean isSource(String id, LinkState state) {
    int node = state.findNode(id);
    return named.contains(RoutingSettings.EVERY_NODE)
        || named.stream().anyMatch(name -> state.findNode(name) == node);
  }

  /** The ids of the sources that exist. */
  public Set<String> sources() {
    return sources;
  }

  Collection<TableSlot> slots(NamedClass namedClass) {
    return byClassAndSource.getOrDefault(namedClass.name(), Map.of()).values();
  }

  @Nullable TableSlot slot(String source, String className) {
    return byClassAndSource.getOrDefault(className, Map.of()).get(source);
  }

  /** Counts the tables for which the heap has no room. */
  long leftOut() {
    return slots.stream().filter(TableSlot::isLeftOut).count();
  }

  List<String> named() {
    return named;
  }

  List<String> problems() {
    return problems;
  }

  @SuppressWarnings("ReferenceEquality") // A reload makes new classes, whose tables start afresh.
  private @Nullable TableSlot slot(String source, NamedClass namedClass) {
    TableSlot slot = slot(source, namedClass.name());
    return slot != null && slot.namedClass() == namedClass ? slot : null;
  }

  private void findSources(LinkState state) {
    for (String name : named) {
      if (name.equals(RoutingSettings.EVERY_NODE)) {
        state.network().nodes().forEach(node -> sources.add(node.id()));
      } else if (state.findNode(name) == Network.ABSENT) {
        problems.add("source " + SafeText.quote(name) + " is not in the network");
      } else {
        sources.add(state.requireId(name));
      }
    }
  }

  private void checkAvoided(NamedClass namedClass, Network network) {
    List<String> unknown = new ArrayList<>();
    namedClass.trafficClass().avoidNodes().stream()
        .filter(id -> network.nodeIndex(id) == Network.ABSENT)
        .forEach(id -> unknown.add("node " + SafeText.quote(id)));
    namedClass.trafficClass().avoidLinks().stream()
        .filter(id -> network.linkIndex(id) == Network.ABSENT)
        .forEach(id -> unknown.add("link " + SafeText.quote(id)));
    if (!unknown.isEmpty()) {
      problems.add(
          "class %s avoids ids that are not in the network: %s"
              .formatted(namedClass.name(), String.join(", ", unknown.stream().sorted().toList())));
    }
  }
}
