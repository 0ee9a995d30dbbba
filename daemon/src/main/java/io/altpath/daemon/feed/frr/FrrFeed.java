package io.altpath.daemon.feed.frr;

import com.google.common.collect.Iterables;
import io.altpath.daemon.files.frr.LinkIds;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.log.Log;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Polls FRR and hands the differences to the conductor. Its own thread does the work; any may ask
 * for the status.
 */
public final class FrrFeed implements Component {
  private static final long RECONNECT_NS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final long RECHECK_NS = TimeUnit.SECONDS.toNanos(1);

  /** Keeps FRR at most a tenth busy with us, however large its database. */
  private static final int REST_FOR_EACH_NS_OF_READING = 9;

  private enum State {
    CONNECTING,
    LIVE,
    SETTLING,
    STALE
  }

  private record Health(State state, long answeredNs, List<String> warnings) {}

  private final Conductor conductor;
  private final Consumer<String> routerIds;
  private final LongSupplier clockNs;
  private final FrrSettings settings;
  private final AgentThread thread = new AgentThread("frr", this::work);
  private volatile Health health;

  /** Links that FRR lacks for now, and when to give up on each. */
  private final Map<String, Long> awaited = new HashMap<>();

  private @Nullable FrrConnection connection;
  private FrrReading applied = FrrReading.NONE;
  private long checkedGeneration = -1;
  private long checkedNs;

  FrrFeed(
      FrrSettings settings, Conductor conductor, Consumer<String> routerIds, LongSupplier clockNs) {
    this.settings = settings;
    this.conductor = conductor;
    this.routerIds = routerIds;
    this.clockNs = clockNs;
    this.health = new Health(State.CONNECTING, clockNs.getAsLong(), List.of());
  }

  /** Starts a feed that tells {@code routerIds} which node FRR runs on. */
  public static FrrFeed start(
      FrrSettings settings, Conductor conductor, Consumer<String> routerIds) {
    FrrFeed feed = new FrrFeed(settings, conductor, routerIds, System::nanoTime);
    feed.thread.start();
    return feed;
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    Health now = health;
    double ageSeconds = (clockNs.getAsLong() - now.answeredNs) / 1e9;
    String state = EnumWords.of(now.state);
    PartStatus.Builder part = status.addPartsBuilder().setName("frr").setState(state);
    if (now.state == State.CONNECTING || now.state == State.STALE) {
      part.setSummary(state + " for " + Math.round(ageSeconds) + " s").addAllProblems(now.warnings);
    } else {
      part.setSummary(String.join("; ", Iterables.concat(List.of(state), now.warnings)));
    }
  }

  @Override
  public void close() {
    thread.close();
    disconnect();
  }

  /** Polls once, and returns the ns until the next poll. */
  long work() {
    try {
      FrrConnection frr = connection == null ? connect() : connection;
      long startNs = clockNs.getAsLong();
      FrrReading reading = frr.read();
      long readNs = clockNs.getAsLong();
      apply(reading, readNs);
      report(awaited.isEmpty() ? State.LIVE : State.SETTLING, readNs, reading.warnings());
      long restNs = Math.min(RECHECK_NS, REST_FOR_EACH_NS_OF_READING * (readNs - startNs));
      return Math.max(settings.poll().toNanos(), restNs);
    } catch (IOException e) {
      return fail(TextFile.describe(e));
    } catch (BadInputException e) {
      return fail(String.valueOf(e.getMessage()));
    } catch (CompletionException e) {
      return fail(
          "its topology is refused: " + (e.getCause() == null ? e : e.getCause()).getMessage());
    }
  }

  private void disconnect() {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (IOException e) {
      Log.warn("FRR: " + TextFile.describe(e));
    }
    connection = null;
  }

  private FrrConnection connect() throws IOException {
    FrrConnection frr = new FrrConnection(settings);
    connection = frr;
    awaitAllLinks(settings.settle().minus(frr.uptime()));
    return frr;
  }

  private void awaitAllLinks(Duration patience) {
    long deadlineNs = clockNs.getAsLong() + patience.toNanos();
    conductor.state().topology().getLinksList().stream()
        .filter(LinkIds::isFrrs)
        .forEach(link -> await(link, deadlineNs));
  }

  private void await(Link link, long deadlineNs) {
    awaited.merge(link.getId(), deadlineNs, (one, other) -> one - other > 0 ? one : other);
  }

  private void apply(FrrReading reading, long nowNs) {
    Topology topology = reading.topology();
    boolean changed = !topology.equals(applied.topology());
    if (changed) {
      awaitMissingRouters(topology, nowNs);
    }
    if (!awaited.isEmpty()) {
      topology.getLinksList().forEach(link -> awaited.remove(link.getId()));
      changed |= awaited.values().removeIf(deadlineNs -> nowNs - deadlineNs >= 0);
    }
    LinkState state = conductor.state();
    boolean recheck = state.generation() != checkedGeneration && nowNs - checkedNs >= RECHECK_NS;
    if (changed || recheck) {
      Differences differences = new Differences(applied.topology(), topology, awaited.keySet());
      if (differences.batchFor(state).getSerializedSize() > 0) {
        conductor.submit(differences::batchFor).join();
      }
      checkedGeneration = state.generation();
      checkedNs = nowNs;
    }
    if (!reading.routerId().isEmpty() && !reading.routerId().equals(applied.routerId())) {
      routerIds.accept(reading.routerId());
    }
    applied = reading;
  }

  /**
   * A dead router stays in the database, so one that is missing says more about FRR than about the
   * network. If all the others are, the protocol has been restarted within a running daemon.
   */
  private void awaitMissingRouters(Topology topology, long nowNs) {
    Set<String> routers =
        topology.getNodesList().stream().map(Node::getId).collect(Collectors.toSet());
    boolean restarted = routers.size() <= 1 && applied.topology().getNodesCount() > 2;
    Duration patience = restarted ? settings.settle() : settings.igp().absenceGrace();
    for (Link link : applied.topology().getLinksList()) {
      if (!routers.contains(link.getFrom()) || !routers.contains(link.getTo())) {
        await(link, nowNs + patience.toNanos());
      }
    }
  }

  private long fail(String cause) {
    disconnect();
    State state = health.state == State.CONNECTING ? State.CONNECTING : State.STALE;
    List<String> warnings = List.of(settings.socket() + ": " + cause);
    if (!warnings.equals(health.warnings)) {
      Log.warn("cannot read FRR, so the last topology stands: " + warnings.get(0));
    }
    health = new Health(state, health.answeredNs, warnings);
    return RECONNECT_NS;
  }

  private void report(State state, long nowNs, List<String> warnings) {
    if (state != health.state) {
      Log.info("FRR is " + EnumWords.of(state));
    }
    health = new Health(state, nowNs, warnings);
  }
}
