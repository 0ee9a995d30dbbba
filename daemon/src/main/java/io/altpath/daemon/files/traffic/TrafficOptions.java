package io.altpath.daemon.files.traffic;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a list of demands does not say about its calls. Each may be absent.
 *
 * @param services a native traffic file whose channel, services and alpha are used
 * @param callMbps the bandwidth of a call, where no services are declared
 * @param alpha overrides that of any file
 */
public record TrafficOptions(
    @Nullable Path services, @Nullable Double callMbps, @Nullable Double alpha) {
  public static final TrafficOptions NONE = new TrafficOptions(null, null, null);
}
