package io.altpath.daemon.routing.lookup;

import com.google.common.collect.Lists;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import io.altpath.solver.Solver;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One watcher's progress. It goes over its routes in passes, and reports those whose answer differs
 * from the last that it was sent. It keeps a fingerprint for each route and queues nothing, so a
 * reader that stalls costs no more than one that keeps up. For one thread.
 */
public final class RouteWatch {

  private static final long NOT_SENT = 0;
  private static final long FNV_PRIME = 0x100_0000_01B3L;

  /** Hears of the routes whose answers have changed. */
  public interface Listener {
    /** The answer is null if the route is gone with its node or class. */
    void changed(LookupQuery route, @Nullable LookupResult answer);

    /** The first, full listing is complete. */
    void synced();

    /** Whether it wants no more for now. */
    boolean isFull();
  }

  private record Key(String from, String className) {}

  /** The fingerprints sent for one source and class, by destination. */
  private static final class SentFingerprints {
    static final SentFingerprints EMPTY = new SentFingerprints(List.of(), new long[0]);

    final List<String> destinations;
    final long[] sent;

    SentFingerprints(List<String> destinations, long[] sent) {
      this.destinations = destinations;
      this.sent = sent;
    }
  }

  private final Lookups lookups;
  private final Conductor conductor;
  private final TableScheduler tables;
  private final String from;
  private final String to;
  private final String className;
  private final Map<Key, SentFingerprints> rows = new LinkedHashMap<>();
  private final Deque<Key> unvisited = new ArrayDeque<>();
  private Set<Key> wanted = Set.of();
  private List<String> destinations = List.of();
  private Set<String> destinationSet = Set.of();
  private long destinationsEpoch = -1;
  private boolean inPass;
  private boolean synced;
  private int position;

  /** Watches the routes that match a query. What that leaves empty matches everything. */
  public RouteWatch(
      LookupQuery filter, Lookups lookups, Conductor conductor, TableScheduler tables) {
    this.lookups = lookups;
    this.conductor = conductor;
    this.tables = tables;
    LinkState state = conductor.state();
    TableSet tableSet = tables.tableSet();
    this.from = idOf("from", filter.from(), state);
    this.to = idOf("to", filter.to(), state);
    this.className = filter.className();
    tableSet.settings().requireClass(className);
    if (!from.isEmpty() && !to.isEmpty()) {
      state.requireDestination(to, state.requireNode(from));
    }
    if (!from.isEmpty() && !tableSet.isSource(from, state)) {
      throw new BadInputException(
          "from: " + SafeText.quote(from) + " is not a source of the daemon, so it has no tables");
    }
  }

  /** Whether {@link #next} has a pass to finish. Otherwise it starts one. */
  public boolean isInPass() {
    return inPass;
  }

  /** Goes on until the listener is full, the pass ends or time is up. */
  public void next(Solver solver, BooleanSupplier timeIsUp, Listener listener) {
    if (!inPass) {
      startPass();
    }

    while (!unvisited.isEmpty() && !listener.isFull()) {
      if (step(unvisited.getFirst(), solver, listener) && timeIsUp.getAsBoolean()) {
        break;
      }
    }
    inPass = !unvisited.isEmpty();
    if (!inPass) {
      destinationSet = Set.of();
    }
    if (!inPass && !synced) {
      synced = true;
      listener.synced();
    }
  }

  private void startPass() {
    Snapshot snapshot = conductor.snapshot();
    if (snapshot.epoch() != destinationsEpoch) {
      destinationsEpoch = snapshot.epoch();
      Network network = snapshot.network();
      List<String> ids =
          to.isEmpty()
              ? List.copyOf(Lists.transform(network.nodes(), Node::id))
              : network.nodeIndex(to) == Network.ABSENT ? List.of() : List.of(to);
      destinations = ids.equals(destinations) ? destinations : ids;
    }
    wanted = new LinkedHashSet<>();
    for (TableSet.TableSlot slot : tables.tableSet().slots()) {
      String name = slot.namedClass().name();
      if ((from.isEmpty() || from.equals(slot.source()))
          && (className.isEmpty() || className.equals(name))
          && slot.table() != null) {
        wanted.add(new Key(slot.source(), name));
      }
    }
    wanted.forEach(key -> rows.putIfAbsent(key, SentFingerprints.EMPTY));
    unvisited.addAll(rows.keySet());
  }

