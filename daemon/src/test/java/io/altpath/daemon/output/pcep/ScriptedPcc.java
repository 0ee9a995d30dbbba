package io.altpath.daemon.output.pcep;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.net.InetAddresses;
import io.altpath.daemon.wire.pcep.PccMessages;
import io.netty.buffer.Unpooled;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/** A PCC on loopback that says what a test tells it to. */
public final class ScriptedPcc implements AutoCloseable {
  private static final int MARKER = 999_999;

  private final Socket socket;
  private final DataInputStream in;

  /** The SRP-ID of the last update. */
  public int srpId;

  public ScriptedPcc(String from, int port) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), port, InetAddresses.forString(from), 0);
    socket.setSoTimeout(60_000);
    socket.setTcpNoDelay(true);
    in = new DataInputStream(socket.getInputStream());
  }

  /** Opens a session, and reports some paths. */
  public static ScriptedPcc synchronizing(int port, String... reports) throws IOException {
    ScriptedPcc pcc = new ScriptedPcc("127.0.0.1", port);
    pcc.send(
        PccMessages.open(8),
        PccMessages.KEEPALIVE,
        String.join("", reports),
        PccMessages.END_OF_SYNC);
    assertEquals("open", pcc.next());
    return pcc;
  }

  public void send(String... messages) throws IOException {
    socket.getOutputStream().write(HexFormat.of().parseHex(String.join("", messages)));
  }

  public String ask(String message) throws IOException {
    send(message);
    return next();
  }

  /** Returns the summary of the next message but for keepalives, or "end". */
  public String next() throws IOException {
    try {
      int header = in.readInt();
      byte[] message = ByteBuffer.allocate(header & 0xFFFF).putInt(header).array();
      in.readFully(message, 4, message.length - 4);
      srpId = message[1] == 11 ? ByteBuffer.wrap(message).getInt(12) : srpId;
      return message[1] == 2 ? next() : PccMessages.summary(Unpooled.wrappedBuffer(message));
    } catch (EOFException | SocketException closed) {
      return "end";
    }
  }

  /** Shows that nothing was on its way, by a request whose answer must come first. */
  public void assertQuiet() throws IOException {
    assertEquals("error " + MARKER + " 6/3", ask(PccMessages.message(3, PccMessages.rp(MARKER))));
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
