package io.altpath.daemon.cli.options;

import io.altpath.daemon.api.client.ConnectionProbe;
import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.api.tls.Credentials;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.daemon.support.input.BadInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A mixin: the flags that say how to reach a daemon. */
public final class ServerOptions {
  @Spec private CommandSpec spec;

  @Option(
      names = "--server",
      order = 80,
      paramLabel = "ADDRESS",
      description = "The daemon: unix:PATH or HOST:PORT. Default: one started with defaults.")
  @Nullable ListenAddress address;

  @Option(
      names = "--timeout",
      order = 81,
      paramLabel = "TIME",
      description = "How long to wait for the daemon, such as 5s.")
  @Nullable Duration timeout;

  @Option(
      names = "--tls-ca",
      order = 82,
      paramLabel = "PEM",
      description = "For mutual TLS: the authority that signed the daemon's certificate.")
  @Nullable Path authority;

  @Option(names = "--tls-cert", order = 83, paramLabel = "PEM", description = "Our certificate.")
  @Nullable Path certificate;

  @Option(names = "--tls-key", order = 84, paramLabel = "PEM", description = "Its private key.")
  @Nullable Path key;

  /** Refuses --server and warns of the rest, for a command that has something else to work on. */
  public void refuseBeside(String other) {
    if (address != null) {
      throw new BadInputException("give " + other + " or --server, not both");
    }
    IneffectiveFlags.warn(
        spec, List.of("--timeout", "--tls-ca", "--tls-cert", "--tls-key"), "with " + other);
  }

  public DaemonClient connect() {
    ListenAddress daemon = address == null ? ListenAddress.defaultForClient() : address;
    Credentials tls = credentials();
    if (tls != null && daemon.socket() != null) {
      throw new BadInputException("TLS is for a --server of the form HOST:PORT, not " + daemon);
    }
    ConnectionProbe.require(daemon, tls != null, timeout);
    return new DaemonClient(daemon, tls, timeout);
  }

  private @Nullable Credentials credentials() {
    if (authority == null && certificate == null && key == null) {
      return null;
    }
    if (authority == null || certificate == null || key == null) {
      throw new BadInputException("mutual TLS needs all of --tls-ca, --tls-cert and --tls-key");
    }
    return Credentials.read(authority, certificate, key);
  }
}
