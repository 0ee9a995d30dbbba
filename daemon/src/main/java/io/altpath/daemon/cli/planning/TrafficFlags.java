package io.altpath.daemon.cli.planning;

import io.altpath.daemon.cli.options.FlagConverters;
import io.altpath.daemon.files.traffic.TrafficOptions;
import io.altpath.daemon.support.input.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A mixin: the flags that say how to read a traffic file. The command itself names the file. */
public final class TrafficFlags {
  @Option(
      names = "--services",
      order = 26,
      paramLabel = "FILE",
      description = "Native traffic JSON that declares the services of a list of demands.")
  @Nullable Path services;

  @Option(
      names = "--call-bandwidth",
      order = 27,
      paramLabel = "MBPS",
      converter = FlagConverters.Bandwidth.class,
      description = "What one call takes, where no services are declared (1).")
  @Nullable Double callMbps;

  @Option(
      names = "--alpha",
      order = 28,
      paramLabel = "A",
      description = "A demand in Mb/s that would fill x calls offers x - A*sqrt(x) Erlangs (0).")
  @Nullable Double alpha;

  @Option(
      names = "--traffic-column",
      order = 29,
      paramLabel = "FIELD=NAME",
      description =
          "The column that gives a field of the demands, as in bandwidth_gbps=Peak. Repeatable.")
  List<String> columns = new ArrayList<>();

  public TrafficOptions toOptions() {
    try {
      return new TrafficOptions(services, callMbps, alpha, TrafficOptions.parseColumns(columns));
    } catch (BadInputException e) {
      throw e.at("--traffic-column");
    }
  }
}
