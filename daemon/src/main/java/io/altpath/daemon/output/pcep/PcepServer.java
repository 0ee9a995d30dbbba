package io.altpath.daemon.output.pcep;

import com.google.common.collect.Lists;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.ledger.PathBookings;
import io.altpath.daemon.policy.PolicyImpact;
import io.altpath.daemon.policy.PolicyPreview;
import io.altpath.daemon.policy.delegation.DelegationAgent;
import io.altpath.daemon.routing.table.RoutingSettings;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.daemon.support.tcp.PeerSettings;
import io.altpath.daemon.support.tcp.PeerTransport;
import io.altpath.daemon.wire.pcep.PcepEncoder;
import io.altpath.daemon.wire.pcep.PcepError;
import io.altpath.v1.LspStatus;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.ServerChannel;
import io.netty.channel.SimpleChannelInboundHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The PCE: listens for the configured PCCs, and keeps their paths. Any thread may call. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing follows from a close that fails.
public final class PcepServer implements Component, PolicyPreview {
  /** Of one peer: its session, and a few that are closing. */
  private static final int MAX_SOCKETS = 4;

  /** How many paths are listed in one turn of the event loop, between which failovers go out. */
  private static final int LISTED_AT_ONCE = 256;

  private final PeerTransport transport = new PeerTransport("pcep");
  private final EventLoop loop = transport.loop();
  private final PcepContext context;
  private final InetSocketAddress configuredAddress;
  private final Channel listener;
  private volatile Map<InetAddress, PcepPeer> peers = Map.of();
  private volatile int maxPaths;

  private volatile @Nullable InetAddress lastStranger;

