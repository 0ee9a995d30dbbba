package io.altpath.daemon.output.pcep;

import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.wire.pcep.PcepSession;
import io.altpath.daemon.wire.pcep.PcepSession.State;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Joins one TCP connection to its session, and the session to the PCC's paths. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the channel.
final class PccConnection extends ByteToMessageDecoder implements PcepSession.Connection {
  /**
   * Each write holds whole messages, and fits one TCP segment: FRR's pathd stops reading if a
   * message arrives in two parts.
   */
  private static final int MAX_WRITE_BYTES = 1200;

  /** Updates and replies wait unsent while the PCC does not read. Errors cannot. */
  private static final int MAX_BACKLOG_BYTES = 128 << 10;

  private final PcepPeer peer;
  private final PcepContext context;
  private final Channel channel;
  private final PccPaths paths;
  private ByteBuf unwritten = Unpooled.EMPTY_BUFFER;
  private boolean flushQueued;
  private @Nullable ScheduledFuture<?> timer;

  PccConnection(PcepPeer peer, PcepContext context, Channel channel, MemoryGrant memory) {
    this.peer = peer;
    this.context = context;
    this.channel = channel;
    this.paths = new PccPaths(peer, context, this, memory);
  }

  /** Writes a last message, and gives the peer a moment to read it before the socket is reset. */
  static void finish(Channel channel, ByteBuf last) {
    channel.writeAndFlush(last).addListener(written -> ((DuplexChannel) channel).shutdownOutput());
    channel.eventLoop().schedule(() -> channel.close(), 1, TimeUnit.SECONDS);
  }

  PccPaths paths() {
    return paths;
  }

  PcepSession session() {
    return paths.session();
  }

  boolean isWritable() {
    return channel.isWritable();
  }

  /** Writes what is due, once the event loop has done what it is doing. */
  void flushSoon() {
    if (!flushQueued) {
      flushQueued = true;
      channel.eventLoop().execute(this::flush);
    }
  }

  void tickAfter(long delayNs) {
    channel.eventLoop().schedule(this::tick, delayNs, TimeUnit.NANOSECONDS);
  }

  /** Writes the messages that have been sent so far. */
  void write() {
    if (unwritten.isReadable()) {
      channel.writeAndFlush(takeUnwritten());
    }
  }

  @Override
  public void send(ByteBuf message) {
    peer.health.countSent();
    if (unwritten.writableBytes() < message.readableBytes()) {
      write();
      unwritten = channel.alloc().buffer(MAX_WRITE_BYTES);
    }
    unwritten.writeBytes(message);
    flushSoon();
  }

  @Override
  public void enter(State state, String why) {
    peer.enter(state, why);
    if (state == State.UP) {
      paths.endSynchronization();
    } else if (state == State.CLOSED) {
      peer.connection = null;
      if (timer != null) {
        timer.cancel(false);
      }
      finish(channel, takeUnwritten());
      // The paths may be in the midst of the call that has closed the session.
      channel.eventLoop().execute(paths::close);
    }
  }

  @Override
  public void fault(String what) {
    peer.fault(what);
  }

  @Override
  public void channelActive(ChannelHandlerContext handler) {
    timer = channel.eventLoop().scheduleWithFixedDelay(this::tick, 1, 1, TimeUnit.SECONDS);
    session().start(context.nowNs());
  }

  @Override
  protected void decode(ChannelHandlerContext handler, ByteBuf stream, List<Object> out) {
    peer.health.countReceived(session().receive(stream, context.nowNs()));
    if (channel.isActive() && channel.bytesBeforeWritable() > MAX_BACKLOG_BYTES) {
      session().close("it does not read what is sent to it");
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext handler) {
    flushSoon();
  }

  @Override
  public void channelInactive(ChannelHandlerContext handler) throws Exception {
    super.channelInactive(handler);
    session().disconnected("it closed the connection");
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext handler, Throwable cause) {
    if (!(cause instanceof IOException)) {
      Log.error("the session with pcep peer " + peer.name() + " failed", cause);
    }
    session().disconnected("the connection failed: " + cause.getMessage());
  }

  private void flush() {
    if (session().state() != State.CLOSED) {
      paths.sendDue();
      write();
    }
    flushQueued = false;
  }

  private void tick() {
    session().tick(context.nowNs());
    if (session().state() != State.CLOSED) {
      paths.tick();
    }
  }

  private ByteBuf takeUnwritten() {
    ByteBuf taken = unwritten;
    unwritten = Unpooled.EMPTY_BUFFER;
    return taken;
  }
}
