package io.altpath.daemon.api.metrics;

import io.altpath.daemon.support.config.Address;
import io.altpath.daemon.support.config.Section;
import java.util.Optional;

/** The table {@code [metrics]}. */
public record MetricsSettings(Address listen) {
  /** Returns nothing if the configuration has no such table: metrics are then off. */
  public static Optional<MetricsSettings> read(Section root) {
    Section metrics = root.table("metrics");
    if (!metrics.isPresent()) {
      return Optional.empty();
    }
    Address listen =
        metrics.value("listen", Address::parse).orElseThrow(() -> metrics.missing("listen"));
    if (listen.socket() != null) {
      throw metrics.refuse("listen", "Prometheus needs HOST:PORT, not " + listen);
    }
    if (!listen.isLocal() && !root.table("tls").isPresent()) {
      throw metrics.refuse("listen", listen + " is not loopback, so it requires a [tls] table");
    }
    return Optional.of(new MetricsSettings(listen));
  }
}
