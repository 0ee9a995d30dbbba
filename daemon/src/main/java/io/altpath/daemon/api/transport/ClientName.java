package io.altpath.daemon.api.transport;

import com.google.common.base.Splitter;
import com.google.common.net.InetAddresses;
import io.altpath.daemon.api.tls.AccessControl;
import io.grpc.Context;
import io.netty.channel.Channel;
import io.netty.channel.epoll.EpollDomainSocketChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** Who is calling, in words for the history of events: "client monitor" or "user root". */
public final class ClientName {
  static final String UNKNOWN = "a client";

  /** Set while a service is handed a complete request, and in the tasks that it starts then. */
  static final Context.Key<String> KEY = Context.keyWithDefault("client", UNKNOWN);

  private static final Path PASSWD = Path.of("/etc/passwd");
  private static final Map<Integer, String> USERS = new ConcurrentHashMap<>();

  private ClientName() {}

  /** Names the client of the present call, which takes a single request. */
  public static String current() {
    return KEY.get();
  }

  static String of(Channel socket, @Nullable SSLSession tls) {
    if (tls != null) {
      return "client " + AccessControl.nameOf(tls);
    }
    if (socket.remoteAddress() instanceof InetSocketAddress peer) {
      return "client at " + InetAddresses.toAddrString(peer.getAddress());
    }
    try {
      return socket instanceof EpollDomainSocketChannel unix
          ? "user " + USERS.computeIfAbsent(unix.peerCredentials().uid(), ClientName::userName)
          : UNKNOWN;
    } catch (IOException closed) {
      return UNKNOWN;
    }
  }

  /** The JDK has no way from a user's number to its name. One from a directory keeps its number. */
  private static String userName(int uid) {
    String number = Integer.toUnsignedString(uid);
    try (Stream<String> users = Files.lines(PASSWD, StandardCharsets.ISO_8859_1)) {
      return users
          .map(Splitter.on(':')::splitToList)
          .filter(fields -> fields.size() > 2 && fields.get(2).equals(number))
          .map(fields -> fields.get(0))
          .findFirst()
          .orElse(number);
    } catch (IOException | UncheckedIOException unreadable) {
      return number;
    }
  }
}
