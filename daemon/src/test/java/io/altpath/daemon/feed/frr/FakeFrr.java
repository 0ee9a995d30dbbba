package io.altpath.daemon.feed.frr;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** Answers on a vty socket as router 1's ospfd and isisd would. */
final class FakeFrr implements AutoCloseable {
  private final Map<String, String> replies = new ConcurrentHashMap<>();
  private final List<String> asked = new CopyOnWriteArrayList<>();
  private final Path socket;
  private final Thread thread;
  private volatile Function<String, String> network;

  FakeFrr(Path socket, IgpSample sample) throws IOException {
    this.socket = socket;
    show(sample);
    ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    server.bind(UnixDomainSocketAddress.of(socket));
    thread = new Thread(() -> serve(server));
    thread.start();
  }

  void show(IgpSample sample) {
    show(sample::reply);
  }

  void show(Function<String, String> repliesByCommand) {
    replies.clear();
    network = repliesByCommand;
  }

  /** Returns the commands since the last call. */
  List<String> takeCommands() {
    List<String> commands = List.copyOf(asked);
    asked.clear();
    return commands;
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
            String line = new String(command.array(), 0, command.position() - 1, UTF_8);
            asked.add(line);
            String text = replies.getOrDefault(line, network.apply(line));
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
