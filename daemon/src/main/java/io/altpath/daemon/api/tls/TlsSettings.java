package io.altpath.daemon.api.tls;

import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.BadInputException;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The table {@code [tls]}, with its files read.
 *
 * @param readers the identities that may read
 * @param updaters those that may also update
 */
public record TlsSettings(Credentials credentials, Set<String> readers, Set<String> updaters) {
  /** Returns nothing if the configuration has no such table. */
  public static Optional<TlsSettings> read(ConfigTable root) {
    ConfigTable tls = root.table("tls");
    if (!tls.isPresent()) {
      return Optional.empty();
    }
    List<X509Certificate> authorities = load(tls, "ca", Credentials::certificates);
    List<X509Certificate> chain = load(tls, "cert", Credentials::certificates);
    PrivateKey key = load(tls, "key", file -> Credentials.key(file, chain.get(0)));
    Set<String> readers = Set.copyOf(tls.strings("readers"));
    Set<String> updaters = Set.copyOf(tls.strings("updaters"));
    if (readers.isEmpty() && updaters.isEmpty()) {
      throw tls.refuse("nobody is let in: list identities in readers or updaters");
    }
    return Optional.of(
        new TlsSettings(new Credentials(authorities, chain, key), readers, updaters));
  }

  private static <T> T load(ConfigTable tls, String key, Function<Path, T> reader) {
    Path file = tls.path(key).orElseThrow(() -> tls.missing(key));
    try {
      return reader.apply(file);
    } catch (BadInputException e) {
      throw tls.refuse(key, String.valueOf(e.getMessage()));
    }
  }
}
