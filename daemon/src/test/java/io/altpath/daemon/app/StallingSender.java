package io.altpath.daemon.app;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** A client that stops in the middle of its messages, as a frozen process or a cut link would. */
final class StallingSender implements AutoCloseable {
  private static final int DATA = 0;
  private static final int HEADERS = 1;
  private static final int SETTINGS = 4;
  private static final int END_HEADERS = 4;

  private final SocketChannel socket;
  private int streamId = -1;

  StallingSender(Path address) throws IOException {
    socket = SocketChannel.open(UnixDomainSocketAddress.of(address));
    socket.write(
        ByteBuffer.wrap("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n".getBytes(StandardCharsets.US_ASCII)));
    frame(SETTINGS, 0, 0, new byte[0]);
  }

  /** Starts a call, and announces a message of which it sends ten bytes. */
  void begin(String method, int messageBytes) throws IOException {
    ByteArrayOutputStream headers = new ByteArrayOutputStream();
    String[] texts = {
      ":method",
      "POST",
      ":scheme",
      "http",
      ":path",
      "/altpath.v1.Altpath/" + method,
      ":authority",
      "localhost",
      "content-type",
      "application/grpc",
      "te",
      "trailers"
    };
    for (int i = 0; i < texts.length; i++) {
      if (i % 2 == 0) {
        headers.write(0); // HPACK's literal field without indexing.
      }
      headers.write(texts[i].length());
      headers.writeBytes(texts[i].getBytes(StandardCharsets.US_ASCII));
    }
    streamId += 2;
    frame(HEADERS, END_HEADERS, streamId, headers.toByteArray());
    frame(DATA, 0, streamId, ByteBuffer.allocate(15).putInt(1, messageBytes).array());
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private void frame(int type, int flags, int stream, byte[] payload) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(9 + payload.length);
    socket.write(
        frame
            .putInt(payload.length << 8 | type)
            .put((byte) flags)
            .putInt(stream)
            .put(payload)
            .flip());
  }
}
