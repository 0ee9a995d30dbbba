package io.altpath.daemon.app;

import io.altpath.daemon.api.metrics.MetricsSettings;
import io.altpath.daemon.api.tls.CertificateExpiry;
import io.altpath.daemon.api.tls.TlsSettings;
import io.altpath.daemon.api.transport.LimitSettings;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.holddown.HoldDownSettings;
import io.altpath.daemon.linkstate.journal.TopologyFingerprint;
import io.altpath.daemon.output.pcep.PcepSettings;
import io.altpath.daemon.routing.plan.PlanningSettings;
import io.altpath.daemon.routing.table.RoutingSettings;
import io.altpath.daemon.schema.AdminGroups;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.ColumnChoices;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Topology;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a daemon is told, checked. Reading it changes nothing.
 *
 * @param initial the state of the topology file, which is empty if there is none
 * @param fingerprint of that file
 * @param warnings what was defaulted, clamped or dropped in the topology and traffic files, the
 *     admin groups that no link is in, and the certificates that are not valid for another week
 */
public record Configuration(
    List<ListenAddress> listen,
    LinkState initial,
    TopologyFingerprint fingerprint,
    List<String> warnings,
    Optional<Path> stateDirectory,
    RoutingSettings routing,
    PlanningSettings planning,
    HoldDownSettings holdDown,
    LimitSettings limits,
    Optional<TlsSettings> tls,
    Optional<MetricsSettings> metrics,
    Optional<PcepSettings> pcep,
    RouterSettings router) {

  /** Reads a file, if one is given, and the files that it names. */
  public static Configuration read(@Nullable Path file, FlagOverrides flags) {
    ConfigTable root = file == null ? ConfigTable.parse("") : ConfigTable.read(file);
    return read(root, topology(root, flags), flags);
  }

  /** Configures a daemon inside another program. */
  public static Configuration of(Topology topology, String toml) {
    Topology resolved = TopologyMessages.resolve(topology, new Warnings());
    return read(ConfigTable.parse(toml), TopologyFile.of(resolved), FlagOverrides.NONE);
  }

  private static Configuration read(ConfigTable root, TopologyFile topology, FlagOverrides flags) {
    LinkState initial = LinkState.of(TopologyMessages.toRecord(topology.topology()));
    Optional<TlsSettings> tls = TlsSettings.read(root);
    Optional<Path> stateDirectory = root.path("state_dir");
    RoutingSettings routing =
        RoutingSettings.read(root, initial, flags.sources(), flags.period(), flags.defaultClass());
    PlanningSettings planning = PlanningSettings.read(root, routing.period(), initial.network());
    List<String> groupWarnings =
        routing.classes().values().stream()
            .flatMap(
                each ->
                    AdminGroups.warnings(each.name(), each.trafficClass(), initial.network())
                        .stream())
            .toList();
    List<String> expiring =
        tls.map(each -> new CertificateExpiry(each.credentials()).problems(Instant.now()))
            .orElse(List.of());
    Configuration configuration =
        new Configuration(
            listen(root, flags, tls.isPresent()),
            initial,
            new TopologyFingerprint(topology.topology(), topology.asVersion1()),
            Stream.of(
                    root.warningsOfEmptyValues(),
                    topology.warnings(),
                    groupWarnings,
                    planning.warnings(),
                    expiring)
                .flatMap(List::stream)
                .toList(),
            Optional.ofNullable(flags.stateDirectory()).or(() -> stateDirectory),
            routing,
            planning,
            HoldDownSettings.read(root),
            LimitSettings.read(root),
            tls,
            MetricsSettings.read(root),
            PcepSettings.read(root),
            RouterSettings.read(root, routing));
    root.refuseUnknownKeys();
    return configuration;
  }

  private static List<ListenAddress> listen(ConfigTable root, FlagOverrides flags, boolean hasTls) {
    List<ListenAddress> written = root.values("listen", ListenAddress::parse);
    List<ListenAddress> listen = flags.listen().isEmpty() ? written : flags.listen();
    Optional<String> fault =
        listen.stream()
            .filter(address -> !address.isLocal() && !hasTls)
            .map(address -> address + " is not loopback, so it requires a [tls] table")
            .findFirst();
    if (Set.copyOf(listen).size() < listen.size()) {
      fault = Optional.of("an address is given twice");
    }
    if (fault.isPresent()) {
      throw flags.listen().isEmpty()
          ? root.refuse("listen", fault.get())
          : new BadInputException("--listen: " + fault.get());
    }
    return listen.isEmpty() ? List.of(ListenAddress.defaultForServer()) : listen;
  }

  static TopologyFile topology(ConfigTable root, FlagOverrides flags) {
    ReadOptions given = flags.readOptions();
    Optional<Double> capacity = root.value("default_capacity_mbps", Quantity.BANDWIDTH::parse);
    Optional<Double> delay = root.value("default_delay_ms", Quantity.DELAY::parse);
    Optional<String> unit =
        root.value("delay_unit", text -> new ReadOptions(null, null, text))
            .map(ReadOptions::delayUnit);
    ColumnChoices columns = root.columns(ReadOptions::parseColumns);
    ReadOptions options =
        new ReadOptions(
            Optional.ofNullable(given.capacityMbps()).or(() -> capacity).orElse(null),
            Optional.ofNullable(given.delayMs()).or(() -> delay).orElse(null),
            Optional.ofNullable(given.delayUnit()).or(() -> unit).orElse(null),
            given.columns().isEmpty() ? columns : given.columns());
    Optional<Path> written = root.path("topology");
    if (flags.topology() != null) {
      return TopologyFile.read(flags.topology(), options);
    }
    try {
      return written
          .map(file -> TopologyFile.read(file, options))
          .orElse(TopologyFile.of(Topology.getDefaultInstance()));
    } catch (BadInputException e) {
      throw root.refuse("topology", String.valueOf(e.getMessage()));
    }
  }
}
