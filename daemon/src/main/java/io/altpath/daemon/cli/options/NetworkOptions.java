package io.altpath.daemon.cli.options;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.app.ConfiguredNetwork;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.NodeNames;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.schema.AdminGroups;
import io.altpath.daemon.schema.ClassKind;
import io.altpath.daemon.schema.ClassMessages;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Suggestions;
import io.altpath.graph.Network;
import io.altpath.v1.ClassStatus;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.TrafficClass;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A mixin: a network, of a file or of a daemon, and a class, by name or in flags. */
public final class NetworkOptions {
  private static final String WITHOUT_IGP =
      "segment lists here go by the daemon's topology, not by its view of the IGP, so paths and"
          + " findings may differ from its own; 'altpath routes' shows those";

  @Spec private CommandSpec spec;

  @Option(
      names = "--topology",
      order = 4,
      paramLabel = "FILE",
      description = "Work on this file, with no daemon.")
  public @Nullable Path file;

  @Option(
      names = "--config",
      order = 4,
      paramLabel = "FILE",
      description = "Work on this configuration's topology and classes, with no daemon.")
  public @Nullable Path config;

  @Option(
      names = "--class",
      order = 5,
      paramLabel = "NAME",
      description = "A class of the daemon or of --config, in place of the flags below.")
  public @Nullable String className;

  @Mixin public ClassOptions flags;
  @Mixin FileOptions files;
  @Mixin public ServerOptions server;

  /** A network as it was read or fetched, with the classes and sources that came with it. */
  private record Input(
      String title, Topology topology, Map<String, NamedClass> classes, List<String> sources) {}

  /** Whether the network comes from files, and not from a daemon. */
  public boolean hasFile() {
    return file != null || config != null;
  }

  /** Reads or fetches a whole network with its classes, so that a daemon only hands them over. */
  public OfflineNetwork load() {
    return load(flags.isGiven() ? flags.message() : null, false);
  }

  /**
   * Likewise, for a command with class flags of its own.
   *
   * @param inFlags what all the class flags say, or null if none was given
   * @param asSplit whether the selected class is wanted for a split, whatever its kind
   */
  public OfflineNetwork load(@Nullable TrafficClass inFlags, boolean asSplit) {
    NamedClass ofFlags = checkFlags(inFlags, asSplit);
    Input input = hasFile() ? readFiles() : fetch();
    Network network = TopologyMessages.toNetwork(input.topology);
    if (network.nodes().isEmpty()) {
      throw new BadInputException("the network has no nodes").at(input.title);
    }
    NodeNames names = NodeMessages.names(input.topology.getNodesList());
    boolean isNamed = inFlags == null && !input.classes.isEmpty();
    // A daemon's class may well avoid a link that has gone. In flags, that is a mistake.
    NamedClass selected =
        isNamed
            ? configuredClass(input.classes, asSplit)
            : ClassOptions.withFlagNames(
                () -> ofFlags.with(each -> ClassMessages.avoidingKnown(each, network, names::id)));

    List<NamedClass> classes =
        isNamed && className == null ? List.copyOf(input.classes.values()) : List.of(selected);
    if (isNamed) {
      AdminGroups.warnings(selected.name(), selected.trafficClass(), network).forEach(this::warn);
    } else {
      warnOfGroupFlags(selected, network);
    }
    String caveat = !hasFile() && selected.trafficClass().limitsSegments() ? WITHOUT_IGP : "";
    if (!caveat.isEmpty()) {
      warn(caveat);
    }
    boolean needsSegmentView =
        classes.stream().anyMatch(each -> each.trafficClass().limitsSegments());
    return new OfflineNetwork(
        input.title,
        input.topology,
        needsSegmentView
            ? LinkState.of(TopologyMessages.toRecord(input.topology)).network()
            : network,
        names,
        selected,
        classes,
        input.sources,
        caveat);
  }

  /**
   * Refuses flags that are wrong or contradict each other, and warns of those that a file or a
   * daemon ignores. Returns the class of the flags. See {@link #load(TrafficClass, boolean)}.
   */
  public NamedClass checkFlags(@Nullable TrafficClass inFlags, boolean asSplit) {
    TrafficClass message = Objects.requireNonNullElse(inFlags, TrafficClass.getDefaultInstance());
    NamedClass ofFlags =
        ClassOptions.withFlagNames(() -> NamedClass.of(NamedClass.DEFAULT_NAME, message, asSplit));
    boolean isOtherClass = className != null && !className.equals(NamedClass.DEFAULT_NAME);
    if (file != null && config == null && isOtherClass) {
      throw new BadInputException(
          "--class: a topology file has no named classes; add --config, or give the class in flags");
    }
    if (className != null && inFlags != null) {
      throw new BadInputException("give a class by --class or in flags, not both");
    }
    if (hasFile()) {
      server.refuseBeside(file == null ? "--config" : "--topology");
    } else {
      files.warnUnused("--topology");
    }
    return ofFlags;
  }

  /** Warns of each admin group in the flags that no link is in. */
  public void warnOfGroupFlags(NamedClass ofFlags, Network network) {
    for (String warning : AdminGroups.warnings(ofFlags.trafficClass(), network)) {
      warn(ClassOptions.withFlagName(warning));
    }
  }

  private Input readFiles() {
    if (config == null) {
      Path path = Objects.requireNonNull(file);
      return new Input(title(path), files.read(path), Map.of(), List.of());
    }
    ConfiguredNetwork configured = files.readConfigured(config, file);
    return new Input(
        title(file == null ? config : file),
        configured.topology().topology(),
        configured.routing().classes(),
        configured.routing().sources());
  }

  private Input fetch() {
    try (DaemonClient client = server.connect()) {
      StatusResponse status = client.call(stub -> stub.status(StatusRequest.getDefaultInstance()));
      Map<String, NamedClass> classes = new LinkedHashMap<>();
      for (ClassStatus each : status.getClassesList()) {
        boolean isSplit = each.getKind().equals(EnumWords.of(ClassKind.SPLIT));
        classes.put(each.getName(), NamedClass.of(each.getName(), each.getTrafficClass(), isSplit));
      }
      return new Input("the daemon's view", client.topology(), classes, status.getSourcesList());
    }
  }

  private NamedClass configuredClass(Map<String, NamedClass> classes, boolean asSplit) {
    String name = Objects.requireNonNullElse(className, NamedClass.DEFAULT_NAME);
    NamedClass found = classes.get(name);
    if (found == null) {
      throw Suggestions.unknown("class", name, classes.keySet()).at("--class");
    }
    Set<String> avoidedIds = found.trafficClass().avoidNodes();
    return asSplit
        ? NamedClass.of(name, found.given(), true)
            .with(each -> each.toBuilder().avoidNodes(avoidedIds).build())
        : found;
  }

  private static String title(Path path) {
    return path.toString().equals("-") ? "standard input" : String.valueOf(path.getFileName());
  }

  private void warn(String warning) {
    Output.warn(spec, warning);
  }
}
