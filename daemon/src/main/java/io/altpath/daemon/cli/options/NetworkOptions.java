package io.altpath.daemon.cli.options;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.schema.ClassKind;
import io.altpath.daemon.schema.ClassMessages;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Suggestions;
import io.altpath.qos.TrafficClass;
import io.altpath.v1.ClassStatus;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.StatusResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A mixin: a network, of a file or of a daemon, and a class, by name or in flags. */
public final class NetworkOptions {
  private static final String DEFAULT_CLASS = "default";

  @Option(
      names = "--topology",
      order = 4,
      paramLabel = "FILE",
      description = "Work on this file, with no daemon.")
  public @Nullable Path file;

  @Option(
      names = "--class",
      order = 5,
      paramLabel = "NAME",
      description = "A class of the daemon, in place of the flags below.")
  public @Nullable String className;

  @Mixin public ClassOptions flags;
  @Mixin FileOptions files;
  @Mixin public ServerOptions server;

  /** Fetches a whole network and a ranked class, so that a daemon only has to hand them over. */
  public OfflineNetwork load() {
    TrafficClass inFlags = flags.ranked();
    checkConsistent(flags.isGiven());
    OfflineNetwork loaded = file == null ? fromDaemon(inFlags) : fromFile(file, inFlags);
    if (loaded.network().nodes().isEmpty()) {
      throw new BadInputException("the network has no nodes").at(loaded.title());
    }
    // A daemon's class may well avoid a link that has gone. In flags, that is a mistake.
    return flags.isGiven() ? loaded.withResolvedAvoidLists() : loaded;
  }

  /** Refuses flags that contradict each other, and warns of those that a file or daemon ignores. */
  public void checkConsistent(boolean classInFlags) {
    if (file != null && className != null && !className.equals(DEFAULT_CLASS)) {
      throw new BadInputException(
          "--class: only a daemon has named classes; with --topology, give the class in flags");
    }
    if (className != null && classInFlags) {
      throw new BadInputException("give a class by --class or in flags, not both");
    }
    if (file == null) {
      files.warnUnused("--topology");
    } else {
      server.refuseBeside("--topology");
    }
  }

  public OfflineNetwork fromFile(Path path, TrafficClass trafficClass) {
    String title = path.toString().equals("-") ? "standard input" : "" + path.getFileName();
    return new OfflineNetwork(title, files.read(path), trafficClass, List.of());
  }

  private OfflineNetwork fromDaemon(TrafficClass inFlags) {
    try (DaemonClient client = server.connect()) {
      StatusResponse status = client.call(stub -> stub.status(StatusRequest.getDefaultInstance()));
      TrafficClass chosen = flags.isGiven() ? inFlags : classByName(status.getClassesList());
      return new OfflineNetwork(
          "the daemon's view", client.topology(), chosen, status.getSourcesList());
    }
  }

  private TrafficClass classByName(List<ClassStatus> classes) {
    String name = Objects.requireNonNullElse(className, DEFAULT_CLASS);
    List<String> names = classes.stream().map(ClassStatus::getName).toList();
    if (!names.contains(name)) {
      throw Suggestions.unknown("class", name, names).at("--class");
    }
    ClassStatus found = classes.get(names.indexOf(name));
    if (found.getKind().equals(EnumWords.of(ClassKind.SPLIT))) {
      throw new BadInputException(
          "class " + SafeText.quote(name) + " is a split; give one path's bounds in flags instead");
    }
    return ClassMessages.ranked(found.getTrafficClass());
  }
}
