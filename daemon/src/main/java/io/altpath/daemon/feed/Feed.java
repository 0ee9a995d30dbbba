package io.altpath.daemon.feed;

import com.google.common.collect.Iterables;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.model.TopologyRecord;
import io.altpath.daemon.model.commands.FeedUpdate;
import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.agent.DutyCycle;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.daemon.support.log.Log;
import io.altpath.graph.Network;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Polls a source of link state, and hands what has changed to the conductor. Its own thread does
 * the work; any may ask for the status.
 */
public final class Feed implements Component {
  private static final long RECONNECT_NS = TimeUnit.MILLISECONDS.toNanos(250);

  /** How often it puts back what others have changed of its links. */
  private static final long RECHECK_NS = TimeUnit.SECONDS.toNanos(1);

  /** Keeps the source at most a tenth busy with us, however large its database. */
  private static final int REST_PER_READING = 9;

  /** How much rest may be put off, so that a change is not kept waiting by the one before it. */
  private static final Duration DEFERRED_REST = Duration.ofSeconds(1);

  /** The least pause for each router. The IGP's own SPF takes about as long, so little is lost. */
  private static final long POLL_PER_ROUTER_NS = TimeUnit.MICROSECONDS.toNanos(25);

  private static final String INTERNAL_ERROR = "internal error; the daemon's log has more";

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
  private final DutyCycle working;
  private long dueNs;
  private boolean wasComplete;
  private boolean connected;
  private boolean hasApplied;
  private final FeedTopology converter;
  private final FeedReconciler reconciler;
  private @Nullable FeedReport report;
  private @Nullable ForwardingView view;
  private String localRouter = "";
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
    this.thread = new AgentThread(settings.name(), this::workWhenDue);
    this.dueNs = clockNs.getAsLong();
    this.working = new DutyCycle(1, DEFERRED_REST, dueNs);
    this.health = new Health(State.CONNECTING, clockNs.getAsLong(), List.of());
    this.awaited = new AwaitedLinks(settings);
    this.converter = new FeedTopology(settings);
    this.reconciler = new FeedReconciler(settings.name());
    this.reading =
        new DutyCycle(REST_PER_READING, DEFERRED_REST.multipliedBy(2), clockNs.getAsLong());
  }

  public Feed start() {
    thread.start();
    return this;
  }

  /**
   * Says that the source has news, which is then read before the next poll. Any thread may call.
   */
  public void wake() {
    thread.wake();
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
    withdrawView();
  }

  /**
   * Polls once, and returns the ns until the next poll. Only for a caller that has not started it.
   */
  public long work() {
    long startNs = clockNs.getAsLong();
    try {
      boolean first = !connected;
      if (first) {
        Duration uptime = source.connect();
        connected = true;
        awaited.awaitAll(conductor.state(), uptime, clockNs.getAsLong());
      }
      FeedReport latest = source.read();
      long readNs = clockNs.getAsLong();
      apply(latest, readNs);
      boolean settled = awaited.isEmpty() && latest.extent() != FeedReport.Extent.PARTLY_STALE;
      State state = settled ? State.LIVE : State.SETTLING;
      if (state != health.state) {
        String message = settings.title() + " is " + EnumWords.of(state);
        Log.info(message);
        conductor.events().record(EventKind.FEED, settings.name(), settings.name(), message);
      }
      health = new Health(state, readNs, warnings);
      long pauseNs =
          Math.max(settings.poll().toNanos(), POLL_PER_ROUTER_NS * topology.nodes().size());
      // The first reading is of everything, and is not repeated.
      return first ? pauseNs : rest(pauseNs, startNs, readNs);
    } catch (IOException e) {
      fail(TextFile.describe(e));
    } catch (BadInputException e) {
      fail(String.valueOf(e.getMessage()));
    } catch (CompletionException e) {
      fail("its topology is refused: " + (e.getCause() == null ? e : e.getCause()).getMessage());
    } catch (CancellationException stopping) {
      disconnect();
    } catch (RuntimeException fault) {
      // Otherwise it would stay "live", and policies would steer by a view that no longer changes.
      if (!health.warnings.contains(settings.address() + ": " + INTERNAL_ERROR)) {
        Log.error("reading " + settings.title() + " failed", fault);
      }
      fail(INTERNAL_ERROR);
    }
    return rest(RECONNECT_NS, startNs, clockNs.getAsLong());
  }

  /** However often it is woken, it rests for as long as it has worked, but for bad news. */
  private long workWhenDue() {
    long startNs = clockNs.getAsLong();
    long waitNs = Math.min(dueNs - startNs, working.restNs(startNs));
    if (waitNs > 0 && !source.hasBadNews()) {
      return waitNs;
    }
    long pauseNs = work();
    long endNs = clockNs.getAsLong();
    working.worked(endNs - startNs, endNs);
    dueNs = endNs + pauseNs;
    return pauseNs;
  }

  private long rest(long leastNs, long startNs, long endNs) {
    reading.worked(endNs - startNs + reading.restNs(endNs) / REST_PER_READING, endNs);
    return Math.max(leastNs, reading.restNs(endNs) - DEFERRED_REST.toNanos());
  }

  @SuppressWarnings("ReferenceEquality") // A source repeats its report while nothing changes.
  private void apply(FeedReport latest, long nowNs) {
    TopologyRecord next = latest == report ? topology : resolve(latest);
    ForwardingView nextView =
        latest == report ? view : ForwardingView.of(latest.database(), latest.links());
    boolean changed = next != topology;
    if (changed) {
      awaited.awaitMissingRouters(topology, next, nowNs);
    }
    if (!wasComplete && latest.extent() == FeedReport.Extent.COMPLETE) {
      wasComplete = true;
      awaited.giveUp(nowNs);
    }
    changed |= awaited.expire(next, nowNs);
    Snapshot now = conductor.snapshot();
    LinkState state = now.state();
    // Of two feeds, the first to give a view keeps its place.
    ForwardingView wanted = now.igp() == null || now.igp() == view ? nextView : now.igp();
    if (changed
        || wanted != now.igp()
        || (state.generation() != checkedGeneration && nowNs - checkedNs >= RECHECK_NS)) {
      Set<String> kept = awaited.ids();
      boolean overrules = !hasApplied;
      Function<LinkState, FeedUpdate> update =
          held -> reconciler.updateFor(held, next, kept, overrules);
      if (wanted != now.igp() || !update.apply(state).isEmpty()) {
        // The reconciler is the conductor's until this returns.
        conductor.submit(update, wanted).join();
      }
      hasApplied |= !next.links().isEmpty();
      checkedGeneration = state.generation();
      // The reconciler has yet to see its own change, which the next failure should not wait for.
      checkedNs = changed ? nowNs - RECHECK_NS : nowNs;
    }
    String self = latest.database().self();
    if (!self.equals(localRouter)
        && conductor.state().network().nodeIndex(self) != Network.ABSENT) {
      localRouter = self;
      localRouters.accept(self);
    }
    report = latest;
    view = nextView;
    topology = next;
  }

  private TopologyRecord resolve(FeedReport latest) {
    Warnings found = new Warnings();
    latest.warnings().forEach(found::add);
    TopologyRecord resolved = converter.next(latest, found);
    warnings = found.lines();
    return resolved;
  }

  private void fail(String cause) {
    disconnect();
    if (clockNs.getAsLong() - health.answeredNs >= source.viewLife().toNanos()) {
      withdrawView();
    }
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
  }

  private void withdrawView() {
    if (view != null && view.equals(conductor.snapshot().igp())) {
      FeedUpdate nothing =
          new FeedUpdate(settings.name(), false, List.of(), List.of(), List.of(), List.of());
      try {
        conductor.submit(state -> nothing, null).join();
      } catch (CancellationException stopped) {
        // With the conductor gone, nothing reads the view.
      }
    }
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
