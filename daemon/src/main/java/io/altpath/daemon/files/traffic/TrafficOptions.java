package io.altpath.daemon.files.traffic;

import io.altpath.daemon.support.input.ColumnChoices;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a list of demands does not say about its calls. Each may be absent.
 *
 * @param services a native traffic file whose channel, services and alpha are used
 * @param callMbps the bandwidth of a call, where no services are declared
 * @param alpha overrides that of any file
 * @param columns which column or attribute is which
 */
public record TrafficOptions(
    @Nullable Path services,
    @Nullable Double callMbps,
    @Nullable Double alpha,
    ColumnChoices columns) {
  public static final TrafficOptions NONE = new TrafficOptions(null, null, null);

  public TrafficOptions(
      @Nullable Path services, @Nullable Double callMbps, @Nullable Double alpha) {
    this(services, callMbps, alpha, ColumnChoices.NONE);
  }

  /** Reads and checks choices such as "bandwidth_gbps=Peak". */
  public static ColumnChoices parseColumns(List<String> choices) {
    return choices.isEmpty() ? ColumnChoices.NONE : ColumnChoices.parse(choices, DemandColumns.ALL);
  }
}
