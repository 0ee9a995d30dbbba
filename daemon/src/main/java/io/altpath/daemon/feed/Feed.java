package io.altpath.daemon.feed;

import com.google.common.collect.Iterables;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.TopologyRecord;
import io.altpath.daemon.model.pairing.DirectionPair;
import io.altpath.daemon.model.pairing.DirectionPairing;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.agent.DutyCycle;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.daemon.support.log.Log;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Polls a source of link state, and hands what has changed to the conductor. Its own thread does
 * the work; any may ask for the status.
 */
public final class Feed implements Component {
  private static final long RECONNECT_NS = TimeUnit.MILLISECONDS.toNanos(250);

  /** How often it puts back what others have changed of its links. */
  private static final long RECHECK_NS = TimeUnit.SECONDS.toNanos(1);

  private enum State {
    CONNECTING,
    LIVE,
    SETTLING,
    STALE
  }

  private record Health(State state, long answeredNs, List<String> warnings) {}

  private final FeedSettings settings;
  private final FeedSource source;
  private final Conductor conductor;
  private final Consumer<String> localRouters;
  private final LongSupplier clockNs;
  private final AgentThread thread;
  private volatile Health health;

  // The rest belongs to the feed's thread.
  private final AwaitedLinks awaited;
  private final DutyCycle reading;
  private boolean connected;
  private boolean hasApplied;
  private FeedReport report = FeedReport.NONE;
  private TopologyRecord topology = TopologyRecord.EMPTY;
  private List<String> warnings = List.of();
  private long checkedGeneration = -1;
  private long checkedNs;

  /** Makes a feed that tells {@code localRouters} which node its source runs on. */
  public Feed(
      FeedSettings settings,
      FeedSource source,
      Conductor conductor,
      Consumer<String> localRouters,
      LongSupplier clockNs) {
    this.settings = settings;
    this.source = source;
    this.conductor = conductor;
    this.localRouters = localRouters;
    this.clockNs = clockNs;
    this.thread = new AgentThread(settings.name(), this::work);
    this.health = new Health(State.CONNECTING, clockNs.getAsLong(), List.of());
    this.awaited = new AwaitedLinks(settings);
    // Keeps the source at most a tenth busy with us, however large its database.
    this.reading = new DutyCycle(9, Duration.ofSeconds(1), clockNs.getAsLong());
  }

  public Feed start() {
    thread.start();
    return this;
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    Health now = health;
    double ageSeconds = (clockNs.getAsLong() - now.answeredNs) / 1e9;
    String state = EnumWords.of(now.state);
    PartStatus.Builder part = status.addPartsBuilder().setName(settings.name()).setState(state);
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

  /**
   * Polls once, and returns the ns until the next poll. Only for a caller that has not started it.
   */
  public long work() {
    try {
      if (!connected) {
        Duration uptime = source.connect();
        connected = true;
        awaited.awaitAll(conductor.state(), uptime, clockNs.getAsLong());
      }
      long startNs = clockNs.getAsLong();
      FeedReport latest = source.read();
      long readNs = clockNs.getAsLong();
      reading.worked(readNs - startNs, readNs);
      apply(latest, readNs);
      State state = awaited.isEmpty() ? State.LIVE : State.SETTLING;
      if (state != health.state) {
        String message = settings.title() + " is " + EnumWords.of(state);
        Log.info(message);
        conductor.events().record(EventKind.FEED, settings.name(), settings.name(), message);
      }
      health = new Health(state, readNs, warnings);
      return Math.max(settings.poll().toNanos(), reading.restNs(readNs));
    } catch (IOException e) {
      return fail(TextFile.describe(e));
    } catch (BadInputException e) {
      return fail(String.valueOf(e.getMessage()));
    } catch (CompletionException e) {
      return fail(
          "its topology is refused: " + (e.getCause() == null ? e : e.getCause()).getMessage());
    }
  }

  @SuppressWarnings("ReferenceEquality") // A source repeats its report while nothing changes.
  private void apply(FeedReport latest, long nowNs) {
    TopologyRecord next = latest == report ? topology : resolve(latest);
    boolean changed = next != topology && !next.equals(topology);
    if (changed) {
      awaited.awaitMissingRouters(topology, next, nowNs);
    }
    changed |= awaited.expire(next, nowNs);
    LinkState state = conductor.state();
    if (changed || (state.generation() != checkedGeneration && nowNs - checkedNs >= RECHECK_NS)) {
      var reconciler = new FeedReconciler(settings.name(), next, awaited.ids(), !hasApplied);
      if (!reconciler.updateFor(state).isEmpty()) {
        conductor.submit(reconciler::updateFor).join();
      }
      hasApplied |= !next.links().isEmpty();
      checkedGeneration = state.generation();
      checkedNs = nowNs;
    }
    if (!latest.localRouter().isEmpty() && !latest.localRouter().equals(report.localRouter())) {
      localRouters.accept(latest.localRouter());
    }
    report = latest;
    topology = next;
  }

  private TopologyRecord resolve(FeedReport latest) {
    Warnings found = new Warnings();
    latest.warnings().forEach(found::add);
    List<LinkRecord> links =
        DirectionPairing.pair(latest.routers(), latest.directions(), found).stream()
            .map(DirectionPair::toRecord)
            .toList();
    TopologyRecord resolved =
        settings.overrides().over(new TopologyRecord(latest.routers(), links), found);
    warnings = found.lines();
    return resolved;
  }

  private long fail(String cause) {
    disconnect();
    State state = health.state == State.CONNECTING ? State.CONNECTING : State.STALE;
    List<String> problems = List.of(settings.address() + ": " + cause);
    if (!problems.equals(health.warnings)) {
      Log.warn(
          "cannot read " + settings.title() + ", so the last topology stands: " + problems.get(0));
    }
    if (state != health.state) {
      String message = settings.title() + " is stale: " + problems.get(0);
      conductor.events().record(EventKind.FEED, settings.name(), settings.name(), message);
    }
    health = new Health(state, health.answeredNs, problems);
    return RECONNECT_NS;
  }

  private void disconnect() {
    connected = false;
    try {
      source.disconnect();
    } catch (IOException e) {
      Log.warn(settings.title() + ": " + TextFile.describe(e));
    }
  }
}
