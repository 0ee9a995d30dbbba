package io.altpath.daemon.wire.bgp;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * A BGP session on one connection, from our OPEN on (RFC 4271 section 8). It is given the bytes and
 * the time. For one thread.
 */
public final class BgpSession {
  /** The longest message, since we offer extended ones (RFC 8654). */
  public static final int MAX_MESSAGE_BYTES = 0xFFFF;

  private static final int MAX_OPEN_BYTES = 4096;
  private static final long OPEN_WAIT_NS = TimeUnit.SECONDS.toNanos(30);

  /** RFC 4271, section 4.4. */
  private static final long MIN_KEEPALIVE_NS = TimeUnit.SECONDS.toNanos(1);

  /** The shortest message of each type. */
  private static final int[] LEAST_BYTES = {0, 29, 23, 21, 19, 19};

  /**
   * What we say in the OPEN, and expect in the peer's.
   *
   * @param resetsOnBadUpdate whether an UPDATE that cannot be taken apart ends the session, as RFC
   *     7606 has it. Otherwise what can be read of it is withdrawn
   */
  public record Terms(
      long localAs, int identifier, long peerAs, int holdSeconds, boolean resetsOnBadUpdate) {}

  /** What a session does. */
  public interface Listener {
    void send(byte[] message);

    /** Counts a message of any type. */
    void received();

    void established();

    void update(LinkStateUpdate update);

    /**
     * The connection is to be closed, once what was sent has left. Nothing follows.
     *
     * @param byError false for a Cease, and for a bad UPDATE, whose fault has been told
     */
    void closed(String why, boolean byError);
  }

  /** Each with the subcode for a message that does not belong in it (RFC 6608). */
  private enum State {
    OPEN_SENT(1),
    OPEN_CONFIRM(2),
    ESTABLISHED(3),
    CLOSED(0);

    final int subcode;

    State(int subcode) {
      this.subcode = subcode;
    }
  }

  private final Terms terms;
  private final Listener listener;
  private final ByteBuffer pending = ByteBuffer.allocate(MAX_MESSAGE_BYTES);
  private State state = State.OPEN_SENT;
  private Set<Integer> capabilities = Set.of();
  private long holdNs = OPEN_WAIT_NS;
  private long heardNs;
  private long keepaliveDueNs;
  private boolean hadBadUpdate;

  /** Sends the OPEN. */
  public BgpSession(Terms terms, Listener listener, long nowNs) {
    this.terms = terms;
    this.listener = listener;
    this.heardNs = nowNs;
    listener.send(BgpEncoder.open(terms.localAs, terms.identifier, terms.holdSeconds));
  }

  /** Takes the next bytes of the stream, wherever that is cut. */
  public void receive(ByteBuffer bytes, long nowNs) {
    while (bytes.hasRemaining() && state != State.CLOSED) {
      int wanted =
          pending.position() < BgpEncoder.HEADER_BYTES ? BgpEncoder.HEADER_BYTES : length();
      int count = Math.min(wanted - pending.position(), bytes.remaining());
      bytes.get(pending.array(), pending.position(), count);
      pending.position(pending.position() + count);
      if (pending.position() == BgpEncoder.HEADER_BYTES) {
        checkHeader();
      }
      if (state != State.CLOSED
          && pending.position() >= BgpEncoder.HEADER_BYTES
          && pending.position() == length()) {
        heardNs = nowNs;
        listener.received();
        handle(Octets.of(pending.flip().position(BgpEncoder.HEADER_BYTES)), nowNs);
        pending.clear();
      }
    }
  }

  /** Runs the timers. Call it several times a second. */
  public void tick(long nowNs) {
    if (state == State.CLOSED || holdNs == 0) {
      return;
    }
    if (nowNs - heardNs >= holdNs) {
      long seconds = TimeUnit.NANOSECONDS.toSeconds(holdNs);
      refuse(Notification.HOLD_TIMER, 0, "", "it has been silent for " + seconds + " s");
    } else if (state != State.OPEN_SENT && nowNs - keepaliveDueNs >= 0) {
      keepAlive(nowNs);
    }
  }

  /** Ends the session, and tells the peer why. Does nothing if it has ended. */
  public void close(Notification notification, String why) {
    if (state != State.CLOSED) {
      state = State.CLOSED;
      listener.send(BgpEncoder.notification(notification));
      listener.closed(
          why,
          notification.code() != Notification.CEASE && notification.code() != Notification.UPDATE);
    }
  }

  /** Whether the peer has sent an UPDATE that could not be taken apart. */
  public boolean hadBadUpdate() {
    return hadBadUpdate;
  }

