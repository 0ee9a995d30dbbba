package io.altpath.daemon.feed.frr;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;

/**
 * A connection to one FRR daemon, as vtysh makes. A command ends with a NUL, and its reply with
 * three NULs and a status byte. For one thread.
 */
final class Vty implements Closeable {
  private static final int TRAILER_BYTES = 4;

  private final SocketChannel channel;
  private final Selector selector;
  private final Duration timeout;
  private ByteBuffer reply = ByteBuffer.allocate(1 << 16);

  /** Connects. A daemon that is silent for longer than {@code patience} has failed. */
  Vty(Path socket, Duration patience) throws IOException {
    this.timeout = patience;
    this.selector = Selector.open();
    this.channel = SocketChannel.open(StandardProtocolFamily.UNIX);
    try {
      channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
      channel.connect(UnixDomainSocketAddress.of(socket));
      if (!channel.finishConnect()) {
        throw new IOException("it accepts no connection");
      }
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** Runs a command, and returns what it prints. */
  TextFile askText(String command) throws IOException {
    byte[] text = run(command);
    if (status() != 0) {
      // Nothing but FRR's own complaint is quoted, as a reply can hold a password.
      String complaint =
          new String(text, UTF_8)
              .lines()
              .filter(line -> line.startsWith("%"))
              .findFirst()
              .orElse("");
      throw new IOException(
          command
              + ": "
              + (complaint.isEmpty()
                  ? "refused with status " + status()
                  : SafeText.quote(complaint)));
    }
    return TextFile.of(command, text);
  }

  /** Runs a command that one can do without. If it is refused, it prints nothing. */
  byte[] askIfKnown(String command) throws IOException {
    byte[] text = run(command);
    return status() == 0 ? text : new byte[0];
  }

  private byte[] run(String command) throws IOException {
    channel.write(UTF_8.encode(command + '\0'));
    reply.clear();
    while (!isComplete()) {
      receive();
    }
    return Arrays.copyOf(reply.array(), reply.position() - TRAILER_BYTES);
  }

  private byte status() {
    return reply.get(reply.position() - 1);
  }

  @Override
  public void close() throws IOException {
    selector.close();
    channel.close();
  }

  private boolean isComplete() {
    int trailer = reply.position() - TRAILER_BYTES;
    return trailer >= 0 && reply.getInt(trailer) >>> Byte.SIZE == 0;
  }

  private void receive() throws IOException {
    if (!reply.hasRemaining()) {
      if (reply.capacity() >= InputLimits.FILE_BYTES) {
        throw new IOException("its reply is too large: the limit is 256 MB");
      }
      reply = ByteBuffer.allocate(2 * reply.capacity()).put(reply.flip());
    }
    if (selector.select(key -> {}, timeout.toMillis()) == 0) {
      throw new InterruptedIOException("no reply in " + timeout.toMillis() + " ms");
    }
    if (channel.read(reply) < 0) {
      throw new EOFException("it closed the connection");
    }
  }
}