  /**
   * Starts to listen, or refuses.
   *
   * @param routing gives the period and the hysteresis
   */
  public PcepServer(
      PcepSettings settings,
      Conductor conductor,
      PathBookings ledger,
      Supplier<RoutingSettings> routing,
      MemoryAccount memory,
      LongSupplier clockNs) {
    configuredAddress = settings.listen();
    context =
        new PcepContext(
            new DelegationAgent(conductor, ledger, routing, memory, loop, clockNs),
            conductor.events(),
            memory,
            () -> maxPaths,
            clockNs);
    try {
      listener = listen(settings);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    Log.info("pcep listens on " + address());
  }

  /** Where it listens, with the port that it got. */
  public HostAndPort address() {
    InetSocketAddress local = (InetSocketAddress) listener.localAddress();
    return HostAndPort.fromParts(InetAddresses.toAddrString(local.getAddress()), local.getPort());
  }

  /**
   * Takes new peers and limits, or returns false if it is to listen elsewhere. The sessions of the
   * peers that have not changed go on.
   */
  public boolean adopt(PcepSettings settings) {
    return settings.listen().equals(configuredAddress)
        && onLoop(
            () -> {
              PeerTransport.sign(listener, settings.peers());
              setPeers(settings);
              return true;
            });
  }

  /** Lists the paths of one peer, or of all for an empty name. It waits for the event loop. */
  public List<LspStatus> paths(String peerName) {
    List<PccPath> all =
        onLoop(
            () ->
                peers.values().stream()
                    .filter(peer -> peerName.isEmpty() || peer.name().equals(peerName))
                    .flatMap(peer -> Stream.ofNullable(peer.connection))
                    .flatMap(connection -> connection.paths().all().stream())
                    .toList());
    List<LspStatus> listed = new ArrayList<>();
    for (List<PccPath> some : Lists.partition(all, LISTED_AT_ONCE)) {
      listed.addAll(onLoop(() -> some.stream().map(PccPath::status).toList()));
    }
    return listed;
  }

  @Override
  public List<PolicyImpact> preview(
      Snapshot now, Snapshot hypothetical, BooleanSupplier cancelled) {
    return context.agent().preview(now, hypothetical, cancelled);
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    Collection<PcepPeer> all = peers.values();
    InetAddress stranger = lastStranger;
    PartStatus.Builder part =
        PartStatus.newBuilder()
            .setName("pcep")
            .setSummary(
                "on %s; %d of %d peers up%s"
                    .formatted(
                        address(),
                        all.stream().filter(PcepPeer::isUp).count(),
                        all.size(),
                        stranger == null
                            ? ""
                            : "; last turned away " + InetAddresses.toAddrString(stranger)));
    all.forEach(peer -> peer.addTo(status, part));

    status.addParts(part);
  }

  /** The routers keep their paths for a time of their own, so a restart moves nothing. */
  @Override
  public void close() {
    onLoop(
        () -> {
          peers.values().forEach(peer -> closeSession(peer, "the PCE is stopping"));
          context.agent().close();
          return true;
        });
    transport.close();
  }

  private Channel listen(PcepSettings settings) {
    ServerChannel channel = transport.newListener(settings.listen().getAddress());
    try {
      PeerTransport.sign(channel, settings.peers());
    } catch (BadInputException e) {
      channel.unsafe().closeForcibly();
      throw e.at("pcep");
    }
    setPeers(settings);
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channelFactory((ChannelFactory<ServerChannel>) () -> channel)
            .option(ChannelOption.SO_REUSEADDR, true)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel connection) {
                    accept(PeerTransport.markAsControl(connection));
                  }
                })
            .bind(settings.listen())
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      HostAndPort wanted =
          HostAndPort.fromParts(
              InetAddresses.toAddrString(settings.listen().getAddress()),
              settings.listen().getPort());
      throw new BadInputException(
          "cannot listen for PCEP on " + wanted + ": " + bound.cause().getMessage(), bound.cause());
    }
    return channel;
  }

  private void setPeers(PcepSettings settings) {
    Map<InetAddress, PcepPeer> next = new LinkedHashMap<>();
    for (PeerSettings wanted : settings.peers()) {
      PcepPeer old = peers.get(wanted.address());
      boolean same = old != null && old.settings.equals(wanted);
      next.put(wanted.address(), same ? old : new PcepPeer(wanted, context.events()));
    }
    peers.values().stream()
        .filter(old -> !old.equals(next.get(old.settings.address())))
        .forEach(old -> closeSession(old, "its configuration has changed"));
    peers = next;
    maxPaths = settings.maxPaths();
  }

  private void accept(Channel channel) {
    InetAddress address = ((InetSocketAddress) channel.remoteAddress()).getAddress();
    PcepPeer peer = peers.get(address);
    if (peer == null) {
      lastStranger = address;
    }
    if (peer == null || peer.sockets == MAX_SOCKETS) {
      channel.close();
      return;
    }
    peer.sockets++;
    channel.closeFuture().addListener(closed -> peer.sockets--);
    if (peer.connection != null) {
      peer.fault("it opened a second connection");
      peer.connection.session().probe(context.nowNs());
      channel.pipeline().addLast(new Refusal());
      return;
    }
    MemoryGrant memory = context.memory().open(MemoryUse.DELEGATIONS);
    if (memory.tryResize(PccPaths.SESSION_BYTES)) {
      peer.connection = new PccConnection(peer, context, channel, memory);
      channel.pipeline().addLast(peer.connection);
    } else {
      peer.fault("there is no memory for its session; raise the daemon's -Xmx");
      channel.close();
    }
  }

  private static void closeSession(PcepPeer peer, String why) {
    if (peer.connection != null) {
      peer.connection.session().close(why);
    }
  }

  private <T> T onLoop(Callable<T> task) {
    return loop.submit(task).syncUninterruptibly().getNow();
  }

  /** Answers a peer's second connection, and drops whatever it sends. */
  private static final class Refusal extends SimpleChannelInboundHandler<ByteBuf> {
    @Override
    public void channelActive(ChannelHandlerContext handler) {
      PccConnection.finish(handler.channel(), PcepEncoder.error(PcepError.SECOND_SESSION, null));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext handler, ByteBuf ignored) {}

    @Override
    public void exceptionCaught(ChannelHandlerContext handler, Throwable cause) {
      handler.close();
    }
  }
}