  private int length() {
    return pending.getChar(BgpEncoder.MARKER_BYTES);
  }

  private int type() {
    return pending.get(BgpEncoder.HEADER_BYTES - 1) & 0xFF;
  }

  private void checkHeader() {
    int type = type();
    int length = length();
    if ((pending.getLong(0) & pending.getLong(Long.BYTES)) != -1) {
      refuse(Notification.HEADER, 1, "", "what it sends is not BGP");
    } else if (type < BgpEncoder.OPEN || type > BgpEncoder.ROUTE_REFRESH) {
      String data = HexFormat.of().toHexDigits((byte) type);
      refuse(Notification.HEADER, 3, data, "it sent a message of the unknown type " + type);
    } else if (length < LEAST_BYTES[type]
        || (type == BgpEncoder.OPEN && length > MAX_OPEN_BYTES)
        || (type == BgpEncoder.KEEPALIVE && length > BgpEncoder.HEADER_BYTES)) {
      String data = HexFormat.of().toHexDigits((short) length);
      refuse(Notification.HEADER, 2, data, "it sent " + length + " bytes as type " + type);
    }
  }

  private void handle(Octets body, long nowNs) {
    int type = type();
    if (type == BgpEncoder.NOTIFICATION) {
      state = State.CLOSED;
      Notification error = Notification.decode(body);
      listener.closed(
          "it ended the session: " + error.describe(), error.code() != Notification.CEASE);
    } else if (state == State.OPEN_SENT && type == BgpEncoder.OPEN) {
      try {
        open(BgpOpen.decode(body), nowNs);
      } catch (MalformedBgpException e) {
        refuse(Notification.OPEN, 0, "", String.valueOf(e.getMessage()));
      }
    } else if (state == State.OPEN_CONFIRM && type == BgpEncoder.KEEPALIVE) {
      state = State.ESTABLISHED;
      if (capabilities.contains(BgpOpen.GRACEFUL_RESTART)) {
        // A peer that has restarted sends nothing until it has this.
        listener.send(BgpEncoder.endOfRib());
      }
      listener.established();
    } else if (state != State.ESTABLISHED || type == BgpEncoder.OPEN) {
      refuse(
          Notification.STATE_MACHINE, state.subcode, "", "it sent type " + type + " out of turn");
    } else if (type == BgpEncoder.UPDATE) {
      update(body);
    }
  }

  private void open(BgpOpen open, long nowNs) {
    if (open.version() != BgpOpen.VERSION) {
      refuse(Notification.OPEN, 1, "0004", "it speaks version " + open.version());
    } else if (open.as() != terms.peerAs) {
      refuse(Notification.OPEN, 2, "", "it is in AS " + open.as() + ", not " + terms.peerAs);
    } else if (open.identifier() == 0) {
      refuse(Notification.OPEN, 3, "", "it has no router id");
    } else if (isInternal() && open.identifier() == terms.identifier) {
      refuse(Notification.OPEN, 3, "", "it has our router id");
    } else if (open.hasOtherParameters()) {
      refuse(Notification.OPEN, 4, "", "its OPEN has an unknown parameter");
    } else if (open.holdSeconds() == 1 || open.holdSeconds() == 2) {
      refuse(Notification.OPEN, 6, "", "its hold time is under 3 s");
    } else if (!open.capabilities().contains(BgpOpen.MULTIPROTOCOL)) {
      String why = "it does not offer the link-state address family";
      refuse(Notification.OPEN, 7, BgpEncoder.LINK_STATE_CAPABILITY, why);
    } else {
      state = State.OPEN_CONFIRM;
      capabilities = open.capabilities();
      holdNs = TimeUnit.SECONDS.toNanos(Math.min(open.holdSeconds(), terms.holdSeconds));
      keepAlive(nowNs);
    }
  }

  private void update(Octets body) {
    int asBytes = capabilities.contains(BgpOpen.FOUR_BYTE_AS) ? 4 : 2;
    LinkStateUpdate update = UpdateDecoder.decode(body, asBytes, isInternal());
    Notification reset = update.reset();
    hadBadUpdate |= reset != null;
    listener.update(update);
    if (reset != null && terms.resetsOnBadUpdate) {
      close(reset, update.lastFault());
    }
  }

  private boolean isInternal() {
    return terms.localAs == terms.peerAs;
  }

  private void keepAlive(long nowNs) {
    keepaliveDueNs = nowNs + Math.max(MIN_KEEPALIVE_NS, Jitter.shorten(holdNs / 3));
    listener.send(BgpEncoder.keepalive());
  }

  private void refuse(int code, int subcode, String data, String why) {
    close(new Notification(code, subcode, data), why);
  }
}
