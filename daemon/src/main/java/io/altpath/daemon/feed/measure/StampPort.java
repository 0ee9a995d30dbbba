package io.altpath.daemon.feed.measure;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Throwables;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.wire.stamp.StampPacket;
import io.altpath.daemon.wire.stamp.StampReflector;
import io.altpath.daemon.wire.stamp.StampSender;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.IntegerUnixChannelOption;
import io.netty.channel.unix.RawUnixChannelOption;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The STAMP sockets of one interface. They are bound to the device, since a source address does not
 * keep a packet to its link, and they hear only the neighbours on it.
 */
final class StampPort implements AutoCloseable {
  private static final int DEVICE_NAME_BYTES = 16;
  private static final ChannelOption<ByteBuffer> BIND_TO_DEVICE =
      new RawUnixChannelOption("SO_BINDTODEVICE", 1, 25, DEVICE_NAME_BYTES);

  /** A neighbour that applies GTSM takes no other. */
  private static final int TTL = 255;

  private static final ChannelOption<Integer> IP_TTL = new IntegerUnixChannelOption("IP_TTL", 0, 2);
  private static final ChannelOption<Integer> IPV6_HOPS =
      new IntegerUnixChannelOption("IPV6_UNICAST_HOPS", 41, 16);
  private static final int NETWORK_CONTROL_TOS = 0xC0;

  private record Session(InetSocketAddress target, StampSender sender, StampReflector reflector) {}

  private final MeasureSettings settings;
  private final EventLoop loop;
  private final String device;
  private final IntSupplier sessionIds;

  private final List<String> problems = new ArrayList<>();
  private volatile @Nullable Channel probes;
  private @Nullable Channel replies;
  private volatile Map<LocalLink, Session> sessions = Map.of();
  private volatile Map<InetAddress, Session> byNeighbour = Map.of();

  StampPort(String device, MeasureSettings settings, EventLoop loop, IntSupplier sessionIds) {
    this.sessionIds = sessionIds;
    this.settings = settings;
    this.loop = loop;
    this.device = device;
  }

  /** Says which sockets could not be opened, and why. */
  List<String> problems() {
    return problems;
  }

  /**
   * Sets the links on this interface. Those that it has already keep their sessions. Opens the
   * sockets that are not open.
   */
  void setLinks(Collection<LocalLink> links) {
    problems.clear();
    if (settings.probe() && probes == null) {
      probes = open(0, false);
    }
    if (settings.reflect() && replies == null) {
      replies = open(settings.port(), true);
    }
    Map<LocalLink, Session> next = new HashMap<>();
    Map<InetAddress, Session> addressed = new HashMap<>();
    for (LocalLink link : links) {
      if (!link.neighbour().isEmpty()) {
        Session session = Objects.requireNonNullElseGet(sessions.get(link), () -> newSession(link));
        next.put(link, session);
        link.neighbour().forEach(address -> addressed.put(address, session));
      }
    }
    sessions = next;
    byNeighbour = addressed;
  }

  @Nullable StampSender sender(LocalLink link) {
    Session session = sessions.get(link);
    return session == null ? null : session.sender;
  }

  /** Sends each neighbour the probe that is due. Only on the event loop. */
  void probe() {
    Channel channel = probes;
    if (channel != null) {
      for (Session session : sessions.values()) {
        if (session.sender.isDue()) {
          long ntpTime = StampPacket.ntpTime(Instant.now());
          send(channel, session.sender.probe(System.nanoTime(), ntpTime), session.target);
        }
      }
    }
  }

  @Override
  public void close() {
    close(probes);
    close(replies);
  }

  private static void close(@Nullable Channel channel) {
    if (channel != null) {
      channel.close().awaitUninterruptibly();
    }
  }

  private Session newSession(LocalLink link) {
    return new Session(
        new InetSocketAddress(link.neighbour().get(0), settings.port()),
        new StampSender((short) sessionIds.getAsInt(), settings.probeInterval()),
        new StampReflector(System.nanoTime()));
  }

  private @Nullable Channel open(int port, boolean reflects) {
    Channel channel = null;
    try {
      channel = new EpollDatagramChannel();
      loop.register(channel).syncUninterruptibly();
      channel
          .config()
          .setOption(
              BIND_TO_DEVICE,
              ByteBuffer.wrap(Arrays.copyOf(device.getBytes(UTF_8), DEVICE_NAME_BYTES)));
      channel.config().setOption(ChannelOption.IP_TOS, NETWORK_CONTROL_TOS);
      channel.config().setOption(IP_TTL, TTL);
      channel.pipeline().addLast(new Receiver(reflects));
      ChannelFuture bound = channel.bind(new InetSocketAddress(port)).awaitUninterruptibly();
      if (!bound.isSuccess()) {
        throw new ChannelException(bound.cause());
      }
      if (((InetSocketAddress) channel.localAddress()).getAddress() instanceof Inet6Address) {
        channel.config().setOption(IPV6_HOPS, TTL);
      }
      return channel;
    } catch (ChannelException e) {
      close(channel);
      problems.add(
          (reflects ? "cannot answer probes on port " + port : "cannot send probes")
              + ": "
              + Throwables.getRootCause(e).getMessage());
      return null;
    }
  }

  /** A packet that cannot leave is a lost one. It must not wait, or it would be a late one. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private static void send(Channel channel, ByteBuffer packet, InetSocketAddress to) {
    if (channel.bytesBeforeUnwritable() > channel.config().getWriteBufferHighWaterMark() - 1) {
      channel.writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(packet), to));
    }
  }

  private final class Receiver extends SimpleChannelInboundHandler<DatagramPacket> {
    private final boolean reflects;

    Receiver(boolean reflects) {
      this.reflects = reflects;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      long nowNs = System.nanoTime();
      Session session = byNeighbour.get(packet.sender().getAddress());
      if (session == null) {
        return;
      }
      ByteBuffer bytes = packet.content().nioBuffer().slice();
      if (!reflects) {
        session.sender.receive(bytes, nowNs);
        return;
      }
      ByteBuffer reply =
          session.reflector.reflect(bytes, nowNs, StampPacket.ntpTime(Instant.now()));
      if (reply != null) {
        send(context.channel(), reply, packet.sender());
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      // An interface that goes reports an error, which the missing replies show as well.
      if (!(cause instanceof IOException)) {
        Log.error("a STAMP packet on " + device + " was not handled", cause);
      }
    }
  }
}
