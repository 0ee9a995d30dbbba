package io.altpath.daemon.app;

import io.altpath.daemon.api.metrics.MetricsServer;
import io.altpath.daemon.api.server.Backend;
import io.altpath.daemon.api.server.RpcServer;
import io.altpath.daemon.api.tls.AccessControl;
import io.altpath.daemon.feed.Feed;
import io.altpath.daemon.feed.bgpls.BgpLsFeed;
import io.altpath.daemon.feed.carrier.CarrierFeed;
import io.altpath.daemon.feed.frr.FrrSource;
import io.altpath.daemon.feed.measure.MeasureFeed;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Journal;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.events.EventHistory;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.linkstate.events.EventLogger;
import io.altpath.daemon.linkstate.journal.StateDirectory;
import io.altpath.daemon.linkstate.ledger.PathBookings;
import io.altpath.daemon.linkstate.ledger.Reservations;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.output.counters.PolicyCounters;
import io.altpath.daemon.output.kernel.KernelOutput;
import io.altpath.daemon.output.pcep.PcepServer;
import io.altpath.daemon.policy.PolicyPreview;
import io.altpath.daemon.policy.load.PolicyTraffic;
import io.altpath.daemon.policy.steering.PolicyAgent;
import io.altpath.daemon.routing.admission.CallAdmitter;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.daemon.routing.plan.Replanner;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.v1.MemoryStatus;
import io.altpath.v1.StatusResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A running daemon: its components, wired together. Any thread may call. */
public final class Daemon implements AutoCloseable {
  private final long startNs = System.nanoTime();
  private final Map<String, Object> restartOnlySettings;
  private final Components components;
  private final Conductor conductor;
  private final TableScheduler tables;
  private final Replanner planner;
  private final Lookups lookups;
  private final @Nullable AccessControl access;
  private final RpcServer server;
  private final MemoryAccount memory;
  private final List<ListenAddress> addresses;
  private boolean closed;

  private Daemon(
      Configuration config, Components components, RpcServer server, MemoryAccount memory) {

    this.components = components;
    this.server = server;
    this.memory = memory;
    LinkState initial = config.initial();
    Journal journal = Journal.NONE;
    List<ReservationRecord> held = List.of();
    if (config.stateDirectory().isPresent()) {
      StateDirectory state =
          components.add(
              StateDirectory.open(config.stateDirectory().get(), initial, config.fingerprint()));
      initial = state.restored();
      journal = state;
      held = state.reservations();
    }
    conductor =
        components.add(
            new Conductor(initial, journal, memory, System::nanoTime, InstantSource.system()));
    conductor.configure(config.holdDown());
    conductor.events().record(EventKind.START, "", "start", "the daemon has started");
    components.add(EventLogger.start(conductor.events()));
    conductor.start();
    tables = components.add(new TableScheduler(conductor, config.routing(), System::nanoTime));
    tables.start();
    planner =
        components.add(new Replanner(config.planning(), conductor::snapshot, System::nanoTime));
    lookups = new Lookups(conductor, tables, planner);
    Reservations reservations =
        components.add(
            new Reservations(
                conductor,
                held,
                new CallAdmitter(tables, planner),
                planner.estimator(),
                System::nanoTime));
    conductor.setStage(reservations).join();
    access = config.tls().map(AccessControl::new).orElse(null);
    declareComponents(config.stateDirectory(), reservations.paths());
    components.start(config);
    server.prepare(
        new Backend(
            conductor,
            tables,
            lookups,
            planner,
            reservations,
            () -> components.running(PolicyPreview.class),
            () -> components.running(PcepServer.class),
            this::status),
        access);
    tables.awaitFirst();
    planner.start();
    addresses = server.listen();
    // Hashing a large topology need not delay the first answer.
    restartOnlySettings = restartOnlySettings(config);
  }

  /** Returns once lookups can be answered, or refuses having left nothing running. */
  public static Daemon start(Configuration config) {
    return start(config, MemoryAccount.ofHeap());
  }

  static Daemon start(Configuration config, MemoryAccount memory) {
    RpcServer server = new RpcServer(config.listen(), config.limits(), memory);
    Components components = new Components();
    try {
      return new Daemon(config, components, server, memory);
    } catch (RuntimeException e) {
      server.close();
      components.close();
      throw e;
    }
  }

