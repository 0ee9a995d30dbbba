package io.altpath.daemon.app;

import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.v1.TrafficClass;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What the command line says in place of the file. Null or empty leaves it to the file. */
public record FlagOverrides(
    List<ListenAddress> listen,
    @Nullable Path topology,
    ReadOptions readOptions,
    @Nullable Path stateDirectory,
    List<String> sources,
    @Nullable Duration period,
    UnaryOperator<TrafficClass> defaultClass) {
  public static final FlagOverrides NONE =
      new FlagOverrides(List.of(), null, ReadOptions.NONE, null, List.of(), null, given -> given);
}
