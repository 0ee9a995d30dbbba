package io.altpath.bench.load;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** PCCs on loopback that delegate paths and accept every update. One thread serves them all. */
final class Pccs implements AutoCloseable {
  /** An Open that is stateful with an MSD of 10, a Keepalive, and the end of synchronisation. */
  private static final byte[] OPENING =
      HexFormat.of()
          .parseHex(
              "2001001c01100018200000000010000400000001001a00040000000a20020004"
                  + "200a0010201000080000000007100004");

  private static final int UPDATE = 11;
  private static final int REPORT = 10;
  private static final long SILENCE_MS = 60_000;

  /** What {@link #readUpdates} saw: when it had read the last update, and how much that was. */
  record Reading(long endNs, int bytes) {}

  private record Session(SocketChannel socket, ByteBuffer in, List<byte[]> unanswered) {}

  private final Selector selector = Selector.open();
  private final List<Session> sessions = new ArrayList<>();

  /** The attributes of each session's paths, by PLSP-ID. */
  private final List<List<byte[]>> attributes = new ArrayList<>();

  Pccs(int count, int port) throws IOException {
    for (int i = 0; i < count; i++) {
      SocketChannel socket = SocketChannel.open().bind(new InetSocketAddress(address(i), 0));
      socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
      socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      Session session = new Session(socket, ByteBuffer.allocate(1 << 17), new ArrayList<>());
      socket.configureBlocking(false).register(selector, SelectionKey.OP_READ, session);
      sessions.add(session);
      attributes.add(new ArrayList<>());
      write(session, ByteBuffer.wrap(OPENING));
    }
  }

  static String address(int pcc) {
    return "127.0.1." + (pcc + 1);
  }

  /** Delegates an empty path between two IPv4 addresses, to minimise a type of metric. */
  void delegate(int pcc, int from, int to, int metricType, float bytesASecond) throws IOException {
    byte[] wanted =
        ByteBuffer.allocate(20)
            .putInt(0x05100008)
            .putFloat(bytesASecond)
            .putInt(0x0610000c)
            .putInt(metricType)
            .array();
    attributes.get(pcc).add(wanted);
    ByteBuffer report = ByteBuffer.allocate(76).putInt(0x200a004c);
    report.putInt(0x21100014).putLong(0).putInt(0x001c0004).putInt(1);
    report.putInt(0x2010001c).putInt(attributes.get(pcc).size() << 12 | 0x09);
    report.putInt(0x00120010).putInt(from).putInt(0).putInt(from).putInt(to);
    write(sessions.get(pcc), report.putInt(0x07100004).put(wanted).flip());
  }

  /** Reads until so many updates have come, and answers none of them yet. */
  Reading readUpdates(int count) throws IOException {
    int bytes = 0;
    for (int seen = 0; seen < count; ) {
      if (selector.select(SILENCE_MS) == 0) {
        throw new IOException("only " + seen + " of " + count + " updates came");
      }
      for (SelectionKey key : selector.selectedKeys()) {
        Session session = (Session) key.attachment();
        int before = session.unanswered.size();
        bytes += read(session);
        seen += session.unanswered.size() - before;
      }
      selector.selectedKeys().clear();
    }
    return new Reading(System.nanoTime(), bytes);
  }

  /** Reports as done every update that has come. */
  void answer() throws IOException {
    for (int pcc = 0; pcc < sessions.size(); pcc++) {
      Session session = sessions.get(pcc);
      read(session);
      for (byte[] update : session.unanswered) {
        // An update's SRP, LSP and ERO make a report of it.
        ByteBuffer objects = ByteBuffer.wrap(update);
        int length = 32 + objects.getShort(34);
        byte[] wanted = attributes.get(pcc).get((objects.getInt(28) >>> 12) - 1);
        ByteBuffer report = ByteBuffer.allocate(length + wanted.length);
        report.put(update, 0, length).put(wanted).put(1, (byte) REPORT);
        write(session, report.putShort(2, (short) report.position()).flip());
      }
      session.unanswered.clear();
    }
  }

  @Override
  public void close() throws IOException {
    for (Session session : sessions) {
      session.socket.close();
    }
    selector.close();
  }

  private static int read(Session session) throws IOException {
    int bytes = session.socket.read(session.in);
    if (bytes < 0) {
      throw new IOException("the PCE has closed a session");
    }
    ByteBuffer in = session.in.flip();
    while (in.remaining() >= 4 && in.remaining() >= in.getShort(in.position() + 2)) {
      byte[] message = new byte[in.getShort(in.position() + 2)];
      in.get(message);
      if (message[1] == UPDATE) {
        session.unanswered.add(message);
      }
    }
    in.compact();
    return bytes;
  }

  private static void write(Session session, ByteBuffer message) throws IOException {
    while (message.hasRemaining()) {
      session.socket.write(message);
    }
  }
}