  /** Handles one route. Returns whether that took a search or ended a row, and so took long. */
  @SuppressWarnings("ReferenceEquality") // The list is replaced only when it differs.
  private boolean step(Key key, Solver solver, Listener listener) {
    SentFingerprints row = Objects.requireNonNull(rows.get(key));
    boolean reshaping = row.destinations != destinations || !wanted.contains(key);
    if (position == row.sent.length) {
      position = 0;
      if (reshaping && wanted.contains(key)) {
        rows.put(key, reshaped(row));
      } else {
        unvisited.removeFirst();
        if (reshaping) {
          rows.remove(key);
        }
      }
      return true;
    }
    int index = position++;
    String destination = row.destinations.get(index);
    boolean stays = wanted.contains(key) && (!reshaping || isDestination(destination));
    LookupResult answer = stays ? answer(key, destination, solver) : null;
    long fingerprint = answer == null ? NOT_SENT : fingerprint(answer);
    if (fingerprint != row.sent[index]) {
      row.sent[index] = fingerprint;
      listener.changed(LookupQuery.of(key.from, destination, key.className), answer);
    }
    return answer != null && answer.selected().computed();
  }

  private boolean isDestination(String id) {
    if (destinationSet.isEmpty()) {
      destinationSet = Set.copyOf(destinations);
    }
    return destinationSet.contains(id);
  }

  /** Carries fingerprints over. The visit just ended has reported the nodes that are gone. */
  private SentFingerprints reshaped(SentFingerprints old) {
    Map<String, Long> sent = new LinkedHashMap<>();
    for (int i = 0; i < old.sent.length; i++) {
      sent.put(old.destinations.get(i), old.sent[i]);
    }
    return new SentFingerprints(
        destinations,
        destinations.stream().mapToLong(id -> sent.getOrDefault(id, NOT_SENT)).toArray());
  }

  /** Returns null if the route's source, destination or class is gone. */
  private @Nullable LookupResult answer(Key key, String destination, Solver solver) {
    Network network = conductor.snapshot().network();
    if (destination.equals(key.from)
        || network.nodeIndex(destination) == Network.ABSENT
        || network.nodeIndex(key.from) == Network.ABSENT) {
      return null;
    }
    try {
      return lookups.resolve(LookupQuery.of(key.from, destination, key.className), solver);
    } catch (BadInputException goneJustNow) {
      return null;
    }
  }

  private static long fingerprint(LookupResult answer) {
    NoPath noPath = answer.noPath();
    long hash = noPath != null ? mix(0, noPath.reason().name()) : answer.isDegraded() ? 2 : 1;
    return mix(mix(hash, answer.selected().path()), answer.selected().second()) | Long.MIN_VALUE;
  }

  private static long mix(long seed, @Nullable Path path) {
    long hash = seed * FNV_PRIME;
    for (int i = 0; path != null && i < path.hops(); i++) {
      hash = mix(hash, path.network().link(Network.linkOf(path.arc(i))).id());
      hash = mix(hash, path.network().node(path.node(i + 1)).id());
    }
    return hash;
  }

  private static long mix(long seed, String id) {
    long hash = (seed ^ id.length()) * FNV_PRIME;
    for (int i = 0; i < id.length(); i++) {
      hash = (hash ^ id.charAt(i)) * FNV_PRIME;
    }
    return hash;
  }

  private static String idOf(String field, String name, LinkState state) {
    return name.isEmpty() ? "" : state.network().node(state.requireNode(field, name)).id();
  }
}
