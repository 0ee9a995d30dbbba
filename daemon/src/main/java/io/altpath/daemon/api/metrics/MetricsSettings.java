package io.altpath.daemon.api.metrics;

import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.config.ListenAddress;
import java.util.Optional;

/** The table {@code [metrics]}. */
public record MetricsSettings(ListenAddress listen) {
  /** Returns nothing if the configuration has no such table: metrics are then off. */
  public static Optional<MetricsSettings> read(ConfigTable root) {
    ConfigTable metrics = root.table("metrics");
    if (!metrics.isPresent()) {
      return Optional.empty();
    }
    ListenAddress listen =
        metrics.value("listen", ListenAddress::parse).orElseThrow(() -> metrics.missing("listen"));
    if (listen.socket() != null) {
      throw metrics.refuse("listen", "Prometheus needs HOST:PORT, not " + listen);
    }
    if (!listen.isLocal() && !root.table("tls").isPresent()) {
      throw metrics.refuse("listen", listen + " is not loopback, so it requires a [tls] table");
    }
    return Optional.of(new MetricsSettings(listen));
  }
}
