package io.altpath.daemon.feed.bgpls;

import static io.altpath.daemon.wire.bgp.SpeakerMessages.HEX;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.KEEPALIVE;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.bytes;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.open;

import com.google.common.collect.Lists;
import io.altpath.daemon.feed.Feed;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Journal;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.v1.StatusResponse;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;

/** Two peers, their RIB and its feed, with no socket or thread, on a clock that a test moves. */
final class SimulatedPeers implements AutoCloseable {
  static final String TOML =
      """
      [bgpls]
      local_as = 65000
      router_id = '192.0.2.100'
      hold_time = '9000s'
      peer.a = { address = '127.0.0.1', as = 65000 }
      peer.b = { address = '127.0.0.2', as = 65000 }
      """;

  final MemoryAccount memory;
  final Conductor conductor;
  final List<BgpPeer> peers = new ArrayList<>();
  final List<String> sent = new ArrayList<>();

  private final BgpLsSettings settings = BgpLsSettings.read(ConfigTable.parse(TOML)).orElseThrow();
  LinkStateRib rib;
  private Feed feed;
  private long nowNs;

  SimulatedPeers() {
    this(1 << 28);
  }

  SimulatedPeers(long memoryBytes) {
    memory = new MemoryAccount(memoryBytes);
    conductor =
        new Conductor(
            LinkState.EMPTY,
            Journal.NONE,
            new MemoryAccount(1 << 28),
            () -> nowNs,
            InstantSource.system());
    conductor.start();
    start();
  }

  /** Starts the feed anew, on the link state that the last one has left. */
  void restart() {
    feed.close();
    rib.close();
    start();
  }

  /** Opens a session, and has the peer send some messages. */
  void connect(int peer, String... messages) {
    peers
        .get(peer)
        .connected(
            new BgpPeer.Connection() {
              @Override
              public void send(byte[] message) {
                sent.add(HEX.formatHex(message).substring(36));
              }

              @Override
              public void close() {}
            });
    send(peer, open(65000, 0, "0aff0001", "010440040047"), KEEPALIVE, String.join("", messages));
  }

  void send(int peer, String... messages) {
    peers.get(peer).receive(bytes(messages));
    feed.work();
  }

  void lose(int peer) {
    peers.get(peer).disconnected("lost");
    feed.work();
  }

  void pass(long ms) {
    nowNs += ms * 1_000_000;
    peers.forEach(BgpPeer::tick);
    rib.expire(nowNs);
    feed.work();
  }

  StatusResponse status() {
    StatusResponse.Builder status = StatusResponse.newBuilder();
    feed.addTo(status);
    peers.forEach(peer -> peer.addTo(status, status.getPartsBuilder(0)));
    return status.build();
  }

  /** Returns the feed's state, and the third byte of each link's first address. */
  String summary() {
    return status().getParts(0).getState()
        + " "
        + Lists.transform(linkIds(), id -> id.replaceAll("10\\.0\\.(\\d+).*", "$1"));
  }

  List<String> linkIds() {
    return conductor.state().topology().links().stream().map(LinkRecord::id).sorted().toList();
  }

  LinkRecord linkRecord(String id) {
    return conductor.state().topology().links().get(conductor.state().network().linkIndex(id));
  }

  NodeRecord nodeRecord(String id) {
    return conductor.state().node(conductor.state().network().nodeIndex(id));
  }

  @Override
  public void close() {
    feed.close();
    conductor.close();
  }

  private void start() {
    rib = new LinkStateRib(2, settings.feed().settle(), memory);
    feed =
        new Feed(
            settings.feed(),
            new BgpLsSource(settings, rib, () -> nowNs),
            conductor,
            self -> {},
            () -> nowNs);
    peers.clear();
    for (int index = 0; index < 2; index++) {
      peers.add(new BgpPeer(settings, index, rib, conductor.events(), () -> nowNs));
    }
  }
}
