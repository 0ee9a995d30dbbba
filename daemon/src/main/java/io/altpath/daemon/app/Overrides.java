package io.altpath.daemon.app;

import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.support.config.Address;
import io.altpath.v1.TrafficClass;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What the command line says in place of the file. Null or empty leaves it to the file. */
public record Overrides(
    List<Address> listen,
    @Nullable Path topology,
    ReadOptions readOptions,
    @Nullable Path stateDirectory,
    List<String> sources,
    @Nullable Duration period,
    UnaryOperator<TrafficClass> defaultClass) {
  public static final Overrides NONE =
      new Overrides(List.of(), null, ReadOptions.NONE, null, List.of(), null, given -> given);
}
