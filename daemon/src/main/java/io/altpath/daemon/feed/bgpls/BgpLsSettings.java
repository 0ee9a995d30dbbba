package io.altpath.daemon.feed.bgpls;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import com.google.common.primitives.Ints;
import io.altpath.daemon.feed.FeedOverrides;
import io.altpath.daemon.feed.FeedSettings;
import io.altpath.daemon.model.igp.IgpTopology;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.tcp.PeerSettings;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The table {@code [bgpls]}.
 *
 * @param igp the one whose topology is wanted, if the peers tell of several
 */
public record BgpLsSettings(
    long localAs,
    int routerId,
    int holdSeconds,
    Optional<ExportedIgp> igp,
    List<Peer> peers,
    FeedSettings feed) {
  static final String NAME = "bgpls";

  private static final int BGP_PORT = 179;
  private static final long MAX_AS = 0xFFFF_FFFFL;
  private static final int MAX_PEERS = 64;

  /** A table {@code [bgpls.peer.NAME]}. */
  record Peer(PeerSettings common, int port, long as, Optional<InetAddress> source) {
    InetSocketAddress socketAddress() {
      return new InetSocketAddress(common.address(), port);
    }

    String address() {
      return InetAddresses.toUriString(common.address()) + ":" + port;
    }
  }

  /** Returns nothing if the configuration has no such table. */
  public static Optional<BgpLsSettings> read(ConfigTable root) {
    ConfigTable table = root.table(NAME);
    if (!table.isPresent()) {
      return Optional.empty();
    }
    long localAs =
        table.integer("local_as", 1, MAX_AS).orElseThrow(() -> table.missing("local_as"));
    int routerId =
        table
            .value("router_id", BgpLsSettings::parseRouterId)
            .orElseThrow(() -> table.missing("router_id"));
    long holdSeconds = table.duration("hold_time").map(Duration::toSeconds).orElse(90L);
    if (holdSeconds < 3 || holdSeconds > 0xFFFF) {
      throw table.refuse("hold_time", "must be from 3s to 65535s");
    }
    return Optional.of(
        new BgpLsSettings(
            localAs,
            routerId,
            (int) holdSeconds,
            table.value("igp", word -> EnumWords.parse("igp", word, ExportedIgp.values())),
            readPeers(table),
            new FeedSettings(
                NAME,
                "BGP-LS",
                "its peers",
                // A change wakes the feed, so this is only for its deadlines.
                Duration.ofMillis(250),
                table.duration("settle").orElse(Duration.ofSeconds(60)),
                // Unlike a router's database, BGP-LS withdraws a router that has died.
                Duration.ZERO,
                table
                    .integer("class_type", 0, 7)
                    .map(Long::intValue)
                    .orElse(IgpTopology.DEFAULT_CLASS_TYPE),
                FeedOverrides.read(table))));
  }

  private static List<Peer> readPeers(ConfigTable bgpls) {
    Map<String, Peer> peers = new LinkedHashMap<>();
    bgpls
        .namedTables("peer")
        .forEach(
            (name, table) -> {
              Peer peer = readPeer(name, table);
              Peer other = peers.put(peer.address(), peer);
              if (other != null) {
                throw table.refuse(
                    "address", "the peer " + SafeText.quote(other.common.name()) + " has it too");
              }
            });
    if (peers.isEmpty() || peers.size() > MAX_PEERS) {
      throw bgpls.refuse("needs from 1 to " + MAX_PEERS + " tables [bgpls.peer.NAME]");
    }
    return List.copyOf(peers.values());
  }

  private static Peer readPeer(String name, ConfigTable table) {
    InetSocketAddress address =
        table
            .value("address", BgpLsSettings::parseAddress)
            .orElseThrow(() -> table.missing("address"));
    Optional<InetAddress> source = table.value("source_address", IpAddresses::parse);
    if (source.isPresent()
        && AddressFamily.of(source.get()) != AddressFamily.of(address.getAddress())) {
      throw table.refuse("source_address", "the peer's address is of the other family");
    }
    return new Peer(
        PeerSettings.read(name, address.getAddress(), table),
        address.getPort(),
        table.integer("as", 1, MAX_AS).orElseThrow(() -> table.missing("as")),
        source);
  }

  private static InetSocketAddress parseAddress(String text) {
    HostAndPort parts = HostAndPort.fromString(text).withDefaultPort(BGP_PORT);
    if (parts.getPort() == 0 || !IpAddresses.isAddress(parts.getHost())) {
      throw new BadInputException(
          SafeText.quote(text) + " is not an IP address and a port, such as 192.0.2.1:179");
    }
    return new InetSocketAddress(IpAddresses.parse(parts.getHost()), parts.getPort());
  }

  private static int parseRouterId(String text) {
    if (IpAddresses.parse(text) instanceof Inet4Address id && !id.isAnyLocalAddress()) {
      return Ints.fromByteArray(id.getAddress());
    }
    throw new BadInputException("a router id is an IPv4 address other than 0.0.0.0");
  }
}
