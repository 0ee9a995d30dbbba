package io.altpath.daemon.feed.frr;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.util.concurrent.Uninterruptibles;
import io.altpath.daemon.files.frr.TeDatabaseSample;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Answers on a vty socket as router 1's ospfd and isisd would. */
final class FakeFrr implements AutoCloseable {
  private final Map<String, String> replies = new ConcurrentHashMap<>();
  private final Path socket;
  private final Thread thread;

  FakeFrr(Path socket, TeDatabaseSample dump) throws IOException {
    this.socket = socket;
    show(dump);
    ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    server.bind(UnixDomainSocketAddress.of(socket));
    thread = new Thread(() -> serve(server));
    thread.start();
  }

  void show(TeDatabaseSample dump) {
    for (Igp igp : Igp.values()) {
      reply(igp.showTeDatabase(), dump.database());
      reply(igp.showOwnVertex(), TeDatabaseSample.vertex(1));
    }
    reply(Igp.OSPF.showLinkStates(), dump.routerLsas());
    reply(Igp.ISIS.showLinkStates(), "");
  }

  void reply(String command, String text) {
    replies.put(command, text);
  }

  @Override
  public void close() throws IOException {
    thread.interrupt();
    Uninterruptibles.joinUninterruptibly(thread);
    Files.deleteIfExists(socket);
  }

  private void serve(ServerSocketChannel server) {
    try (server) {
      while (true) {
        try (SocketChannel client = server.accept()) {
          ByteBuffer command = ByteBuffer.allocate(256);
          while (client.read(command.clear()) > 0) {
            String text =
                replies.get(new String(command.array(), 0, command.position() - 1, UTF_8));
            client.write(
                UTF_8.encode(text == null ? "% Unknown command\0\0\0\2" : text + "\0\0\0\0"));
          }
        }
      }
    } catch (IOException stopped) {
      replies.clear();
    }
  }
}
