package io.altpath.daemon.support.tcp;

import com.google.common.base.Throwables;
import io.altpath.daemon.support.input.BadInputException;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** One event loop for a protocol's sessions, and TCP channels for it that can be signed. */
public final class PeerTransport implements AutoCloseable {
  private static final int NETWORK_CONTROL = 0xC0;

  private final boolean epoll = Epoll.isAvailable();
  private final EventLoopGroup group;

  public PeerTransport(String threadName) {
    group =
        new MultiThreadIoEventLoopGroup(
            1,
            new DefaultThreadFactory(threadName, true),
            epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
  }

  public EventLoop loop() {
    return group.next();
  }

  /** Makes a listener. It must be signed before it is bound. */
  public ServerChannel newListener(InetAddress local) {
    // Keys for IPv4 peers are set in another way on a socket of both families.
    return epoll ? new EpollServerSocketChannel(family(local)) : new NioServerSocketChannel();
  }

  /** Makes a client's channel. It must be signed before it connects. */
  public Channel newClient(InetAddress remote) {
    return markAsControl(epoll ? new EpollSocketChannel(family(remote)) : new NioSocketChannel());
  }

  /** Gives a connection's packets DSCP CS6, as routers give their own (RFC 4271, appendix E). */
  public static Channel markAsControl(Channel connection) {
    connection.config().setOption(ChannelOption.IP_TOS, NETWORK_CONTROL);
    return connection;
  }

  /**
   * Gives a channel the keys of these peers in place of its last ones, or refuses. The kernel then
   * drops whatever they send unsigned, but still lets any other address connect.
   */
  public static void sign(Channel channel, Collection<PeerSettings> peers) {
    Map<InetAddress, byte[]> keys = new HashMap<>();
    peers.forEach(peer -> peer.key().ifPresent(key -> keys.put(peer.address(), key.bytes())));
    try {
      if (!channel.config().setOption(EpollChannelOption.TCP_MD5SIG, keys) && !keys.isEmpty()) {
        throw new BadInputException("TCP-MD5 needs Linux on x86-64 or AArch64");
      }
    } catch (ChannelException e) {
      throw new BadInputException(
          "the kernel refuses TCP-MD5: " + Throwables.getRootCause(e).getMessage(), e);
    }
  }

  /** Closes every channel, and waits for the loop to end. */
  @Override
  public void close() {
    group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private static SocketProtocolFamily family(InetAddress address) {
    return address instanceof Inet4Address ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
  }
}
