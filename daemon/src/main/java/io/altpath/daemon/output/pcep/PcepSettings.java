package io.altpath.daemon.output.pcep;

import com.google.common.net.HostAndPort;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.tcp.PeerSettings;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The table {@code [pcep]}.
 *
 * @param maxPaths how many paths and open requests one peer may have
 */
public record PcepSettings(InetSocketAddress listen, int maxPaths, List<PeerSettings> peers) {
  private static final int DEFAULT_MAX_PATHS = 16_384;

  /** As many as there are PLSP-IDs. */
  private static final int MAX_PATHS = (1 << 20) - 1;

  /** Returns nothing if the configuration has no such table. */
  public static Optional<PcepSettings> read(ConfigTable root) {
    ConfigTable pcep = root.table("pcep");
    if (!pcep.isPresent()) {
      return Optional.empty();
    }
    InetSocketAddress listen =
        pcep.value("listen", PcepSettings::parseListen).orElseThrow(() -> pcep.missing("listen"));
    Map<InetAddress, PeerSettings> peers = new LinkedHashMap<>();
    pcep.namedTables("peer")
        .forEach(
            (name, table) -> {
              InetAddress address =
                  table
                      .value("address", IpAddresses::parse)
                      .orElseThrow(() -> table.missing("address"));
              boolean bothFamilies =
                  listen.getAddress() instanceof Inet6Address
                      && listen.getAddress().isAnyLocalAddress();
              if (!bothFamilies
                  && (address instanceof Inet4Address)
                      != (listen.getAddress() instanceof Inet4Address)) {
                throw table.refuse(
                    "address", "pcep.listen is of the other family; [::] listens for both");
              }
              PeerSettings other = peers.put(address, PeerSettings.read(name, address, table));
              if (other != null) {
                throw table.refuse(
                    "address", "the peer " + SafeText.quote(other.name()) + " has it too");
              }
            });
    int maxPaths =
        pcep.integer("max_paths", 1, MAX_PATHS).map(Long::intValue).orElse(DEFAULT_MAX_PATHS);
    return Optional.of(new PcepSettings(listen, maxPaths, List.copyOf(peers.values())));
  }

  private static InetSocketAddress parseListen(String text) {
    HostAndPort parts = HostAndPort.fromString(text);
    if (!parts.hasPort() || !IpAddresses.isAddress(parts.getHost())) {
      throw new BadInputException(
          SafeText.quote(text) + " is not an IP address and a port, such as 192.0.2.100:4189");
    }
    return new InetSocketAddress(IpAddresses.parse(parts.getHost()), parts.getPort());
  }
}