  private void declareComponents(Optional<Path> stateDirectory, PathBookings ledger) {
    components.addRestartable(
        "metrics",
        Configuration::metrics,
        each -> new MetricsServer(each, this::status, access)::close);
    LocalRouter router = new LocalRouter(conductor, tables);
    components.addRestartable(
        "frr",
        config -> config.router().frr(),
        each ->
            new Feed(each.feed(), new FrrSource(each), conductor, router::learn, System::nanoTime)
                .start());
    components.addRestartable(
        "bgpls",
        config -> config.router().bgpls(),
        each -> new BgpLsFeed(each, conductor, System::nanoTime));
    components.addRestartable(
        "carrier",
        config -> Optional.of(config.router().watchesCarrier()).filter(wanted -> wanted),
        wanted -> new CarrierFeed(conductor, router::id));
    components.addRestartable(
        "measure",
        config -> config.router().measure(),
        each -> new MeasureFeed(each, conductor, router::id, stateDirectory));
    components.addRestartable("counters", config -> config.router().counted(), PolicyCounters::new);
    components.addRestartable(
        "forwarding",
        config -> config.router().forwarding(),
        each ->
            PolicyAgent.start(
                each.policies(),
                KernelOutput.start(each),
                conductor,
                lookups,
                router::id,
                this::peakBps));
    components.addRestartable(
        "pcep",
        Configuration::pcep,
        each ->
            new PcepServer(each, conductor, ledger, lookups::settings, memory, System::nanoTime),
        PcepServer::adopt);
  }

  private OptionalLong peakBps(String policy) {
    return components.running(PolicyTraffic.class).stream()
        .findAny()
        .orElse(PolicyTraffic.UNKNOWN)
        .peakBps(policy);
  }

  EventHistory events() {
    return conductor.events();
  }

  /** The first of its addresses. */
  public ListenAddress address() {
    return addresses.get(0);
  }

  /** Where it listens, with the ports that it got. */
  public List<ListenAddress> addresses() {
    return addresses;
  }

  /** By the name of each agent, a counter that keeps changing while it is healthy. */
  public Map<String, LongSupplier> progress() {
    return Map.of("conductor", conductor::progress, "solver", tables::progress);
  }

  /** Applies a configuration without dropping a call. What takes a restart is logged and left. */
  public synchronized void reload(Configuration next) {
    if (closed) {
      return;
    }
    if (next.tls().isPresent() != (access != null)) {
      throw new BadInputException("adding or removing [tls] takes a restart");
    }
    if (access != null) {
      access.reconfigure(next.tls().orElseThrow());
    }
    conductor.configure(next.holdDown());
    tables.configure(next.routing());
    planner.configure(next.planning());
    server.configure(next.limits());
    components.reconfigure(next);
    restartOnlySettings(next)
        .forEach(
            (what, wanted) -> {
              if (!wanted.equals(restartOnlySettings.get(what))) {
                Log.warn(what + " has changed, which takes effect at the next start");
              }
            });
  }

  public StatusResponse status() {
    StatusResponse.Builder status =
        StatusResponse.newBuilder()
            .setVersion(
                Objects.requireNonNullElse(
                    Daemon.class.getPackage().getImplementationVersion(), "(unpackaged)"))
            .setUptimeSeconds((System.nanoTime() - startNs) / 1e9);
    components.addTo(status);
    server.addTo(status);
    addMemory(status);
    if (access != null) {
      access.expiry().addTo(status, Instant.now());
    }
    return status.build();
  }

  /** Stops taking calls, applies and saves the updates that wait, and stops every component. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      server.close();
      components.close();
    }
  }

  private void addMemory(StatusResponse.Builder status) {
    MemoryStatus.Builder account =
        status
            .getMemoryBuilder()
            .setLimitBytes(memory.limitBytes())
            .setRevocations(memory.revocations());
    for (MemoryUse use : MemoryUse.values()) {
      account.putReservedBytes(EnumWords.of(use), memory.usedBytes(use));
    }
    // A state or a topology file opens whole, even if it would have been refused as an update.
    if (memory.usedBytes(MemoryUse.NETWORK) > memory.limitBytes()) {
      status
          .addPartsBuilder()
          .setName("memory")
          .setSummary("overdrawn")
          .addProblems(
              "the network alone takes more than the account has; raise the daemon's -Xmx");
    }
  }

  /** The topology goes by its fingerprint, so that the first network need not stay in memory. */
  private static Map<String, Object> restartOnlySettings(Configuration config) {
    return Map.of(
        "listen", config.listen(),
        "state_dir", config.stateDirectory(),
        "the topology file", config.fingerprint().value());
  }
}
