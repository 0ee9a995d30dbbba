package io.altpath.daemon.routing.lookup;

import com.google.common.collect.Lists;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.solver.Solver;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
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

  /** Routes without a table are searched for in every pass, which holds up the news of the rest. */
  static final int MAX_SEARCHED_ROUTES = 4096;

  private static final int ROW_BYTES = 200;
  private static final int DESTINATION_BYTES = 150;

  /** Hears of the routes whose answers have changed. */
  public interface Listener {
    /** Returns a hash of all that it would be told of an answer, but for the generation. */
    long fingerprint(LookupResult answer);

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
  private boolean awaitsTables;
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

  /** Estimates the heap that it keeps, by the end of the present pass. */
  public long heapBytes() {
    long routes = (long) rows.size() * destinations.size();
    return Long.BYTES * routes
        + (long) ROW_BYTES * rows.size()
        + (long) DESTINATION_BYTES * destinations.size();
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
    if (!inPass && !synced && !awaitsTables) {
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
    wanted = wantedRows(tables.tableSet());
    wanted.forEach(key -> rows.putIfAbsent(key, SentFingerprints.EMPTY));
    unvisited.addAll(rows.keySet());
  }

  /**
   * Chooses the rows of a pass. One that has no table still exists, so once it has been listed it
   * is searched for, or else the watch ends: it must never be reported gone.
   */
  private Set<Key> wantedRows(TableSet tableSet) {
    Set<Key> precomputed = new HashSet<>();
    awaitsTables = false;
    for (var slot : tableSet.slots()) {
      Key key = new Key(slot.source(), slot.namedClass().name());
      if (matches(from, key.from) && matches(className, key.className)) {
        if (slot.table() == null) {
          awaitsTables |= !slot.isLeftOut();
        } else {
          precomputed.add(key);
        }
      }
    }
    Set<Key> matching = new LinkedHashSet<>();
    for (String name : tableSet.settings().classes().keySet()) {
      for (String source : tableSet.sources()) {
        if (matches(from, source) && matches(className, name)) {
          matching.add(new Key(source, name));
        }
      }
    }
    if (isTooMany(matching.size() - precomputed.size())) {
      matching.removeIf(key -> !precomputed.contains(key) && !rows.containsKey(key));
      if (isTooMany(matching.size() - precomputed.size())
          || (matching.isEmpty() && !awaitsTables)) {
        throw new LimitExceededException(
            "more than "
                + MAX_SEARCHED_ROUTES
                + " of these routes have no table; watch fewer, or see the daemon's status");
      }
    } else {
      awaitsTables = false;
    }
    return matching;
  }

  private boolean isTooMany(long rowsWithoutTable) {
    return rowsWithoutTable * destinations.size() > MAX_SEARCHED_ROUTES;
  }

  private static boolean matches(String filter, String name) {
    return filter.isEmpty() || filter.equals(name);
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
    long fingerprint = answer == null ? NOT_SENT : listener.fingerprint(answer) | Long.MIN_VALUE;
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

  private static String idOf(String field, String name, LinkState state) {
    return name.isEmpty() ? "" : state.network().node(state.requireNode(field, name)).id();
  }
}
