package io.altpath.daemon.cli.options;

import io.altpath.daemon.app.ConfiguredNetwork;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.v1.Topology;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that say how to read a topology file. The command itself names the file. */
public final class FileOptions {
  @Spec private CommandSpec spec;

  @Option(
      names = "--default-capacity",
      order = 75,
      paramLabel = "MBPS",
      description = "Capacity of links for which the file gives none (1000).")
  private @Nullable String capacity;

  @Option(
      names = "--default-delay",
      order = 76,
      paramLabel = "MS",
      description = "Delay of links for which the file gives no delay or length (unknown).")
  private @Nullable String delay;

  @Option(
      names = "--delay-unit",
      order = 77,
      paramLabel = "us|ms",
      description = "Unit of the delays in a REPETITA file (us). Rocketfuel maps need ms.")
  private @Nullable String delayUnit;

  @Option(
      names = "--column",
      order = 78,
      paramLabel = "FIELD=NAME",
      description =
          "The column or attribute that gives a field, as in delay_us=LinkDelay. Repeatable.")
  private List<String> columns = new ArrayList<>();

  public ReadOptions toOptions() {
    return new ReadOptions(
        parse("--default-capacity", Quantity.BANDWIDTH, capacity),
        parse("--default-delay", Quantity.DELAY, delay),
        delayUnit,
        parse("--column", ReadOptions::parseColumns, columns));
  }

  /** Reads and resolves a file, and prints its warnings on standard error. */
  public Topology read(Path path) {
    return warned(TopologyFile.read(path, toOptions()));
  }

  /** Likewise for a configuration and its topology, which a given file replaces. */
  public ConfiguredNetwork readConfigured(Path config, @Nullable Path topology) {
    ConfiguredNetwork configured = ConfiguredNetwork.read(config, topology, toOptions());
    warned(configured.topology());
    return configured;
  }

  /** Reads the topology of a file, of a configuration or of both. One must be given. */
  public Topology read(@Nullable Path topology, @Nullable Path config) {
    return config == null
        ? read(Objects.requireNonNull(topology))
        : readConfigured(config, topology).topology().topology();
  }

  private Topology warned(TopologyFile file) {
    file.warnings().forEach(warning -> Output.warn(spec, warning));
    return file.topology();
  }

  /** Warns of these flags, for a command that was given no file. */
  public void warnUnused(String missing) {
    IneffectiveFlags.warn(
        spec,
        List.of("--default-capacity", "--default-delay", "--delay-unit", "--column"),
        "without " + missing);
  }

  private static @Nullable Double parse(String flag, Quantity quantity, @Nullable String text) {
    return text == null ? null : parse(flag, quantity::parse, text);
  }

  private static <S, T> T parse(String flag, Function<S, T> parser, S given) {
    try {
      return parser.apply(given);
    } catch (BadInputException e) {
      throw e.at(flag);
    }
  }
}
