package io.altpath.daemon.cli.service;

import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.app.FlagOverrides;
import io.altpath.daemon.app.Lifecycle;
import io.altpath.daemon.cli.options.ClassOptions;
import io.altpath.daemon.cli.options.FileOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.support.config.ListenAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    header = "Run the daemon.",
    description =
        "Flags override the configuration file, and the class flags describe the class 'default'."
            + " SIGHUP reloads the file. With no topology, it starts empty and learns the network"
            + " over the API or from FRR.",
    footer = {
      "",
      "Examples:",
      "  altpath serve --topology config/europe.json --source Lisbon",
      "  altpath serve --config config/altpath.toml --listen 127.0.0.1:7447"
    })
public final class ServeCommand implements Callable<Integer> {
  @Option(names = "--config", order = 1, paramLabel = "FILE", description = "A TOML file.")
  @Nullable Path config;

  @Option(
      names = "--topology",
      order = 2,
      paramLabel = "FILE",
      description = "The network to start with.")
  @Nullable Path topology;

  @Option(
      names = "--source",
      order = 3,
      paramLabel = "NODE",
      description = "Precompute routes from this node, or from all with '*'. Repeatable.")
  List<String> sources = new ArrayList<>();

  @Option(
      names = "--listen",
      order = 4,
      paramLabel = "ADDRESS",
      description = "unix:PATH or HOST:PORT. Repeatable. Default: where the other commands look.")
  List<ListenAddress> listen = new ArrayList<>();

  @Option(
      names = "--period",
      order = 5,
      paramLabel = "TIME",
      description = "How often to recompute if anything has changed. Default 10s.")
  @Nullable Duration period;

  @Option(
      names = "--state-dir",
      order = 6,
      paramLabel = "DIR",
      description = "Keep acknowledged updates here across restarts.")
  @Nullable Path stateDirectory;

  @Mixin ClassOptions trafficClass;
  @Mixin FileOptions file;

  @Override
  public Integer call() throws InterruptedException {
    FlagOverrides flags =
        new FlagOverrides(
            listen,
            topology,
            file.toOptions(),
            stateDirectory,
            sources,
            period,
            trafficClass.overlay());
    Lifecycle.run(() -> Configuration.read(config, flags));
    return ExitStatus.DONE;
  }
}
